"""A site's messages in both directions, and writing to its people."""

from typing import Final

import sqlalchemy as sa
from flask import Blueprint, abort, flash, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from ingest.inbox import REPLAYABLE, replay
from jualog.console.access import audit, require_site, site_or_404
from jualog.console.navigation import add_site_tab
from jualog.console.paging import page_of
from jualog.web.context import installation, services
from messaging.outbox import queue_text
from messaging.sms_length import parts, room, septets, to_gsm
from records.db import messages, outbox, people
from records.db.sites import site_by_id
from records.errors import JualogError
from records.site import Site

blueprint = Blueprint("conversation", __name__)
add_site_tab("Messages", "conversation.show", 40)

MOST_PARTS: Final = 4
KIND: Final = "console"


@blueprint.route("/sites/<code>/messages", methods=["GET", "POST"])
def show(code: str) -> ResponseReturnValue:
    site = site_or_404(code)
    if request.method != "POST":
        return _page(site)
    try:
        count = _send(site, request.form.get("to", type=int), request.form.get("text", ""))
    except JualogError as error:
        return _page(site, error), 400
    services().sender.wake()
    flash(f"Your text is in the outbox, as {count} SMS.")
    return redirect(request.path, 303)


@blueprint.post("/messages/<int:message_id>/replay")
def replay_message(message_id: int) -> ResponseReturnValue:
    database = installation().database
    with database.read() as connection:
        message = messages.get_message(connection, message_id) or abort(404)
        require_site(connection, message.site_id)
        site = site_by_id(connection, message.site_id) if message.site_id else None
    handled = replay(database, message_id, installation().now()).message
    with database.write() as connection:
        audit(connection, "Replayed a message", f"Number {message_id}", site=site)
    services().sender.wake()
    if handled.outcome in REPLAYABLE:
        flash("The message still cannot be handled. It stays kept.", "warning")
    else:
        flash("The message has been read again.")
    return redirect(url_for(".show", code=site.code) if site else url_for("gateways.index"), 303)


def _send(site: Site, person_id: int | None, typed: str) -> int:
    if not (typed := " ".join(typed.split())):
        raise JualogError("Write something first.")
    if len(typed) > room(MOST_PARTS) or septets(typed) > room(MOST_PARTS):
        raise JualogError(f"That is too long. A text has {room(MOST_PARTS)} letters at most.")
    text, now = to_gsm(typed), installation().now()
    with installation().database.write() as connection:
        phones = {each.person.id: each.person.phone for each in people.contacts_of_site(connection, site.id)}
        if not (phone := phones.get(person_id or 0)):
            raise JualogError("Choose one of this site's people.")
        if queue_text(connection, phone, text, now, site_id=site.id, kind=KIND) is None:
            raise JualogError("This person has opted out. They get texts again once they send START.")
        audit(connection, "Sent a text", site=site, person_id=person_id)
    return parts(text)


def _page(site: Site, error: JualogError | None = None) -> str:
    got, sent = messages.table.c, outbox.table.c
    both = sa.union_all(
        sa.select(
            got.id,
            sa.literal(0).label("is_ours"),
            got.received_at.label("at"),
            got.id.label("turn"),
            got.sender.label("phone"),
            got.channel,
            got.text,
            got.outcome.label("state"),
            got.media.label("more"),
        ).where(got.site_id == site.id),
        sa.select(
            sent.id,
            sa.literal(1),
            sent.created_at,
            sa.func.coalesce(sent.reply_to, 2**62),
            sent.phone,
            sent.channel,
            sent.text,
            sent.state,
            sent.problem,
        ).where(sent.site_id == site.id),
    ).subquery()
    newest_first = [column.desc() for column in (both.c.at, both.c.turn, both.c.is_ours, both.c.id)]
    with installation().database.read() as connection:
        page = page_of(connection, sa.select(both).order_by(*newest_first))
        contacts = people.contacts_of_site(connection, site.id)
    return render_template(
        "site_messages.html",
        site=site,
        page=page,
        contacts=sorted(contacts, key=lambda contact: contact.role != "operator"),
        names={contact.person.phone: contact.person.name for contact in contacts},
        replayable=REPLAYABLE,
        longest=room(MOST_PARTS),
        error=error,
    )
