"""The job queue, on Huey. The database stays the truth: a job may be lost or run twice without harm.

Periodic jobs do not pass through the queue, so reminders wait neither behind photos nor for Redis.
"""

import importlib
import logging
import pkgutil
import sqlite3
import threading
import time
from collections.abc import Callable
from functools import cache, partial
from pathlib import Path
from typing import TYPE_CHECKING, Final, NamedTuple, TypeVar

import huey

from jualog.settings import Settings
from records.db.database import StorageError
from records.db.job_runs import note_run
from records.errors import JualogError

if TYPE_CHECKING:
    from jualog.services import Services

log = logging.getLogger(__name__)

USUAL_THREADS: Final = 2
MOST_THREADS: Final = 16
POLL_SECONDS: Final = 0.2
REDIS_WAIT_SECONDS: Final = 1  # a hook waits for it
SHUTDOWN_SECONDS: Final = 10  # a job cut short is begun again when its lease ends

Function = Callable[..., None]
Job = TypeVar("Job", bound=Function)


class Rhythm(NamedTuple):
    every_minutes: int
    stuck_after_minutes: int


_JOBS: dict[Function, Rhythm | None] = {}


def job(*, every_minutes: int | None = None, stuck_after_minutes: int = 15) -> Callable[[Job], Job]:
    """A job takes `Services` first. A periodic one takes no more; every worker runs it, first on start."""

    def register(function: Job) -> Job:
        _JOBS[function] = Rhythm(every_minutes, stuck_after_minutes) if every_minutes else None
        return function

    return register


@cache
def all_jobs() -> dict[Function, Rhythm | None]:
    for module in pkgutil.iter_modules([str(Path(__file__).parent)]):
        importlib.import_module(f"{__package__}.{module.name}")
    return _JOBS


class JobQueue:
    """With no threads it only adds jobs, for other processes to run."""

    def __init__(self, services: "Services", threads: int) -> None:
        self._services = services
        self._thread_count = threads
        self._huey = open_huey(services.installation.settings)
        self._tasks = {function: self._task(function) for function in all_jobs()}
        self._own: dict[tuple[Function, tuple[int | str, ...]], None] = {}  # a set that keeps its order
        self._lock = threading.Lock()
        self._is_reachable = True
        self._stopping = threading.Event()
        self._threads: list[threading.Thread] = []

    def add(self, function: Function, *arguments: int | str) -> None:
        """Never raises. Without the queue we do the work ourselves, or a worker's sweep finds it."""
        try:
            self._tasks[function](*arguments)
        except Exception as error:
            self._note_reach(error)
            if self._thread_count:
                with self._lock:
                    self._own[function, arguments] = None

    def add_periodic(self) -> None:
        for function, rhythm in all_jobs().items():
            if rhythm:
                self.add(function)

    def run_waiting(self) -> None:
        """Work through the queue in this thread."""
        while self._run_next():
            pass

    def start(self) -> None:
        if not self._thread_count:
            return
        loops: dict[str, Callable[[], None]] = {f"job-{n}": self._work for n in range(self._thread_count)}
        for function, rhythm in all_jobs().items():
            if rhythm:
                loops[function.__name__] = partial(self._repeat, function, 60 * rhythm.every_minutes)
        self._threads = [
            threading.Thread(target=loop, name=name, daemon=True) for name, loop in loops.items()
        ]
        for thread in self._threads:
            thread.start()

    def stop(self) -> None:
        self._stopping.set()
        deadline = time.monotonic() + SHUTDOWN_SECONDS
        for thread in self._threads:
            thread.join(max(0, deadline - time.monotonic()))
        self._huey.storage.close()

    def _work(self) -> None:
        while not self._stopping.is_set():
            if not self._run_next():
                self._stopping.wait(POLL_SECONDS)

    def _repeat(self, function: Function, seconds: int) -> None:
        while not self._stopping.is_set():
            began = time.monotonic()
            self._run(function)
            self._stopping.wait(max(1, began + seconds - time.monotonic()))

    def _run_next(self) -> bool:
        with self._lock:
            if own := next(iter(self._own), None):
                del self._own[own]
        if own:
            self._run(own[0], *own[1])
            return True
        try:
            task = self._huey.dequeue() if self._huey.pending_count() else None
        except Exception as error:
            self._note_reach(error)
            return False
        self._note_reach(None)
        if task:
            self._huey.execute(task)
        return task is not None

    def _task(self, function: Function) -> Callable[..., object]:
        def run(*arguments: int | str) -> None:
            self._run(function, *arguments)

        task: Callable[..., object] = self._huey.task(name=function.__name__)(run)
        return task

    def _run(self, function: Function, *arguments: int | str) -> None:
        installation = self._services.installation
        try:
            function(self._services, *arguments)
            if _JOBS[function]:
                with installation.database.write() as connection:
                    note_run(connection, function.__name__, installation.now())
        except StorageError as error:
            log.error("The job %s stopped: %s", function.__name__, error)
        except Exception:
            log.exception("The job %s failed", function.__name__)
        self._services.sender.wake()

    def _note_reach(self, error: Exception | None) -> None:
        """One line when the queue goes, and one when it is back."""
        with self._lock:
            was_reachable, self._is_reachable = self._is_reachable, error is None
        if error and was_reachable:
            log.error("The job queue cannot be used, so photos may wait a minute longer: %s", error)
        elif not error and not was_reachable:
            log.info("The job queue is back")


def open_huey(settings: Settings) -> huey.Huey:
    if url := settings.get("REDIS_URL"):
        try:
            from redis import ConnectionPool

            waits = {"socket_timeout": REDIS_WAIT_SECONDS, "socket_connect_timeout": REDIS_WAIT_SECONDS}
            pool = ConnectionPool.from_url(url, **waits)
        except ImportError as error:
            raise JualogError("Redis needs the `cluster` extra: pip install '.[cluster]'.") from error
        except ValueError:
            raise JualogError("JUALOG_REDIS_URL is not one like redis://host:6379/0.") from None
        return huey.RedisHuey("jualog", results=False, blocking=False, connection_pool=pool)
    path = settings.home / "jobs.sqlite3"
    try:
        return huey.SqliteHuey("jualog", results=False, filename=str(path))
    except sqlite3.Error as error:
        raise JualogError(f"{path} cannot be used ({error}). It is safe to delete it.") from error
