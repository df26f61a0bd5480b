"""The held values of many sites, worst first, and the crops that people have looked at."""

from collections.abc import Iterator
from typing import Final

import sqlalchemy as sa

from records.db import entries, photos, sites
from records.doubt import OF_SEQUENCE, Doubt
from records.entry import Entry, Status
from records.fields import GAUGES

_entries: Final = entries.table.c
# What no yes can mend; what keeps later days waiting; what contradicts; what is merely unclear.
_RANKS: Final = (
    (Doubt.IMPOSSIBLE, Doubt.NO_SUCH_METER, Doubt.FUTURE),
    (*OF_SEQUENCE, Doubt.TOO_LONG),
    (Doubt.DISAGREES, Doubt.OUT_OF_LINE, Doubt.UNLIKELY, Doubt.MISSING_POINT),
)


def is_held(of_sites: sa.ColumnElement[bool]) -> sa.ColumnElement[bool]:
    """Going by way of the sites lets the index skip every recorded value."""
    return _entries.site_id.in_(sa.select(sites.table.c.id).where(of_sites)) & (
        _entries.status == Status.HELD.value
    )


def count_held(connection: sa.Connection, *conditions: sa.ColumnElement[bool]) -> int:
    return connection.execute(
        sa.select(sa.func.count()).select_from(entries.table).where(*conditions)
    ).scalar_one()


def worst_first(
    connection: sa.Connection, *conditions: sa.ColumnElement[bool], offset: int, limit: int
) -> list[Entry]:
    """The battery comes before all else: a held value there may hide an emergency."""
    as_json = sa.type_coerce if connection.dialect.name == "sqlite" else sa.cast
    confidence = as_json(_entries.detail, sa.JSON)["confidence"].as_float()
    ranks = [(_entries.doubt.in_([each.value for each in doubts]), n) for n, doubts in enumerate(_RANKS)]
    query = entries.table.select().where(*conditions)
    query = query.order_by(
        sa.case((_entries.field.in_(GAUGES), 0), else_=1),
        sa.case(*ranks, else_=len(_RANKS)),
        sa.case((_entries.doubt == Doubt.HANDWRITING.value, sa.func.coalesce(confidence, 1)), else_=1),
        _entries.day,  # the first of a run: settling it often releases the rest
        _entries.id,
    )
    return [entries.entry_from_row(row) for row in connection.execute(query.offset(offset).limit(limit))]


def standing_entry(connection: sa.Connection, like: Entry) -> Entry | None:
    """What is recorded now for the same site, day and field."""
    query = entries.table.select().where(
        _entries.site_id == like.site_id,
        _entries.field == like.field,
        _entries.day == like.day,
        _entries.status == Status.RECORDED.value,
    )
    row = connection.execute(query.order_by(_entries.id.desc()).limit(1)).first()
    return entries.entry_from_row(row) if row else None


def confirmed_with_crops(connection: sa.Connection, site_id: int) -> Iterator[Entry]:
    """Recorded values that answer an earlier one and have its crop."""
    query = entries.table.select().where(
        _entries.site_id == site_id,
        _entries.status == Status.RECORDED.value,
        _entries.crop_id.is_not(None),
        _entries.detail.contains('"confirms"'),
    )
    return map(entries.entry_from_row, connection.execute(query.order_by(_entries.id)).all())


def sites_with_pages(connection: sa.Connection, of_sites: sa.ColumnElement[bool]) -> list[int]:
    photographed = sites.table.c.id.in_(sa.select(photos.pages.c.site_id))
    query = sa.select(sites.table.c.id).where(of_sites, photographed).order_by(sites.table.c.code)
    return list(connection.scalars(query))
