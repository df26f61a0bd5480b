"""Sites, and a site's readings, findings and months."""

import datetime as dt
from typing import Any, Final

import sqlalchemy as sa
from flask import abort, request
from flask.typing import ResponseReturnValue

from evaluation.findings import Finding
from evaluation.long_term import HISTORY_MONTHS, evaluate_month
from evaluation.short_term import HISTORY_DAYS, evaluate_day
from ingest.tables.export_readings import reading_rows
from ingest.tables.import_readings import import_rows
from ingest.tables.json_table import parse_json
from ingest.tables.table import FileQuestion
from ingest.watching.visit import Visit
from jualog.api import openapi
from jualog.api.arguments import MONTHS, Window, allow_only, days_asked, is_set
from jualog.api.gate import blueprint, failure, site_or_404, token
from jualog.api.openapi import MOST_BODY_BYTES, MOST_FINDING_DAYS
from jualog.web.context import installation
from messaging.advice import sentences, title
from messaging.language import language
from records.db import entries, review, sites, users
from records.db.audit import add_change
from records.db.readings import last_day, load_readings
from records.entry import Source, Status
from records.errors import JualogError
from records.month import Month
from records.site import Site

__all__ = ["blueprint"]

_PAGING: Final = ("limit", "offset")
_entries: Final = entries.table.c


@blueprint.get("/openapi.json")
def description() -> dict[str, Any]:
    return openapi.description(request.script_root)


@blueprint.get("/sites")
def list_sites() -> dict[str, object]:
    allow_only(*_PAGING)
    window, theirs = Window.asked(), users.seen_by(token().user)
    query = sa.select(*sites.SITE_COLUMNS).where(theirs).order_by(sites.table.c.code)
    with installation().database.read() as connection:
        total = connection.execute(sa.select(sa.func.count(sites.table.c.id)).where(theirs)).scalar_one()
        rows = connection.execute(query.limit(window.limit).offset(window.offset)).all()
    return window.page([_site_json(sites.site_from_row(*row)) for row in rows], total)


@blueprint.get("/sites/<code>")
def show_site(code: str) -> dict[str, object]:
    site = site_or_404(code)
    allow_only()
    with installation().database.read() as connection:
        last = last_day(connection, site.id)
        held = review.count_held(connection, review.is_held(sites.table.c.id == site.id))
    return _site_json(site) | {"last_reading": last and last.isoformat(), "held": held}


@blueprint.get("/sites/<code>/readings")
def list_readings(code: str) -> dict[str, object]:
    site = site_or_404(code)
    allow_only("from", "to", *_PAGING)
    window, (first, last) = Window.asked(), days_asked()
    with installation().database.read() as connection:
        days = _recorded_days(connection, site, first or dt.date.min, last or dt.date.max)
        shown = window.of(days)
        readings = load_readings(connection, site.id, shown[0], shown[-1]) if shown else []
    return window.page(reading_rows(readings), len(days))


@blueprint.post("/sites/<code>/readings")
def post_readings(code: str) -> ResponseReturnValue:
    site, database, now = site_or_404(code), installation().database, installation().now()
    if token().read_only:
        abort(403, "This token may only read.")
    allow_only("dry_run")
    dry_run, rows, username = is_set("dry_run"), _body(), token().user.username
    source = Source("api", now, author=f"{username} ({token().name})")
    try:
        with database.read() if dry_run else database.write() as connection:
            report = import_rows(connection, site, rows, source, dry_run=dry_run)
            if not dry_run and (report.recorded or report.corrected or report.held):
                detail = f"Token {token().name}. {report.summary()}"
                add_change(connection, now, username, "Posted readings", detail, site_id=site.id)
    except FileQuestion as error:
        advice = "Write dates like 2026-06-05, and numbers as JSON numbers."
        raise JualogError(f"{error.question} Nothing was saved. {advice}") from error
    if not report.days:
        return failure(422, "No value could be taken. `refused` says why.", **report.as_json())
    return report.as_json()


@blueprint.get("/sites/<code>/findings")
def list_findings(code: str) -> dict[str, object]:
    site, now = site_or_404(code), installation().now()
    allow_only("from", "to", *_PAGING)
    window, (first, last) = Window.asked(), days_asked()
    with installation().database.read() as connection:
        visit = Visit(connection, site, now, now.date())
        last = last or (
            max(first, visit.today) if first else (visit.battery_days or visit.mornings or [visit.today])[0]
        )
        first = first or last
        if (last - first).days >= MOST_FINDING_DAYS:
            raise JualogError(f"Ask for at most {MOST_FINDING_DAYS} days of findings at once.")
        readings = load_readings(
            connection, site.id, first - dt.timedelta(HISTORY_DAYS), last, before=site.meters
        )
    days = [each.day for each in readings if each.day >= first and each.values.keys() & set(site.columns)]
    found = [(day, finding) for day in days for finding in evaluate_day(site, readings, day).findings]
    items = [{"date": day.isoformat(), **_finding_json(site, finding)} for day, finding in window.of(found)]
    return window.page(items, len(found))


@blueprint.get("/sites/<code>/months")
def list_months(code: str) -> dict[str, object]:
    site = site_or_404(code)
    allow_only("from", "to", *_PAGING)
    window = Window.asked(MONTHS)
    first, last = (
        Month.parse(request.args.get("from") or "2000-01"),
        Month.parse(request.args.get("to") or "2099-12"),
    )
    if first > last:
        raise JualogError("`from` is later than `to`.")
    with installation().database.read() as connection:
        months = sorted(set(map(Month.of, _recorded_days(connection, site, first.first, last.last))))
        if not (shown := window.of(months)):
            return window.page([], len(months))
        start, end = shown[0].plus(-HISTORY_MONTHS - 1).first, shown[-1].plus(1).last
        readings = load_readings(connection, site.id, start, end, before=site.meters)
    items = []
    for month in shown:
        evaluation = evaluate_month(site, readings, month)
        findings = [_finding_json(site, finding) for finding in evaluation.findings]
        items.append({"month": str(month), **evaluation.averages.as_json(), "findings": findings})
    return window.page(items, len(months))


def _body() -> object:
    request.max_content_length = MOST_BODY_BYTES
    if (request.content_length or 0) > MOST_BODY_BYTES:
        abort(413, f"The body is larger than {MOST_BODY_BYTES // 10**6} MB. Post it in parts.")
    try:
        return parse_json(request.get_data().decode("utf-8-sig"))
    except UnicodeDecodeError:
        raise JualogError("The body must be JSON in UTF-8.") from None


def _recorded_days(connection: sa.Connection, site: Site, first: dt.date, last: dt.date) -> list[dt.date]:
    query = sa.select(_entries.day).where(
        _entries.site_id == site.id,
        _entries.status == Status.RECORDED.value,
        _entries.day.between(first, last),
    )
    return list(connection.scalars(query.distinct().order_by(_entries.day)))


def _site_json(site: Site) -> dict[str, object]:
    plain = ("code", "name", "country", "timezone", "language", "volts", "gauge", "meters", "simulated")
    return {name: getattr(site, name) for name in plain} | {
        "kwp": None if site.kwp is None else float(site.kwp)
    }


def _finding_json(site: Site, finding: Finding) -> dict[str, object]:
    english = language("en")
    return finding.as_json() | {
        "title": title(english, finding),
        "text": " ".join(sentences(english, site, finding)),
    }
