"""Replies that leave in the answer to the gateway's own request."""

import datetime as dt
import logging
import threading
import time
from collections.abc import Callable
from typing import Any, Final

from messaging.outbox import INLINE_WAIT
from records.db import outbox
from records.db.database import Database, StorageError
from records.db.outbox import Outgoing, State
from records.message import Message

log = logging.getLogger(__name__)

BATCH_SECONDS: Final = 0.25
SETTLING: Final = dt.timedelta(seconds=2 * BATCH_SECONDS)
_NOT_LEFT = (State.INLINE, State.QUEUED)


class InlineReplies:
    """Notes which replies were handed over, in batches: a second write for each would halve our speed.

    A crash loses one batch of notes at most, and those replies are then sent twice rather than never.
    """

    def __init__(self, database: Database, now: Callable[[], dt.datetime]) -> None:
        self._database = database
        self._now = now
        self._unsaved: set[int] = set()
        self._lock = threading.Lock()
        self._stopping = threading.Event()
        self._thread = threading.Thread(target=self._run, name="inline-replies", daemon=True)

    def start(self) -> None:
        self._thread.start()

    def stop(self) -> None:
        self._stopping.set()
        if self._thread.is_alive():
            self._thread.join()
        self.save()

    def handed_over(self, outgoing_id: int) -> None:
        with self._lock:
            self._unsaved.add(outgoing_id)

    def owed(self, message: Message) -> Outgoing | None:
        """The reply to a message delivered again, if it never left. The sender then leaves it a while."""
        row = self._not_left(message)
        if row and self._now() - row.created_at < SETTLING:
            # The first answer may be on its way, or in another process's batch.
            time.sleep(SETTLING.total_seconds())
            row = self._not_left(message)
        if row is None:
            return None
        with self._database.write() as connection:
            held: dict[str, Any] = {"state": State.INLINE.value, "due_at": self._now() + INLINE_WAIT}
            return row if outbox.change(connection, [row.id], if_state=_NOT_LEFT, **held) else None

    def save(self) -> None:
        with self._lock:
            batch = list(self._unsaved)[:10_000]
        if not batch:
            return
        sent: dict[str, Any] = {"state": State.SENT.value, "due_at": None, "problem": None}
        try:
            with self._database.write() as connection:
                outbox.change(connection, batch, if_state=_NOT_LEFT, sent_at=self._now(), **sent)
        except StorageError as error:
            log.error("%d replies are not yet marked as sent: %s", len(batch), error)
            return
        with self._lock:
            self._unsaved.difference_update(batch)

    def _not_left(self, message: Message) -> Outgoing | None:
        with self._lock:
            handed = set(self._unsaved)  # before the read, or a batch saved in between would be missed
        with self._database.read() as connection:
            replies = outbox.replies_to(connection, [message.id])
        return next((row for row in replies if row.state in _NOT_LEFT and row.id not in handed), None)

    def _run(self) -> None:
        while not self._stopping.wait(BATCH_SECONDS):
            self.save()
