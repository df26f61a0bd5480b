"""How a text moves through the outbox: taken by one sender, tried, tried again, and reported on."""

import dataclasses
import datetime as dt
from collections.abc import Collection
from typing import Any, Final

import sqlalchemy as sa

from messaging.outbox import LIFETIME
from messaging.outbox_routes import NO_ROUTE, route_to, whatsapp_is_open
from messaging.sending import TIMEOUT_SECONDS, Result, Verdict
from records.db import outbox
from records.db.opt_outs import is_opted_out, set_opted_out
from records.db.outbox import Outgoing, State

LEASE: Final = dt.timedelta(seconds=3 * TIMEOUT_SECONDS)  # outlasts any one attempt
FIRST_WAIT_SECONDS: Final = 2
LONGEST_WAIT_SECONDS: Final = 15 * 60
# Each unanswered attempt may have reached the phone, and been paid for.
MOST_UNANSWERED: Final = 5

_OPEN = (State.INLINE, State.QUEUED, State.SENDING)
# Reports come in any order, so each may only follow an earlier stage.
_REPORTED: Final = {
    Verdict.SENT: (State.SENT, _OPEN),
    Verdict.FAILED: (State.FAILED, (*_OPEN, State.SENT)),
    Verdict.OPTED_OUT: (State.FAILED, (*_OPEN, State.SENT)),
    Verdict.DELIVERED: (State.DELIVERED, (*_OPEN, State.SENT, State.FAILED, State.CANCELLED)),
}


def claim(
    connection: sa.Connection, gateway: str, queues: Collection[str], now: dt.datetime, count: int
) -> list[Outgoing]:
    """Lease up to `count` due texts to `gateway`: one for each phone, so that they arrive in order."""
    claimed: dict[str, Outgoing] = {}
    for row in outbox.due(connection, queues, now, 4 * count, lock=True):
        if row.phone in claimed or len(claimed) == count:
            continue
        if instead := _instead_of_sending(connection, row, now):
            outbox.change(connection, [row.id], **instead)
            continue
        lease: dict[str, Any] = {
            "gateway": gateway,
            "state": State.SENDING.value,
            "attempts": row.attempts + 1,
            "due_at": now + LEASE,
        }
        outbox.change(connection, [row.id], **lease)
        claimed[row.phone] = dataclasses.replace(row, **lease)
    return list(claimed.values())


def record_attempt(connection: sa.Connection, row: Outgoing, result: Result, now: dt.datetime) -> None:
    if result.provider_id:
        outbox.change(connection, [row.id], provider_id=result.provider_id)
    if result.verdict in _REPORTED:
        record_report(connection, row, result, now)
        return
    if (
        result.verdict is Verdict.UNKNOWN
        and row.problem == result.problem
        and row.attempts >= MOST_UNANSWERED
    ):
        changes = _ended(State.FAILED, f"{result.problem} Given up, since it may have arrived each time.")
    else:
        wait = max(FIRST_WAIT_SECONDS * 2 ** min(row.attempts - 1, 20), result.pause_seconds or 0)
        due_at = now + dt.timedelta(seconds=min(wait, LONGEST_WAIT_SECONDS))
        changes = {"state": State.QUEUED.value, "due_at": due_at, "problem": result.problem}
    # Not if our lease ran out and another sender has it now.
    outbox.change(connection, [row.id], if_state=[State.SENDING], if_attempts=row.attempts, **changes)


def record_report(connection: sa.Connection, row: Outgoing, result: Result, now: dt.datetime) -> None:
    state, earlier = _REPORTED[result.verdict]
    changes = _ended(state, result.problem)
    if state is not State.FAILED:
        changes["sent_at"] = sa.func.coalesce(
            outbox.table.c.sent_at, sa.literal(now, outbox.table.c.sent_at.type)
        )
    moved = outbox.change(connection, [row.id], if_state=earlier, **changes)
    # A report that comes twice must not undo a START in between.
    if moved and result.verdict is Verdict.OPTED_OUT:
        set_opted_out(connection, row.phone, True, now)


def _instead_of_sending(connection: sa.Connection, row: Outgoing, now: dt.datetime) -> dict[str, Any] | None:
    if is_opted_out(connection, row.phone):
        return _ended(State.CANCELLED, "The person has opted out.")
    if now >= row.expires_at:
        return _ended(State.FAILED, f"Not sent within {LIFETIME.days} days. {row.problem or ''}".strip())
    if row.channel == "whatsapp" and not whatsapp_is_open(connection, row.phone, now):
        route = route_to(connection, row.phone, now)
        return route._asdict() if route else _ended(State.FAILED, NO_ROUTE)
    return None


def _ended(state: State, problem: str | None) -> dict[str, Any]:
    return {"state": state.value, "due_at": None, "problem": problem}
