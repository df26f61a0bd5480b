"""Putting texts in the outbox, inside the caller's transaction. `outbox_sender` takes them out."""

import datetime as dt
from typing import Any, Final

import sqlalchemy as sa

from messaging.outbox_routes import NO_ROUTE, Route, route_back, route_to
from records.db.opt_outs import is_opted_out
from records.db.outbox import REPLY_PRIORITY, TEXT_PRIORITY, State, add_outgoing, replies_to
from records.message import Message

__all__ = ["queue_reply", "queue_text", "replies_to"]

REPLY: Final = "reply"
ALWAYS_INLINE: Final = ("cli", "demo")
# Longer than a gateway takes to deliver a message again, which is the quicker way for the reply to leave.
INLINE_WAIT: Final = dt.timedelta(minutes=1)
# Advice about a morning long past would mislead.
LIFETIME: Final = dt.timedelta(days=3)


def queue_reply(
    connection: sa.Connection,
    message: Message,
    text: str,
    now: dt.datetime,
    *,
    site_id: int | None = None,
    inline: bool = False,
) -> int:
    """Answer by the way that the message came. The caller has checked for an opt-out.

    The caller hands an inline reply to the gateway itself; unless that is confirmed, it is sent as usual.
    """
    progress: dict[str, Any]
    if message.incoming.gateway in ALWAYS_INLINE:
        progress = {"state": State.SENT.value, "sent_at": now}
    elif inline:
        progress = {"state": State.INLINE.value, "due_at": now + INLINE_WAIT}
    else:
        progress = {"state": State.QUEUED.value, "due_at": now}
    outgoing_id = add_outgoing(
        connection,
        reply_to=message.id,
        site_id=site_id,
        kind=REPLY,
        phone=message.sender,
        text=text,
        priority=REPLY_PRIORITY,
        created_at=now,
        expires_at=now + LIFETIME,
        **route_back(message)._asdict(),
        **progress,
    )
    assert outgoing_id is not None  # only a once_key can clash
    return outgoing_id


def queue_text(
    connection: sa.Connection,
    phone: str,
    text: str,
    now: dt.datetime,
    *,
    site_id: int | None,
    kind: str,
    once_key: str | None = None,
    not_before: dt.datetime | None = None,
) -> int | None:
    """Start a message ourselves. None if the person has opted out or `once_key` was used before."""
    if is_opted_out(connection, phone):
        return None
    start = max(now, not_before or now)
    progress: dict[str, Any] = {"state": State.QUEUED.value, "due_at": start}
    if (route := route_to(connection, phone, start)) is None:
        # Kept, so that a supervisor sees why nothing went.
        route = Route("twilio", "whatsapp", phone, "")
        progress = {"state": State.FAILED.value, "problem": NO_ROUTE}
    return add_outgoing(
        connection,
        site_id=site_id,
        kind=kind,
        once_key=once_key,
        phone=phone,
        text=text,
        priority=TEXT_PRIORITY,
        created_at=now,
        expires_at=start + LIFETIME,
        **route._asdict(),
        **progress,
    )
