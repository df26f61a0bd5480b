"""Working out the rows of the site status cache."""

import datetime as dt
import hashlib
import json
import logging
from collections.abc import Iterable, Sequence
from functools import cache
from pathlib import Path
from typing import Any, Final

import sqlalchemy as sa

import evaluation
from evaluation.findings import Finding, Severity
from evaluation.fuel import NEAR_DAYS
from ingest.evaluating import month_evaluation
from ingest.watching.visit import Visit
from records.db import entries, site_status, sites
from records.db.database import Database
from records.db.prepared import Prepared
from records.entry import Status
from records.month import Month
from records.site import Site

log = logging.getLogger(__name__)

TREND_DAYS: Final = 14
MONTH_WARNING: Final = 1  # the `severity` of a site whose mornings are fine but whose last month was not
_OF_THE_MONTH: Final = ("month_basis", "month_findings", "covered_days", *site_status.FIGURES)
_SITE: sa.BindParameter[int] = sa.bindparam("site")
_SETTINGS = Prepared(
    sa.select(sites.table.c.revision, sites.table.c.settings).where(sites.table.c.id == _SITE)
)
_KEPT_MONTH = Prepared(
    sa.select(*site_status.table.c[_OF_THE_MONTH]).where(site_status.table.c.site_id == _SITE)
)
_RECORDED_UNTIL = Prepared(
    sa.select(sa.func.count(), sa.func.max(entries.table.c.id)).where(
        entries.table.c.site_id == _SITE,
        entries.table.c.status == Status.RECORDED.value,
        entries.table.c.day <= sa.bindparam("last"),
    )
)


@cache
def edition() -> str:
    """Changes with the code that the rows come from, so an upgrade renews them by itself."""
    files = [Path(__file__), *sorted(Path(evaluation.__file__).parent.glob("*.py"))]
    return hashlib.sha256(b"".join(path.read_bytes() for path in files)).hexdigest()[:12]


def stale_site_ids(
    connection: sa.Connection, now: dt.datetime, *conditions: sa.ColumnElement[bool]
) -> list[int]:
    """Those with new readings first: one of them may be in danger."""
    changed_first = sa.case((site_status.table.c.revision != sites.table.c.revision, 0), else_=1)
    query = sa.select(sites.table.c.id).select_from(site_status.WITH_SITES)
    query = query.where(site_status.is_stale(now, edition()), *conditions)
    return list(connection.scalars(query.order_by(changed_first, sites.table.c.id)))


def refresh(database: Database, site_ids: Sequence[int], now: dt.datetime) -> int:
    """Counts the rows renewed. The work is done before the write begins, so messages never wait for it."""
    rows = []
    with database.read() as connection:
        for site_id in site_ids:
            try:
                rows.append(_status(connection, site_id, now))
            except sa.exc.SQLAlchemyError:
                raise
            except Exception:
                log.exception("The status of site %s could not be worked out", site_id)
    if rows:
        with database.write() as connection:
            site_status.store_statuses(connection, rows)
    return len(rows)


def _status(connection: sa.Connection, site_id: int, now: dt.datetime) -> dict[str, Any]:
    # The revision is read first: a write that lands meanwhile leaves the row stale, never wrongly fresh.
    revision, settings = _SETTINGS.first(connection, {"site": site_id})
    site, month = sites.site_from_row(site_id, settings), site_status.month_compared(now)
    row = {"site_id": site_id, "revision": revision, "month": str(month), "edition": edition()}
    row |= _mornings(connection, site, now) | _month(connection, site, month, settings)
    if not row["severity"] and json.loads(row["month_findings"]):
        row["severity"] = MONTH_WARNING
    row["held"] = len(entries.held_entries(connection, site_id))
    return row


def _mornings(connection: sa.Connection, site: Site, now: dt.datetime) -> dict[str, Any]:
    visit = Visit(connection, site, now, now.date())
    row: dict[str, Any] = {"severity": 0, "findings": "[]", "trend": "[]"}
    if not visit.mornings:
        return row
    last = visit.mornings[0].toordinal()
    day = (visit.battery_days or visit.mornings)[0]
    found = visit.evaluation(day)
    levels = {
        each.day: float(each.values[site.gauge]) for each in visit.readings if site.gauge in each.values
    }
    return row | {
        "last_day": last,
        "silent_from": last + site.silent_days,
        "level_day": day.toordinal(),
        "level": found.level,
        "zone": found.zone and found.zone.value,
        "severity": int(found.severity) if found.severity >= Severity.WARNING else 0,
        "findings": _warnings(found.findings),
        "trend": json.dumps([levels.get(day - dt.timedelta(back)) for back in reversed(range(TREND_DAYS))]),
    }


def _month(connection: sa.Connection, site: Site, month: Month, settings: str) -> dict[str, Any]:
    """It takes two years of readings, so it is kept for as long as only later days change."""
    recorded = _RECORDED_UNTIL.first(connection, {"site": site.id, "last": month.plus(1).day(1 + NEAR_DAYS)})
    inputs = (*recorded, str(month), edition(), settings)
    basis = hashlib.sha256(json.dumps(inputs).encode()).hexdigest()[:16]
    kept = _KEPT_MONTH.first(connection, {"site": site.id})
    if kept and kept.month_basis == basis:
        return dict(kept._asdict())
    found = month_evaluation(connection, site, month)
    values, days = found.averages.values, found.averages.days
    return {
        "month_basis": basis,
        "month_findings": _warnings(found.findings),
        "covered_days": max((days[name] for name in site.meters if name in days), default=0),
        **{name: float(values[name]) for name in site_status.FIGURES if name in values},
    }


def _warnings(findings: Iterable[Finding]) -> str:
    return json.dumps([(each.kind, each.severity) for each in findings if each.severity >= Severity.WARNING])
