"""Pages of logbooks that have none of our marks, and the columns that each site's are known to have."""

import datetime as dt
import json
from collections.abc import Sequence
from dataclasses import asdict, dataclass
from enum import StrEnum
from typing import Any

import sqlalchemy as sa

from records.db import photos
from records.db.schema import FreeText, Moment, id_column, metadata, reference

layouts = sa.Table(
    "logbook_layouts",
    metadata,
    id_column(),
    reference("site_id", "sites", nullable=False, index=True),
    sa.Column("columns", sa.Text, nullable=False),  # JSON: names, from the day column on
    sa.Column("edges", sa.Text, nullable=False),  # JSON: the column lines, from 0 to 1 across the table
    sa.Column("confirmed_at", Moment, nullable=False),
    sa.Column("confirmed_by", FreeText),
)

pages = sa.Table(
    "logbook_pages",
    metadata,
    id_column(),
    reference("photo_id", "photos", nullable=False),
    sa.Column("number", sa.Integer, nullable=False),  # within a PDF, from 0
    reference("site_id", "sites", nullable=False, index=True),
    sa.Column("month", sa.Text, nullable=False),
    sa.Column("state", sa.Text, nullable=False),
    sa.Column("columns", sa.Text, nullable=False),
    sa.Column("edges", sa.Text, nullable=False),
    sa.Column("notes", sa.Text, nullable=False),  # JSON: wrong sums and rows left out, in words
    sa.Column("sure", sa.Integer, nullable=False),
    sa.Column("doubtful", sa.Integer, nullable=False),
    reference("page_id", "pages"),  # once it is recorded
    sa.Column("picture", sa.LargeBinary),  # until then
    sa.UniqueConstraint("photo_id", "number"),
)
PAGES = sa.select(*(column for column in pages.c if column.name != "picture"))


class State(StrEnum):
    UNNAMED = "unnamed"  # waits for the names of its columns
    UNCONFIRMED = "unconfirmed"
    RECORDED = "recorded"


IS_WAITING = pages.c.state != State.RECORDED.value


@dataclass(frozen=True, slots=True)
class LogbookPage:
    site_id: int
    month: str
    state: State
    columns: tuple[str, ...]
    edges: tuple[float, ...]
    notes: tuple[str, ...] = ()
    sure: int = 0
    doubtful: int = 0
    photo_id: int = 0
    number: int = 0
    page_id: int | None = None
    id: int = 0


def page_of_row(row: sa.Row) -> LogbookPage:
    decoded: dict[str, Any] = {
        name: tuple(json.loads(getattr(row, name))) for name in ("columns", "edges", "notes")
    }
    decoded["state"] = State(row.state)
    return LogbookPage(**row._asdict() | decoded)


def find_pages(connection: sa.Connection, *conditions: sa.ColumnElement[bool]) -> list[LogbookPage]:
    """The earliest month first."""
    rows = connection.execute(PAGES.where(*conditions).order_by(pages.c.month, pages.c.id))
    return [page_of_row(row) for row in rows]


def store_page(connection: sa.Connection, page: LogbookPage, picture: bytes | None) -> None:
    """A page that is read again keeps its id."""
    row = {name: value for name, value in asdict(page).items() if name != "id"}
    row |= {name: json.dumps(row[name]) for name in ("columns", "edges", "notes")}
    row |= {"state": page.state.value, "picture": picture}
    same = pages.update().filter_by(photo_id=page.photo_id, number=page.number)
    if not connection.execute(same, row).rowcount:
        connection.execute(pages.insert(), row)


def waiting_copies(
    connection: sa.Connection, photo: photos.Photo, number: int, site_id: int
) -> list[LogbookPage]:
    """The same page of the same file, from when it was sent before."""
    same_file = sa.select(photos.table.c.id).where(photos.table.c.sha256 == photo.sha256)
    others = pages.c.photo_id.in_(same_file) & (pages.c.photo_id != photo.id)
    return find_pages(connection, IS_WAITING, others, pages.c.number == number, pages.c.site_id == site_id)


def remove_page(connection: sa.Connection, page_id: int) -> None:
    connection.execute(pages.delete().where(pages.c.id == page_id))


def layouts_of(connection: sa.Connection, site_id: int) -> list[tuple[tuple[str, ...], tuple[float, ...]]]:
    """Columns and edges, the latest first."""
    query = sa.select(layouts.c["columns"], layouts.c.edges).filter_by(site_id=site_id)
    rows = connection.execute(query.order_by(layouts.c.id.desc()))
    return [(tuple(json.loads(columns)), tuple(json.loads(edges))) for columns, edges in rows]


def remember_layout(
    connection: sa.Connection,
    site_id: int,
    columns: Sequence[str],
    edges: Sequence[float],
    now: dt.datetime,
    author: str | None,
) -> None:
    row = {"site_id": site_id, "columns": json.dumps(columns), "edges": json.dumps(edges)}
    connection.execute(layouts.insert(), row | {"confirmed_at": now, "confirmed_by": author})


def forget_layouts(connection: sa.Connection, site_id: int) -> None:
    connection.execute(layouts.delete().where(layouts.c.site_id == site_id))
