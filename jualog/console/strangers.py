"""Numbers that wrote before they were enrolled. They have no site, so only administrators see them."""

import sqlalchemy as sa
from flask import Blueprint, abort, flash, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from ingest.enrolling import replay_kept
from jualog.console.access import admin_only, audit
from jualog.console.navigation import add_setup_tab
from jualog.console.paging import page_of, search_words
from jualog.console.people import enrol
from jualog.console.wording import counted
from jualog.web.context import installation, services
from messaging.phone import international
from records.db import erasing, messages, people, sites
from records.errors import JualogError
from records.message import Outcome
from records.person import ROLES

blueprint = Blueprint("strangers", __name__, url_prefix="/setup/unknown")
add_setup_tab("Unknown senders", "strangers.index", 30, admin_only=True)

_messages = messages.table.c
_KEPT = _messages.outcome == Outcome.UNKNOWN_SENDER.value


@blueprint.get("")
@admin_only
def index() -> str:
    latest = sa.select(sa.func.max(_messages.id).label("id"), sa.func.count().label("texts"))
    senders = latest.where(_KEPT).group_by(_messages.sender).subquery()
    enrolled = sa.exists().where(
        people.table.c.phone == _messages.sender, people.contacts.c.person_id == people.table.c.id
    )
    query = (
        sa.select(_messages.id, _messages.sender, _messages.text, _messages.received_at, senders.c.texts)
        .add_columns(enrolled.label("is_enrolled"))
        .join(senders, senders.c.id == _messages.id)
        .where(search_words(_messages.sender, _messages.text))
    )
    with installation().database.read() as connection:
        page = page_of(connection, query.order_by(_messages.id.desc()), 20)
    return render_template("setup_strangers.html", page=page, roles=ROLES, international=international)


@blueprint.post("/<int:message_id>/enrol")
@admin_only
def enrol_sender(message_id: int) -> ResponseReturnValue:
    """Without a site in the form, the sender is enrolled already and only the kept texts are wanted."""
    database, phone = installation().database, _sender(message_id)
    try:
        with database.write() as connection:
            if "site" in request.form:
                if (site := sites.find_site(connection, request.form["site"])) is None:
                    raise JualogError(f"There is no site with the code {request.form['site']!r}.")
                if international(phone) != phone:
                    raise JualogError(f"{phone} is not a phone number, so it cannot be enrolled.")
                enrol(connection, site, phone)
            if not (contacts := people.contacts_of_phone(connection, phone)):
                raise JualogError("Give the code of the sender's site.")
            audit(connection, "Replayed kept texts", site=contacts[0].site, person_id=contacts[0].person.id)
    except JualogError as error:
        flash(str(error), "danger")
        return redirect(url_for(".index"), 303)
    receipts = replay_kept(database, phone, installation().now())
    services().sender.wake()
    flash(f"{phone} is enrolled, and we have read {counted(len(receipts), 'kept text')}.")
    return redirect(
        url_for("conversation.show", code=request.form.get("site", contacts[0].site.code).strip()), 303
    )


@blueprint.post("/<int:message_id>/erase")
@admin_only
def erase(message_id: int) -> ResponseReturnValue:
    database, phone = installation().database, _sender(message_id)
    with database.read() as connection:
        if people.contacts_of_phone(connection, phone):
            raise JualogError("This number is enrolled now. Erase the person under People.")
        traces = erasing.find_traces(connection, phone)
    with database.write() as connection:
        erasing.erase(connection, traces)
        audit(connection, "Erased an unknown sender")
    flash("The number and its texts are erased.")
    return redirect(url_for(".index"), 303)


def _sender(message_id: int) -> str:
    with installation().database.read() as connection:
        query = sa.select(_messages.sender).where(_messages.id == message_id, _KEPT)
        sender: str = connection.scalar(query) or abort(404)
    return sender
