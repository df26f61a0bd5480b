"""A day's values: where each came from, and correcting them."""

import datetime as dt
import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import sqlalchemy as sa
from flask import Blueprint, abort, flash, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from ingest.numbers import ways_to_read
from ingest.recording import Proposal, Result, asked_value, confirmation, record, withdraw
from jualog.console.access import audit, site_or_404, source
from jualog.console.wording import choices, counted, day_text, doubt_text, field_name
from jualog.web.context import installation
from records.db import entries, messages, people
from records.doubt import UNCONFIRMABLE
from records.entry import Entry, Status, value_text
from records.errors import JualogError
from records.fields import COUNTERS, FIELDS, WEATHERS, new_meter_field
from records.month import YEARS
from records.site import Site

blueprint = Blueprint("values", __name__, url_prefix="/sites/<code>")

LONGEST_NOTE = 1000
_FUEL = ("fuel_fill", "tank", "fuel_meter", "gen_hours")
_ALL_FIELDS = (*FIELDS, *map(new_meter_field, COUNTERS))


class Cell(NamedTuple):
    standing: Entry | None
    held: Entry | None
    was_changed: bool


def cell_of(history: Sequence[Entry]) -> Cell:
    """From all the entries of one day and field, oldest first."""
    recorded = [entry for entry in history if entry.status is Status.RECORDED]
    held = [entry for entry in history if entry.status is Status.HELD]
    return Cell(recorded[-1] if recorded else None, held[-1] if held else None, len(history) - len(held) > 1)


@blueprint.route("/days/<day>", methods=["GET", "POST"])
def day(code: str, day: str) -> ResponseReturnValue:
    site, date = site_or_404(code), _parse_day(day)
    if request.method != "POST":
        return _day_page(site, date)
    proposals, errors = _read_form(date, request.form)
    if errors:
        return _day_page(site, date, errors=errors), 400
    with installation().database.write() as connection:
        results = record(connection, site, proposals, source(), dry_run=True).results
        doubted = [result.entry for result in results if result.is_held]
        if not doubted:
            saved = _save(connection, site, proposals)
    if doubted:
        return _ask_again(site, date, proposals, results)
    flash(
        f"Saved {counted(saved, 'value')}." if saved else "Nothing was changed.", "good" if saved else "info"
    )
    return redirect(request.path, 303)


@blueprint.post("/values/<int:entry_id>/<any(accept, strike):action>")
def settle(code: str, entry_id: int, action: str) -> ResponseReturnValue:
    site = site_or_404(code)
    with installation().database.write() as connection:
        entry = entries.get_entry(connection, entry_id)
        if entry is None or entry.site_id != site.id:
            abort(404)
        if action == "strike" and entry.status in (Status.RECORDED, Status.HELD):
            withdraw(connection, site, [entry.id], source())
            audit(connection, "Struck out a value", _described(entry), site=site)
            flash("The value is struck out. It stays in the history.")
        elif action == "accept" and entry.status is Status.HELD:
            if (result := record(connection, site, [confirmation(entry)], source()).results[0]).is_held:
                raise JualogError(f"This value cannot be accepted. {doubt_text(result.entry)}")
            audit(connection, "Accepted a value", _described(result.entry), site=site)
            flash("The value is accepted.")
        else:
            flash("Somebody has already dealt with that value.", "info")
    return redirect(url_for(".day", code=site.code, day=entry.day), 303)


def _parse_day(text: str) -> dt.date:
    try:
        date = dt.date.fromisoformat(text)
    except ValueError:
        abort(404)
    return date if date.year in YEARS else abort(404)


def _read_form(date: dt.date, form: Mapping[str, str]) -> tuple[list[Proposal], dict[str, str]]:
    """Only what the user changed, so a text that arrived meanwhile is not overwritten."""
    proposals, errors = [], {}
    for field in _ALL_FIELDS:
        typed = " ".join(form.get(field, "").split())
        if field not in form or typed == " ".join(form.get(f"was_{field}", "").split()):
            continue
        try:
            proposal = _proposal(date, field, typed)
        except JualogError as error:
            errors[field] = str(error)
            continue
        # A confirmation holds for the very characters that were asked about.
        proposals.append(replace(proposal, confirmed=form.get(f"sure_{field}") == typed))
    return proposals, errors


