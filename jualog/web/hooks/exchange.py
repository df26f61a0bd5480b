"""What every hook does with a message or a delivery report, once its adapter has read it."""

import logging
from collections.abc import Iterator
from typing import NamedTuple

from flask import Response, request

from ingest.inbox import Receipt, receive
from jualog.jobs.photos import answer_photo_message
from jualog.web.context import installation, services
from messaging.outbox_progress import record_report
from messaging.sending import Result
from records.db.outbox import get_outgoing
from records.message import Incoming, Outcome

log = logging.getLogger(__name__)


class Reply(NamedTuple):
    id: int
    text: str


def take_in(incoming: Incoming, *, inline: bool) -> Receipt:
    """It is on disk when this returns."""
    receipt = receive(installation().database, incoming, installation().now(), inline=inline)
    outcome = "delivered again" if receipt.duplicate else receipt.message.outcome
    log.info("Message %d by %s: %s", receipt.message.id, incoming.gateway, outcome)
    if receipt.message.outcome is Outcome.WAITING:
        services().jobs.add(answer_photo_message, receipt.message.id)
    if not inline:
        services().sender.wake(incoming.gateway)
    return receipt


def reply_owed(receipt: Receipt) -> Reply | None:
    if receipt.duplicate:
        row = services().inline_replies.owed(receipt.message)
        return Reply(row.id, row.text) if row else None
    return Reply(receipt.outbox_id, receipt.reply) if receipt.outbox_id and receipt.reply else None


def hand_over(response: Response, reply: Reply | None) -> Response:
    """Have the reply marked as sent once the response has been written, and not before."""
    if reply is None or request.method == "HEAD":
        return response
    body, inline_replies = response.get_data(), services().inline_replies

    def write_then_note() -> Iterator[bytes]:
        yield body  # if the gateway has hung up, the server never comes back for more
        inline_replies.handed_over(reply.id)

    response.response = write_then_note()
    return response


def take_report(gateway: str, our_id: str, result: Result | None) -> None:
    """For providers that hand our own id back. A report on a text that we do not know is dropped."""
    if result is None or not (our_id.isdecimal() and len(our_id) < 19):
        return
    with installation().database.write() as connection:
        row = get_outgoing(connection, int(our_id))
        if row and row.gateway == gateway:
            record_report(connection, row, result, installation().now())
