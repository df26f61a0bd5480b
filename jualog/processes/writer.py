"""The process that handles texts and USSD screens on SQLite.

Only one can be handled at a time there, so that work gets a core to itself: it waits neither for the
parsing of HTTP nor for a page that the console is printing.
"""

import gc
import logging
import os
import pickle
import sys
import traceback
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from typing import Final

from jualog.installation import Installation
from jualog.processes.child import Child, end_child, open_as_child, start_child, tell
from jualog.settings import Settings
from records.db.database import LOCK_WAIT_SECONDS, Database, StorageError
from records.db.group_commit import Done, Work

log = logging.getLogger(__name__)

CACHE_KILOBYTES: Final = 16_000
COLLECT_AFTER: Final = 20_000  # new objects; each message makes hundreds, and frees them itself


class Writer:
    """One thread at a time may call it. A process that has ended is replaced."""

    def __init__(self, settings: Settings) -> None:
        self._settings = settings
        self.child: Child = start_child(__name__, settings)

    def commit(self, group: Sequence[Work]) -> Sequence[Done]:
        try:
            if self.child.poll() is not None:
                log.error("The writer ended with status %d, and is started again", self.child.returncode)
                self.stop()
                self.child = start_child(__name__, self._settings)
            tell(self.child, group)
            assert self.child.stdout
            answer: Sequence[Done] | Exception = pickle.load(self.child.stdout)
        except (OSError, EOFError, pickle.UnpicklingError) as error:
            # It may have committed first. The gateway delivers again, and a second delivery is known.
            self.child.kill()
            self.child.wait()
            raise StorageError("The process that writes has ended.") from error
        if isinstance(answer, Exception):
            raise answer
        return answer

    def stop(self) -> None:
        end_child(self.child, LOCK_WAIT_SECONDS + 2)


@contextmanager
def writer_apart(installation: Installation) -> Iterator[Writer]:
    writer = Writer(installation.settings)
    try:
        with installation.database.committing_by(writer.commit):
            yield writer
    finally:
        writer.stop()


def _answer(database: Database, group: Sequence[Work]) -> Sequence[Done] | BaseException:
    try:
        return [
            Done(error=_portable(error)) if error else Done(result)
            for result, error in database.commit_group(group)
        ]
    except Exception as error:
        return _portable(error)


def _portable(error: BaseException) -> BaseException:
    """A copy that survives pickling, with the traceback as a note."""
    try:
        copy: BaseException = pickle.loads(pickle.dumps(error))
    except Exception:
        copy = RuntimeError(f"{type(error).__name__}: {error}")
    copy.add_note("".join(traceback.format_exception(error)))
    return copy


def _work() -> None:
    answers = os.fdopen(os.dup(sys.stdout.fileno()), "wb")
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())  # a stray print must not pass for an answer
    database = open_as_child().database
    with database.read() as connection:  # the only one in this process
        connection.exec_driver_sql(f"PRAGMA cache_size = -{CACHE_KILOBYTES}")
        connection.exec_driver_sql("PRAGMA temp_store = MEMORY")  # for the savepoints' journal
    import ingest.inbox  # so that the first message does not wait for them
    import ingest.ussd.session  # noqa: F401

    gc.freeze()  # the code's own objects need not be searched for garbage
    gc.set_threshold(COLLECT_AFTER)
    with suppress(EOFError, BrokenPipeError), answers:
        while True:
            answers.write(pickle.dumps(_answer(database, pickle.load(sys.stdin.buffer))))
            answers.flush()


if __name__ == "__main__":
    _work()
