"""The demo's phone: a page whose texts and photos take the same path as real ones."""

import datetime as dt
import uuid
from typing import NamedTuple

import sqlalchemy as sa
from flask import Blueprint, Response, abort, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from ingest.inbox import receive
from ingest.ussd.session import Request, answer_request
from jualog import reports
from jualog.demo.fleet import DemoSite
from jualog.demo.samples import sample_texts, sheet_photo
from jualog.web.context import installation
from messaging.sending import Gateway, Result, Verdict
from messaging.sms_length import parts
from records.db import messages, outbox
from records.errors import JualogError
from records.message import Incoming, Outcome
from records.month import Month

GATEWAY = "demo"
USSD_CODE = "*384*582#"  # made up
DIALOGUE_SAMPLES = (("CHECK", "The monthly checklist"), ("OUT", "Help in a blackout"))


class DemoGateway(Gateway):
    """Delivers by doing nothing: the page shows the outbox."""

    name = GATEWAY

    def send(self, outgoing: outbox.Outgoing) -> Result:
        return Result(Verdict.DELIVERED)


class Bubble(NamedTuple):
    at: dt.datetime
    is_ours: bool
    text: str
    has_photo: bool = False

    @property
    def sms_parts(self) -> int:
        return parts(self.text)


class UssdScreen(NamedTuple):
    session_id: str
    keys: str  # all so far, as a network joins them
    text: str
    is_open: bool


def phone_pages(fleet: dict[str, DemoSite]) -> Blueprint:
    pages = Blueprint("demo", __name__, url_prefix="/demo", template_folder="pages", static_folder="static")

    def find(code: str) -> DemoSite:
        return fleet.get(code) or abort(404)

    @pages.get("/", defaults={"code": next(iter(fleet))})
    @pages.get("/<code>/")
    def phone(code: str) -> str:
        return _phone_page(find(code), fleet)

    @pages.post("/<code>/text")
    def text(code: str) -> ResponseReturnValue:
        _send(find(code), request.form.get("text", ""))
        return redirect(url_for(".phone", code=code), 303)

    @pages.post("/<code>/ussd")
    def ussd(code: str) -> str:
        form = request.form
        keys = "*".join(filter(None, [form.get("earlier"), form.get("keys")]))
        dialled = Request(GATEWAY, form.get("session") or uuid.uuid4().hex, find(code).phone, keys, USSD_CODE)
        word, _, shown = answer_request(installation().database, dialled, installation().now()).partition(" ")
        return _phone_page(find(code), fleet, UssdScreen(dialled.session_id, keys, shown, word == "CON"))

    @pages.post("/<code>/photo")
    def photo(code: str) -> ResponseReturnValue:
        _send(find(code), "", sheet_photo(find(code)))
        return redirect(url_for(".phone", code=code), 303)

    @pages.get("/<code>/photo.jpg")
    def picture(code: str) -> Response:
        return Response(
            sheet_photo(find(code)), mimetype="image/jpeg", headers={"Cache-Control": "max-age=600"}
        )

    @pages.get("/<code>/<any(report, sheet):kind>/<month>.pdf")
    def printed(code: str, kind: str, month: str) -> Response:
        return Response(_pdf(find(code), kind, month), mimetype="application/pdf")

    return pages


def _phone_page(demo: DemoSite, fleet: dict[str, DemoSite], ussd: UssdScreen | None = None) -> str:
    with installation().database.read() as connection:
        bubbles = _conversation(connection, demo.phone)
    return render_template(
        "phone.html",
        demo=demo,
        fleet=fleet,
        bubbles=bubbles,
        samples=[*sample_texts(demo), *DIALOGUE_SAMPLES],
        ussd=ussd,
        ussd_code=USSD_CODE,
        month=Month.of(demo.readings[-1].day),
    )


def _send(demo: DemoSite, text: str, photo: bytes | None = None) -> None:
    database, now = installation().database, installation().now()
    channel, media = ("whatsapp", ("sample",)) if photo else ("sms", ())
    incoming = Incoming(GATEWAY, uuid.uuid4().hex, demo.phone, text, channel=channel, media=media)
    message = receive(database, incoming, now).message
    if message.outcome is Outcome.WAITING:
        from ingest.photo_messages import answer_photos, attach_photo

        if photo:
            attach_photo(database, message, photo, f"message-{message.id}-1", now)
        answer_photos(database, message.id, now)


def _conversation(connection: sa.Connection, phone: str) -> list[Bubble]:
    texts = (messages.table.c.sender == phone) & (messages.table.c.channel != "ussd")
    sent = connection.execute(messages.table.select().where(texts))
    answered = connection.execute(outbox.table.select().where(outbox.table.c.phone == phone))
    bubbles = [Bubble(row.received_at, False, row.text, bool(row.media)) for row in sent]
    return sorted(bubbles + [Bubble(row.created_at, True, row.text) for row in answered])


def _pdf(demo: DemoSite, kind: str, month_text: str) -> bytes:
    from templates.sheet import blank_sheet_pdf

    try:
        month = Month.parse(month_text)
    except JualogError:
        abort(404)
    if kind == "sheet":
        return blank_sheet_pdf(demo.site, month, "a4")
    with installation().database.read() as connection:
        report = reports.report(connection, demo.site, month)
    return report.pdf("a4")
