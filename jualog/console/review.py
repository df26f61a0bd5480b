"""The queue of held values, and a reviewer's answer to one value."""

import re
from dataclasses import replace
from typing import Any, Final, NamedTuple

import sqlalchemy as sa
from flask import Blueprint, abort, flash, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from ingest.recording import asked_value, withdraw
from jualog.console.access import audit, require_site, site_or_404, source, visible
from jualog.console.navigation import add_menu_item
from jualog.console.paging import search_words
from jualog.console.wording import CHANNELS, counted, day_text, doubt_text, field_name
from jualog.review.cards import Card, card_of
from jualog.review.deciding import NEVER_TAKEN, decide, is_open
from jualog.web.context import installation
from records.db import entries, photos, review, sites
from records.doubt import OF_SEQUENCE, Doubt
from records.entry import Entry, Status, value_text
from records.errors import JualogError
from records.fields import WEATHERS

blueprint = Blueprint("review", __name__, url_prefix="/review")
add_menu_item("Review", "review.queue", 30)

CARDS_A_PAGE: Final = 15
_BACK: Final = re.compile(r"/review(/pages/[0-9]+|\?[!-~]*)?")
_FILTERS: Final = ("q", "site", "sheet", "channel")
_INK: Final = {
    "crossed_out": "It looks crossed out or written over.",
    "malformed": "The boxes are not filled in as they should be.",
    "hidden": "Part of it is covered, in glare or outside the photo.",
}


class Done(NamedTuple):
    word: str
    kind: str  # of badge
    text: str
    entry_id: int | None = None  # of the value that stands now


@blueprint.get("")
def queue() -> str:
    conditions = _filters()
    with installation().database.read() as connection:
        total = review.count_held(connection, *conditions)
        start = request.args.get("start", 0, type=int)
        start = start if 0 <= start < total else 0
        held = review.worst_first(connection, *conditions, offset=start, limit=CARDS_A_PAGE)
        cards = [card_of(connection, entry) for entry in held]
    return _render(
        "review_queue.html",
        cards=cards,
        total=total,
        start=start,
        size=CARDS_A_PAGE,
        back=request.full_path.rstrip("?"),
        is_filtered=any(map(request.args.get, _FILTERS)),
        channels=[("", "Any way"), *((key, name) for key, (_, name) in CHANNELS.items() if key != "console")],
    )


@blueprint.get("/values/<int:entry_id>")
def value(entry_id: int) -> str:
    with installation().database.read() as connection:
        entry = _entry_or_404(connection, entry_id)
        done = None if is_open(connection, entry) else _already_done(connection, entry)
    return _card_page(entry, done=done)


@blueprint.post("/values/<int:entry_id>")
def answer(entry_id: int) -> ResponseReturnValue:
    with installation().database.write() as connection:
        sites.lock_site(connection, _entry_or_404(connection, entry_id).site_id)
        entry = _entry_or_404(connection, entry_id)  # as it is now that other reviewers wait
        outcome = (
            _carry_out(connection, entry) if is_open(connection, entry) else _too_late(connection, entry)
        )
    if not isinstance(outcome, Done):
        return _card_page(entry, **outcome), 200 if "sure" in outcome else 400
    if "X-Card-Only" in request.headers:
        return _card_page(entry, done=outcome)
    flash(f"{outcome.word}: {_named(entry)}. {outcome.text}", outcome.kind)
    return redirect(_back() or url_for(".queue"), 303)


def reasons(card: Card) -> list[str]:
    """Why it was held, and what the checks say of it today."""
    entry, objection = card.entry, card.objection
    told = [doubt_text(objection)] if objection else []
    if entry.status is not Status.HELD:
        return told
    if entry.doubt in OF_SEQUENCE:
        return told or ["It did not fit the days around it, but does now."]
    if entry.doubt == Doubt.MISSING_POINT:
        return [f"It came as {value_text(entry.value)}.", doubt_text(entry)]
    ink = _INK.get(entry.detail.get("ink", "")) if entry.doubt == Doubt.HANDWRITING else None
    return list(dict.fromkeys([ink or doubt_text(entry), *told]))


