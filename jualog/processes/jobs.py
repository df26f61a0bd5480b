"""The jobs' process. At a lower priority it takes only the time that messages leave, and a photo that
brings it down costs no message.
"""

import logging
import os
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Final

from jualog.jobs.queue import SHUTDOWN_SECONDS
from jualog.processes.child import end_child, open_as_child, start_child
from jualog.services import Services
from jualog.settings import Settings

log = logging.getLogger(__name__)

NICENESS: Final = 10
WATCH_SECONDS: Final = 1.0
# A job that holds the write lock must not wait long for the interpreter behind one that computes.
SWITCH_SECONDS: Final = 0.0002


@contextmanager
def jobs_apart(settings: Settings) -> Iterator[None]:
    """The process is started again whenever it ends."""
    stopping = threading.Event()
    keeper = threading.Thread(target=_keep_running, args=[settings, stopping], name="jobs", daemon=True)
    keeper.start()
    try:
        yield
    finally:
        stopping.set()
        keeper.join()


def _keep_running(settings: Settings, stopping: threading.Event) -> None:
    while not stopping.is_set():
        try:
            child = start_child(__name__, settings)
        except OSError as error:
            log.error("The jobs' process could not be started: %s", error)
            stopping.wait(WATCH_SECONDS)
            continue
        while not stopping.wait(WATCH_SECONDS):
            if child.poll() is not None:
                log.error("The jobs' process ended with status %d, and is started again", child.returncode)
                break
        end_child(child, SHUTDOWN_SECONDS + 5)


def _work() -> None:
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())  # nobody reads the pipe
    if hasattr(os, "nice"):
        os.nice(NICENESS)
    sys.setswitchinterval(SWITCH_SECONDS)
    jobs = Services(open_as_child()).jobs  # the server does the sending
    jobs.start()
    sys.stdin.buffer.read()
    jobs.stop()


if __name__ == "__main__":
    _work()