def _proposal(date: dt.date, field: str, typed: str) -> Proposal:
    if not typed:
        raise JualogError("To remove a value, strike it out in the history.")
    if field == "time":
        if not (time := re.fullmatch(r"([01]?[0-9]|2[0-3])[:.h]?([0-5][0-9])", typed)):
            raise JualogError("Write a time like 05:30.")
        return Proposal(date, field, dt.time(int(time[1]), int(time[2])), typed)
    if field == "weather" and typed not in WEATHERS:
        raise JualogError(f"Choose one of {', '.join(WEATHERS)}.")
    if field == "note" and len(typed) > LONGEST_NOTE:
        raise JualogError(f"A note has {LONGEST_NOTE} characters at most.")
    if field in ("weather", "note"):
        return Proposal(date, field, typed)
    if not (ways := ways_to_read(typed)):
        raise JualogError("Write a number like 854.3.")
    return Proposal(date, field, ways[0], typed, or_else=ways[1:])


def _save(connection: sa.Connection, site: Site, proposals: Sequence[Proposal]) -> int:
    saved = [result for result in record(connection, site, proposals, source()).results if result.is_new]
    for result in saved:
        if result.replaced is None:
            audit(connection, "Entered a value", _described(result.entry), site=site)
        else:
            detail = f"{_described(result.entry)} (was {value_text(result.replaced)})"
            audit(connection, "Corrected a value", detail, site=site)
    return len(saved)


def _ask_again(
    site: Site, date: dt.date, proposals: Sequence[Proposal], results: Sequence[Result]
) -> ResponseReturnValue:
    held = {
        each.field: result.entry for each, result in zip(proposals, results, strict=True) if result.is_held
    }
    if any(entry.doubt in UNCONFIRMABLE for entry in held.values()):
        return _day_page(site, date, errors={field: doubt_text(entry) for field, entry in held.items()}), 400
    typed = {proposal.field: proposal.original for proposal in proposals}
    doubts = {
        field: f"Is {value_text(entry.value)} right? {doubt_text(entry)}" for field, entry in held.items()
    }
    sure = {each.field: typed[each.field] for each in proposals if each.confirmed or each.field in held}
    return _day_page(site, date, errors=doubts, sure=sure)


def _described(entry: Entry) -> str:
    return f"{day_text(entry.day)}, {field_name(entry.field)}: {value_text(entry.value)}"


def _day_page(site: Site, date: dt.date, **context: Any) -> str:
    with installation().database.read() as connection:
        history = entries.entries_between(connection, site.id, date, date)
        givers = people.table.select().where(people.table.c.id.in_({e.source.person_id for e in history}))
        names = {row.id: row.name or row.phone or "an erased person" for row in connection.execute(givers)}
        texts = sa.select(messages.table.c.id, messages.table.c.text).where(
            messages.table.c.id.in_({entry.source.message_id for entry in history})
        )
        quoted = {row.id: row.text for row in connection.execute(texts)}
    cells = {field: cell_of([entry for entry in history if entry.field == field]) for field in _ALL_FIELDS}
    standing = {field: cell.standing for field, cell in cells.items() if cell.standing}
    usual = {"time", *site.columns, "weather", "note", *(_FUEL if site.has_generator else ()), *standing}
    return render_template(
        "site_day.html",
        site=site,
        day=date,
        one_day=dt.timedelta(days=1),
        today=site.local(installation().now()).date(),
        history=sorted(history, key=lambda entry: (_ALL_FIELDS.index(entry.field), -entry.id)),
        standing=standing,
        fields=[field for field in FIELDS if field in usual],
        new_meters=[new_meter_field(counter) for counter in COUNTERS if counter in usual],
        names=names,
        quoted=quoted,
        weathers=choices(WEATHERS),
        unconfirmable=UNCONFIRMABLE,
        asked_value=asked_value,
        **{"errors": {}, "sure": {}} | context,
    )