def _filters() -> list[sa.ColumnElement[bool]]:
    of_sites = visible() & search_words(sites.table.c.code, sites.table.c.name)
    if code := request.args.get("site"):
        of_sites &= sites.table.c.id == site_or_404(code).id
    conditions = [review.is_held(of_sites)]
    if (channel := request.args.get("channel")) in CHANNELS:
        conditions.append(entries.table.c.channel == channel)
    if 0 < (page_id := request.args.get("sheet", 0, type=int)) < 2**62:
        conditions.append(
            entries.table.c.crop_id.in_(sa.select(photos.crops.c.id).filter_by(page_id=page_id))
        )
    return conditions


def _carry_out(connection: sa.Connection, entry: Entry) -> Done | dict[str, Any]:
    """What was done, or else what the card must ask."""
    site, form = sites.site_by_id(connection, entry.site_id), request.form
    if form.get("action") == "strike":
        withdraw(connection, site, [entry.id], source())
        audit(connection, "Struck out a value", f"{_named(entry)}: {value_text(entry.value)}", site=site)
        return _already_done(connection, replace(entry, status=Status.WITHDRAWN))
    typed = form.get("pick") or form.get("value", "")
    is_sure = form.get("sure") == typed
    is_new_meter = form.get("action") == "new_meter" or (is_sure and form.get("sure_action") == "new_meter")
    try:
        decision = decide(
            connection, site, entry, typed, source(), is_sure=is_sure, is_new_meter=is_new_meter
        )
    except JualogError as error:
        return {"typed": typed, "error": str(error)}
    given, text = decision.entry, value_text(decision.entry.value)
    if given.status is Status.HELD:
        if given.doubt in NEVER_TAKEN:
            return {
                "typed": value_text(asked_value(given)),
                "error": f"{text} is not saved. {doubt_text(given)}",
            }
        return {
            "typed": typed,
            "sure": typed,
            "is_new_meter": is_new_meter,
            "error": f"Is {text} right? {doubt_text(given)}",
        }
    if entry.status is Status.RECORDED and (given.field, given.value) == (entry.field, entry.value):
        return Done("Unchanged", "info", f"{text} stands.", entry.id)
    word = "Corrected" if decision.is_correction else "Accepted"
    text += f" (was {value_text(entry.value)})" if decision.is_correction else ""
    audit(connection, f"{word} a value", f"{_named(given)}: {text}", site=site)
    text += " starts a new meter." if given.field != entry.field else " is recorded."
    if decision.released:
        text += f" That released {counted(len(decision.released), 'other value')}."
    standing = review.standing_entry(connection, given)
    return Done(word, "good", text, standing.id if standing else None)


def _already_done(connection: sa.Connection, entry: Entry) -> Done:
    word = "Struck out" if entry.status is Status.WITHDRAWN else "Settled"
    if (standing := review.standing_entry(connection, entry)) is None:
        return Done(word, "info", "Nothing is recorded in its place.")
    return Done(word, "info", f"{value_text(standing.value)} is recorded.", standing.id)


def _too_late(connection: sa.Connection, entry: Entry) -> Done:
    done = _already_done(connection, entry)
    text = f"It was dealt with meanwhile, so your answer changed nothing. {done.text}"
    return done._replace(word="Already settled", kind="warning", text=text)


def _entry_or_404(connection: sa.Connection, entry_id: int) -> Entry:
    entry = entries.get_entry(connection, entry_id) or abort(404)
    require_site(connection, entry.site_id)
    return entry


def _named(entry: Entry) -> str:
    return f"{day_text(entry.day)}, {field_name(entry.field)}"


def _back() -> str:
    wanted = request.args.get("back", "")
    return wanted if _BACK.fullmatch(wanted) else ""


def _card_page(entry: Entry, **context: Any) -> str:
    with installation().database.read() as connection:
        card = card_of(connection, entry)
    template = "review_card.html" if "X-Card-Only" in request.headers else "review_value.html"
    return _render(template, card=card, back=_back(), **context)


def _render(template: str, **context: Any) -> str:
    return render_template(template, reasons=reasons, weathers=WEATHERS, **context)
