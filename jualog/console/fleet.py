"""The fleet: who needs attention today, and how the sites compare."""

import datetime as dt
import json
from collections import defaultdict
from statistics import median
from typing import Any, Final, NamedTuple
from zoneinfo import ZoneInfo

import sqlalchemy as sa
from flask import Blueprint, render_template, request

from evaluation.findings import Kind, Severity
from jualog import fleet_status
from jualog.console.access import visible
from jualog.console.navigation import add_menu_item
from jualog.console.paging import page_of, search_words
from jualog.console.sparkline import sparkline
from jualog.web.context import installation
from messaging.advice import title
from messaging.checklist import BURNT_BATTERY
from messaging.language import language
from records.db import site_status, sites, tasks

blueprint = Blueprint("fleet", __name__)
add_menu_item("Fleet", "fleet.index", 10)
add_menu_item("Compare", "fleet.compare", 20)

REFRESHED_ON_REQUEST: Final = 5  # a job does the rest
FEWEST_DAYS_COMPARED: Final = 10
_status, _sites = site_status.table.c, sites.table.c


class Figure(NamedTuple):
    label: str
    unit: str
    places: int
    low_is_bad: bool = False


FIGURES: Final = {
    "pv_yield": Figure("Panel yield", "kWh/kWp a day", 2, low_is_bad=True),
    "losses": Figure("Losses", "%", 0),
    "generator_fuel": Figure("Generator fuel", "litres a kWh made", 2),
    "system_fuel": Figure("Fuel for use", "litres a kWh used", 2),
    "fuel": Figure("Fuel", "litres", 0),
    "pv_share": Figure("Solar share", "%", 0, low_is_bad=True),
    "load": Figure("Used", "kWh a day", 1),
}


@blueprint.get("/")
def index() -> str:
    stale = _refresh_a_few()
    open_tasks = (
        sa.select(tasks.table.c.site_id, sa.func.count().label("number"))
        .add_columns(sa.func.count(sa.case((tasks.table.c.item == BURNT_BATTERY, 1))).label("burnt"))
        .where(tasks.table.c.closed_at.is_(None))
        .group_by(tasks.table.c.site_id)
        .subquery()
    )
    joined = site_status.WITH_SITES.outerjoin(open_tasks, open_tasks.c.site_id == _sites.id)
    found = visible() & search_words(_sites.code, _sites.name)
    with installation().database.read() as connection:
        today = _local_today(connection)
        groups = {
            "danger": (_status.severity == int(Severity.DANGER)) | (open_tasks.c.burnt > 0),
            "warning": _status.severity.between(fleet_status.MONTH_WARNING, int(Severity.WARNING)),
            "silent": _status.silent_from <= today,
            "tasks": open_tasks.c.number > 0,
            "waiting": _status.held > 0,
        }
        worst_first = (
            groups["danger"],
            _status.severity == int(Severity.WARNING),
            groups["silent"],
            groups["warning"],
            groups["tasks"] | groups["waiting"],
            _status.last_day.is_(None),
        )
        rank = sa.case(*((each, place) for place, each in enumerate(worst_first)), else_=len(worst_first))
        sums = [sa.func.count(sa.case((condition, 1))).label(name) for name, condition in groups.items()]
        counting = sa.select(sa.func.count().label("all"), *sums).select_from(joined).where(found)
        counts = connection.execute(counting).one()._asdict()
        silence = sa.case((groups["silent"], today - _status.last_day), else_=0)
        query = (
            sa.select(*sites.SITE_COLUMNS, site_status.table, today.label("today"))
            .add_columns(open_tasks.c.number.label("tasks"), open_tasks.c.burnt)
            .select_from(joined)
            .where(found, groups.get(request.args.get("show", ""), sa.true()))
            .order_by(rank, silence.desc(), _sites.code)
        )
        page = page_of(connection, query)
    return render_template("fleet.html", page=page, rows=map(_shown, page.rows), counts=counts, stale=stale)


@blueprint.get("/compare")
def compare() -> str:
    stale = _refresh_a_few()
    month = site_status.month_compared(installation().now())
    by = request.args["by"] if request.args.get("by") in FIGURES else "pv_yield"
    ascending = FIGURES[by].low_is_bad != (request.args.get("order") == "reversed")
    found = visible() & search_words(_sites.code, _sites.name)
    found &= (_status.month == str(month)) & (_status.covered_days >= FEWEST_DAYS_COMPARED)
    columns = [_status[name] for name in FIGURES]
    query = sa.select(_sites.code, _sites.name, _status.covered_days, _status.month_findings, *columns)
    query = query.select_from(site_status.WITH_SITES).where(found)
    order = _status[by].asc() if ascending else _status[by].desc()
    with installation().database.read() as connection:
        page = page_of(connection, query.order_by(order.nulls_last(), _sites.code))
        everything = connection.execute(query.with_only_columns(*columns)).all()
    known = {name: [row[i] for row in everything if row[i] is not None] for i, name in enumerate(FIGURES)}
    return render_template(
        "compare.html",
        page=page,
        month=month,
        by=by,
        ascending=ascending,
        figures=FIGURES,
        choices=[(name, figure.label) for name, figure in FIGURES.items()],
        medians={name: median(values) for name, values in known.items() if values},
        highest=max(known[by], default=0),
        titles=_titles,
        fewest_days=FEWEST_DAYS_COMPARED,
        stale=stale,
    )


def _refresh_a_few() -> int:
    """How many of the user's sites are still stale."""
    database, now = installation().database, installation().now()
    with database.read() as connection:
        stale = fleet_status.stale_site_ids(connection, now, visible())
    # A long backlog is the job's: a few rows more would not be worth the wait.
    few = stale[:REFRESHED_ON_REQUEST] if len(stale) <= 10 * REFRESHED_ON_REQUEST else []
    return len(stale) - fleet_status.refresh(database, few, now)


def _local_today(connection: sa.Connection) -> sa.ColumnElement[int]:
    """Each site's own date, as an ordinal. The world has three dates at most."""
    now, zones = installation().now(), defaultdict(list)
    for zone in connection.scalars(sa.select(_sites.timezone).distinct()):
        zones[now.astimezone(ZoneInfo(zone)).toordinal()].append(zone)
    days = [(_sites.timezone.in_(names), day) for day, names in zones.items()]
    return sa.case(*days, else_=now.toordinal()) if days else sa.literal(now.toordinal())


def _shown(row: Any) -> dict[str, Any]:
    site = sites.site_from_row(row.id, row.settings)
    if row.site_id is None:
        return {"site": site, "is_unknown": True}
    return {
        **row._asdict(),
        "site": site,
        "trend": sparkline(site, json.loads(row.trend)),
        "severity": int(Severity.DANGER) if row.burnt else row.severity,
        "findings": ["A burnt battery was reported"] * bool(row.burnt) + _titles(row.findings),
        "month_findings": _titles(row.month_findings),
        "month_name": f"{dt.date.fromisoformat(row.month + '-01'):%B}",
        "days_since": row.last_day and row.today - row.last_day,
        "is_silent": row.silent_from is not None and row.silent_from <= row.today,
        "level_day": row.level_day != row.last_day and dt.date.fromordinal(row.level_day),
    }


def _titles(stored: str) -> list[str]:
    # A row from before an upgrade may name a kind that is gone.
    kinds = [kind for kind, _ in json.loads(stored) if kind.upper() in Kind.__members__]
    return [title(language("en"), kind) for kind in kinds if kind != Kind.CAUSE_UNKNOWN]
