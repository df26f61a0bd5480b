"""The job queue, on Huey. The database stays the truth: a job may be lost or run twice without harm."""

import importlib
import logging
import pkgutil
import sqlite3
from collections.abc import Callable
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any, Final, TypeVar

import huey
from huey.consumer import Consumer

from jualog.settings import Settings
from records.errors import JualogError

if TYPE_CHECKING:
    from jualog.services import Services

log = logging.getLogger(__name__)

WORKER_THREADS: Final = 2
SHUTDOWN_SECONDS: Final = 10  # a job cut short is begun again when its lease ends

Job = TypeVar("Job", bound=Callable[..., None])
_JOBS: dict[Callable[..., None], int | None] = {}


def job(*, every_minutes: int | None = None) -> Callable[[Job], Job]:
    """A job takes `Services` first. A periodic one takes no more; every process queues it, first on start."""

    def register(function: Job) -> Job:
        _JOBS[function] = every_minutes
        return function

    return register


class JobQueue:
    def __init__(self, services: "Services") -> None:
        for module in pkgutil.iter_modules([str(Path(__file__).parent)]):
            importlib.import_module(f"{__package__}.{module.name}")
        self._services = services
        self._huey = _open_huey(services.installation.settings)
        self._tasks = {function: self._task(function, minutes) for function, minutes in _JOBS.items()}

    def add(self, function: Callable[..., None], *arguments: int | str) -> None:
        """Never raises: the work is already in the database, where a sweep will find it."""
        try:
            self._tasks[function](*arguments)
        except Exception as error:
            log.error("The job %s could not be queued: %s", function.__name__, error)

    def add_periodic(self) -> None:
        for function, minutes in _JOBS.items():
            if minutes:
                self.add(function)

    def run_waiting(self) -> None:
        """Work through the queue in this thread."""
        while self._huey.pending_count() and (task := self._huey.dequeue()):
            self._huey.execute(task)

    def start(self) -> None:
        self.add_periodic()
        self._consumer.start()

    def stop(self) -> None:
        if self._consumer.scheduler.is_alive():
            self._consumer.stop(graceful=True)
        self._huey.storage.close()

    @cached_property
    def _consumer(self) -> Consumer:
        return _GuestConsumer(self._huey, WORKER_THREADS, max_delay=0.25, shutdown_timeout=SHUTDOWN_SECONDS)

    def _task(self, function: Callable[..., None], minutes: int | None) -> Any:
        def run(*arguments: int | str) -> None:
            try:
                function(self._services, *arguments)
            finally:
                self._services.sender.wake()

        if minutes is None:
            return self._huey.task(name=function.__name__)(run)
        return self._huey.periodic_task(
            lambda time: time.timestamp() // 60 % minutes == 0, name=function.__name__
        )(run)


class _GuestConsumer(Consumer):
    def _set_signal_handlers(self) -> None:
        """Signals belong to the process that we run in."""


def _open_huey(settings: Settings) -> huey.Huey:
    if url := settings.get("REDIS_URL"):
        try:
            return huey.RedisHuey("jualog", results=False, url=url)
        except ValueError:
            raise JualogError("JUALOG_REDIS_URL is not one like redis://host:6379/0.") from None
        except huey.exceptions.ConfigurationError as error:
            raise JualogError("Redis needs the `cluster` extra: pip install '.[cluster]'.") from error
    path = settings.home / "jobs.sqlite3"
    try:
        return huey.SqliteHuey("jualog", results=False, filename=str(path))
    except sqlite3.Error as error:
        raise JualogError(f"{path} cannot be used ({error}). It is safe to delete it.") from error
