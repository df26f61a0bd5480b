"""What the fleet's pages show of each site. It is a cache: any row can be worked out again."""

import datetime as dt
from collections.abc import Mapping, Sequence
from typing import Any, Final

import sqlalchemy as sa

from records.db import sites
from records.db.prepared import Prepared
from records.db.schema import metadata, reference
from records.month import Month

FIGURES: Final = ("pv_yield", "losses", "pv_share", "load", "fuel", "system_fuel", "generator_fuel")

table = sa.Table(
    "site_status",
    metadata,
    reference("site_id", "sites", primary_key=True),
    # What it was worked out from. If any of the three has moved on, the row is stale.
    sa.Column("revision", sa.BigInteger, nullable=False),
    sa.Column("month", sa.Text, nullable=False),  # that the figures are of
    sa.Column("edition", sa.Text, nullable=False),  # of the rules
    sa.Column("month_basis", sa.Text),  # changes with whatever the month's figures rest on
    # Days are ordinals, which both databases can subtract.
    sa.Column("last_day", sa.Integer),
    sa.Column("silent_from", sa.Integer),
    sa.Column("level_day", sa.Integer),
    sa.Column("level", sa.Float),
    sa.Column("zone", sa.Text),
    sa.Column("severity", sa.Integer, nullable=False),
    sa.Column("held", sa.Integer, nullable=False),
    sa.Column("covered_days", sa.Integer, nullable=False),
    *(sa.Column(name, sa.Float) for name in FIGURES),
    sa.Column("findings", sa.Text, nullable=False),  # JSON: the mornings', as pairs of kind and severity
    sa.Column("month_findings", sa.Text, nullable=False),
    sa.Column("trend", sa.Text, nullable=False),  # JSON: the last mornings' levels
)

WITH_SITES: Final = sites.table.outerjoin(table)

_NAMES = [column.name for column in table.c]
_STORE = Prepared(
    sa.text(
        f"INSERT INTO site_status ({', '.join(_NAMES)}) VALUES ({', '.join(':' + name for name in _NAMES)}) "
        f"ON CONFLICT (site_id) DO UPDATE SET {', '.join(f'{name} = excluded.{name}' for name in _NAMES[1:])}"
    )
)


def month_compared(now: dt.datetime) -> Month:
    """The last full month. The fleet turns to a new one together, by UTC."""
    return Month.of(now.astimezone(dt.UTC).date()).plus(-1)


def is_stale(now: dt.datetime, edition: str) -> sa.ColumnElement[bool]:
    """A condition on `WITH_SITES`."""
    return sa.or_(
        table.c.site_id.is_(None),
        table.c.revision != sites.table.c.revision,
        table.c.month != str(month_compared(now)),
        table.c.edition != edition,
    )


def store_statuses(connection: sa.Connection, rows: Sequence[Mapping[str, Any]]) -> None:
    _STORE.run(connection, *(dict.fromkeys(_NAMES) | dict(row) for row in rows))
