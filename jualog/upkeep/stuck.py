"""Work that should have been done by now. A few indexed look-ups, so a monitor may ask often."""

import datetime as dt
from collections.abc import Iterable
from typing import Final

import sqlalchemy as sa

from jualog.jobs.queue import all_jobs
from messaging.outbox_routes import DEFAULT_GATEWAY
from messaging.sending import Gateway
from records.db import leases, messages, outbox, photo_orders, photos
from records.db.job_runs import last_runs
from records.message import Outcome

PATIENCE: Final = dt.timedelta(minutes=15)
FAILING_ATTEMPTS: Final = 10  # the waits between them add up to 17 minutes
_TEXTS_LOOKED_AT: Final = 1000


def queues_of(gateway: Gateway, default: str) -> list[str]:
    return [gateway.name, DEFAULT_GATEWAY] if gateway.name == default else [gateway.name]


def stuck_gateways(
    connection: sa.Connection, gateways: Iterable[Gateway], default: str, now: dt.datetime
) -> list[str]:
    """One that is not set up is not stuck: its texts wait on purpose."""
    stuck = []
    for gateway in gateways:
        if not gateway.cannot_send():
            queues = queues_of(gateway, default)
            waiting = sa.select(outbox.table.c.attempts).where(outbox.unfinished(gateway.name))
            attempts = waiting.limit(_TEXTS_LOOKED_AT).subquery().c.attempts
            is_failing = (connection.scalar(sa.select(sa.func.max(attempts))) or 0) >= FAILING_ATTEMPTS
            if is_failing or outbox.due(connection, queues, now - PATIENCE, 1):
                stuck.append(gateway.name)
    return stuck


def photos_are_stuck(connection: sa.Connection, now: dt.datetime) -> bool:
    sent, photo, lease = messages.table.c, photos.table.c, leases.table.c
    by_message = sa.exists().where(sent.outcome == Outcome.WAITING.value, sent.received_at < now - PATIENCE)
    uploaded = sa.exists().where(
        photo.state == "waiting",
        photo.received_at < now - PATIENCE,
        photo.id == photo_orders.table.c.photo_id,
    )
    # A hundred uploaded PDFs take their time, and an old photo may be read again.
    being_read = sa.exists().where(lease.name.startswith("uploaded photo "), lease.held_until > now)
    return bool(connection.scalar(sa.select(by_message | (uploaded & ~being_read))))


def stuck_jobs(connection: sa.Connection, running_since: dt.datetime, now: dt.datetime) -> list[str]:
    """The periodic ones that no process has finished for too long."""
    finished = last_runs(connection)
    return sorted(
        function.__name__
        for function, rhythm in all_jobs().items()
        if rhythm
        and now - max(running_since, finished.get(function.__name__, running_since))
        > dt.timedelta(minutes=rhythm.every_minutes + rhythm.stuck_after_minutes)
    )
