"""One site: how it is today, and its months and years."""

import datetime as dt
from collections import defaultdict
from collections.abc import Sequence
from typing import Any

from flask import Blueprint, abort, flash, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from evaluation.daily import daily_figures
from evaluation.findings import Finding
from evaluation.zones import zone_of
from ingest.evaluating import period_readings
from ingest.watching.visit import Visit
from jualog.console.access import audit, site_or_404, source
from jualog.console.navigation import add_site_tab
from jualog.console.values import cell_of
from jualog.reports import parse_year
from jualog.web.context import installation
from messaging.advice import sentences, title
from messaging.checklist import task_title
from messaging.language import language
from records.db import entries, tasks
from records.db.people import contacts_of_site
from records.db.readings import last_day
from records.entry import Entry
from records.fields import FIELDS
from records.month import YEARS, Month
from records.site import Site
from templates.reports import day_charts, month_report, year_report

blueprint = Blueprint("site", __name__, url_prefix="/sites/<code>")
add_site_tab("Today", "site.today", 10)
add_site_tab("Month", "site.month", 20)
add_site_tab("Year", "site.year", 30)

DAYS_SHOWN = 31


@blueprint.get("/")
def today(code: str) -> str:
    site, now, english = site_or_404(code), installation().now(), language("en")
    with installation().database.read() as connection:
        visit = Visit(connection, site, now, now.date())
        mornings, readings = visit.mornings, visit.readings
        held = entries.held_entries(connection, site.id)
        open_tasks = tasks.open_tasks(connection, site.id)
        contacts = contacts_of_site(connection, site.id)
    context: dict[str, Any] = {}
    if mornings:
        latest = visit.evaluation((visit.battery_days or mornings)[0])
        days = [mornings[0] - dt.timedelta(back) for back in reversed(range(DAYS_SHOWN))]
        evaluations = [visit.evaluation(each.day) for each in readings if each.day in days]
        context = {
            "latest": latest,
            "days": days,
            "days_since": visit.silent_days,
            "findings": _told(site, latest.findings),
            **day_charts(english, site, readings, evaluations, days),
        }
    return render_template(
        "site_today.html",
        site=site,
        today=visit.today,
        month=Month.of(visit.today),
        held=held,
        tasks=[(task, task_title(english, task)) for task in open_tasks],
        contacts=contacts,
        **context,
    )


@blueprint.get("/month")
def month(code: str) -> str:
    site = site_or_404(code)
    shown = Month.parse(request.args["month"]) if request.args.get("month") else Month.of(_latest_day(site))
    with installation().database.read() as connection:
        readings = period_readings(connection, site, shown)
        history = entries.entries_between(connection, site.id, shown.first, shown.last)
    by_cell: dict[tuple[dt.date, str], list[Entry]] = defaultdict(list)
    for entry in history:
        by_cell[entry.day, entry.field].append(entry)
    given = {field for _, field in by_cell} | set(site.columns)
    local_today = site.local(installation().now()).date()
    return render_template(
        "site_month.html",
        site=site,
        month=shown,
        years=YEARS,
        is_over=shown.last < local_today,
        report=month_report(language("en"), site, readings, shown).context,
        days=[day for day in shown.days() if day <= local_today or any(day == at for at, _ in by_cell)],
        fields=[name for field in FIELDS for name in (field, f"new_{field}") if name in given],
        cells={key: cell_of(cell) for key, cell in by_cell.items()},
        channels={entry.source.channel for entry in history},
        dailies={daily.day: daily for daily in daily_figures(site, readings)},
        zone_of=zone_of,
    )


@blueprint.get("/year")
def year(code: str) -> str:
    site = site_or_404(code)
    shown = parse_year(request.args["year"]) if request.args.get("year") else _latest_day(site).year
    with installation().database.read() as connection:
        readings = period_readings(connection, site, shown)
    report = year_report(language("en"), site, readings, shown).context
    is_over = shown < site.local(installation().now()).year
    return render_template(
        "site_year.html", site=site, year=shown, years=YEARS, is_over=is_over, report=report
    )


@blueprint.post("/tasks/<int:number>/done")
def close_task(code: str, number: int) -> ResponseReturnValue:
    site = site_or_404(code)
    with installation().database.write() as connection:
        task = tasks.close_task(connection, site.id, number, source()) or abort(404)
        audit(connection, "Closed a task", task_title(language("en"), task), site=site)
    flash(f"Task {number} is closed.")
    return redirect(url_for(".today", code=site.code), 303)


def _told(site: Site, findings: Sequence[Finding]) -> list[tuple[Finding, str, list[str]]]:
    """Each with its title and its evidence. A remedy that several share is told once."""
    english, told, said = language("en"), [], set[str]()
    for finding in findings:
        lines = sentences(english, site, finding)
        told.append((finding, title(english, finding), lines[:1] + [x for x in lines[1:] if x not in said]))
        said.update(lines)
    return told


def _latest_day(site: Site) -> dt.date:
    with installation().database.read() as connection:
        return last_day(connection, site.id) or site.local(installation().now()).date()
