"""Small transactions that wait for SQLite together share one commit, and so one wait for the disk."""

import threading
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import sqlalchemy as sa

from records.db.prepared import Prepared

Work = Callable[[sa.Connection], Any]

_SAVEPOINT, _UNDO, _RELEASE = (
    Prepared(sa.text(f"{verb} member")) for verb in ("SAVEPOINT", "ROLLBACK TO", "RELEASE")
)


class Done(NamedTuple):
    result: Any = None
    error: BaseException | None = None


# Runs a group in one transaction and commits it. If it raises, that is everybody's error.
Committer = Callable[[Sequence[Work]], Sequence[Done]]


@dataclass
class _Member:
    work: Work
    done: Done | None = None
    called: threading.Event = field(default_factory=threading.Event)  # because it is done, or is to lead


class GroupCommit:
    """The first thread to come leads: it commits the work of all who wait, then hands the lead on."""

    def __init__(self, committer: Committer) -> None:
        self._committer = committer
        self._waiting: list[_Member] = []
        self._is_led = False
        self._lock = threading.Lock()

    def run(self, work: Work) -> Any:
        member = _Member(work)
        with self._lock:
            self._waiting.append(member)
            must_wait, self._is_led = self._is_led, True
        if must_wait:
            member.called.wait()
        if member.done is None:
            self._lead()
        assert member.done is not None
        if member.done.error:
            raise member.done.error
        return member.done.result

    def _lead(self) -> None:
        group = self._take_waiting()
        try:
            outcomes = self._committer([member.work for member in group])
        except BaseException as error:
            group += self._take_waiting()  # or each would sit through a time-out of its own after ours
            outcomes = [Done(error=error)] * len(group)
        with self._lock:
            self._is_led = bool(self._waiting)
            if self._waiting:
                self._waiting[0].called.set()
        for member, done in zip(group, outcomes, strict=True):
            member.done = done
            member.called.set()

    def _take_waiting(self) -> list[_Member]:
        with self._lock:
            taken, self._waiting = self._waiting, []
        return taken


def attempt(connection: sa.Connection, work: Work) -> Done:
    """Work that fails is undone alone."""
    _SAVEPOINT.run(connection, {})
    try:
        done = Done(work(connection))
    except Exception as error:
        driver: Any = connection.connection.dbapi_connection
        if not driver.in_transaction:  # on a full disk SQLite may have undone everybody's work
            raise
        done = Done(error=error)
        _UNDO.run(connection, {})
    _RELEASE.run(connection, {})
    return done
