"""The loop that empties the outbox. Each gateway has its own lane, so a slow one holds up no other."""

import datetime as dt
import logging
import threading
import time
from collections.abc import Callable, Iterable
from concurrent.futures import FIRST_COMPLETED, ThreadPoolExecutor, wait
from typing import Final

from messaging.outbox_progress import LONGEST_WAIT_SECONDS, claim, record_attempt
from messaging.outbox_routes import DEFAULT_GATEWAY
from messaging.sending import Gateway, Result, Verdict
from records.db import outbox
from records.db.database import Database, StorageError
from records.db.outbox import Outgoing

log = logging.getLogger(__name__)

AT_ONCE: Final = 8  # requests to one gateway
POLL_SECONDS: Final = 0.5  # finds retries, and what other processes have queued
USUAL_PAUSE_SECONDS: Final = 2.0
USUAL_RATE: Final = 20.0


class Sender:
    """Any number may run on one database. A text leaves again only if a crash or a timeout hid its fate."""

    def __init__(
        self,
        database: Database,
        gateways: Iterable[Gateway],
        now: Callable[[], dt.datetime],
        *,
        default: str | None = None,
        per_second: float = USUAL_RATE,
    ) -> None:
        self._lanes = {
            gateway.name: _Lane(database, gateway, now, per_second, is_default=gateway.name == default)
            for gateway in gateways
        }
        self._stopping = threading.Event()
        self._threads: list[threading.Thread] = []

    def start(self) -> None:
        for name, lane in self._lanes.items():
            thread = threading.Thread(
                target=lane.run, args=[self._stopping], name=f"send-{name}", daemon=True
            )
            thread.start()
            self._threads.append(thread)

    def wake(self, gateway: str | None = None) -> None:
        """Call after committing a text, so that it leaves without waiting for the next look."""
        for name, lane in self._lanes.items():
            if gateway in (None, name):
                lane.woken.set()

    def stop(self) -> None:
        """Wait for the attempts under way, so that they are not made again at the next start."""
        self._stopping.set()
        self.wake()
        for thread in self._threads:
            thread.join()

    def send_due(self) -> int:
        """Try what is due now, without the loop and its pacing. Returns the number of attempts."""
        attempts = 0
        with ThreadPoolExecutor(AT_ONCE) as pool:
            while rounds := [done for lane in self._lanes.values() if (done := lane.round(pool)) is not None]:
                attempts += sum(map(len, rounds))
        return attempts


class _Lane:
    def __init__(
        self,
        database: Database,
        gateway: Gateway,
        now: Callable[[], dt.datetime],
        per_second: float,
        *,
        is_default: bool,
    ) -> None:
        self._database = database
        self._gateway = gateway
        self._now = now
        self._per_second = per_second
        self._queues = [gateway.name, DEFAULT_GATEWAY] if is_default else [gateway.name]
        self.woken = threading.Event()

    def run(self, stopping: threading.Event) -> None:
        with ThreadPoolExecutor(AT_ONCE, f"send-{self._gateway.name}") as pool:
            while not stopping.is_set():
                self.woken.clear()
                began = time.monotonic()
                try:
                    results = self.round(pool)
                except Exception as error:
                    # What was claimed comes back when its lease ends.
                    unexpected = not isinstance(error, StorageError)
                    log.error("Sending by %s: %s", self._gateway.name, error, exc_info=unexpected)
                    stopping.wait(USUAL_PAUSE_SECONDS)
                    continue
                if results is None:
                    self.woken.wait(POLL_SECONDS)
                else:
                    pacing = len(results) / self._per_second - (time.monotonic() - began)
                    stopping.wait(max(0, pacing, *map(_pause_asked, results)))

    def round(self, pool: ThreadPoolExecutor) -> list[Result] | None:
        """Try the next few texts. None if there was nothing to do."""
        if problem := self._gateway.cannot_send():
            self._explain(problem)
            return None
        with self._database.read() as connection:  # an idle lane never takes the write lock
            if not outbox.due(connection, self._queues, self._now(), 1):
                return None
        count = max(1, min(AT_ONCE, int(self._per_second)))
        with self._database.write() as connection:
            rows = claim(connection, self._gateway.name, self._queues, self._now(), count)
        attempts = {pool.submit(self._attempt, row): row for row in rows}
        running = set(attempts)
        while running:
            finished, running = wait(running, return_when=FIRST_COMPLETED)
            with self._database.write() as connection:
                for attempt in finished:
                    record_attempt(connection, attempts[attempt], attempt.result(), self._now())
        return [attempt.result() for attempt in attempts]

    def _attempt(self, row: Outgoing) -> Result:
        try:
            result = self._gateway.send(row)
        except Exception as error:
            log.exception("Text %d: the %s adapter failed", row.id, self._gateway.name)
            return Result(Verdict.UNKNOWN, f"Our own fault ({type(error).__name__}); see the log.")
        if result.problem:
            log.warning("Text %d, attempt %d: %s", row.id, row.attempts, result.problem)
        else:
            log.info("Text %d by %s: sent", row.id, self._gateway.name)
        return result

    def _explain(self, problem: str) -> None:
        for queue in self._queues:
            with self._database.read() as connection:
                ids = outbox.unexplained(connection, queue, problem, self._now())
            if ids:
                with self._database.write() as connection:
                    outbox.explain_waiting(connection, ids, problem)
                log.warning("%d more in the outbox must wait. %s", len(ids), problem)


def _pause_asked(result: Result) -> float:
    if result.verdict is not Verdict.SLOW_DOWN:
        return 0
    return min(result.pause_seconds or USUAL_PAUSE_SECONDS, LONGEST_WAIT_SECONDS)
