"""Drawing the pages of uploaded loggers' files. A year of minutes takes seconds, so no request waits."""

import datetime as dt
import logging
from typing import TYPE_CHECKING, Any, Final

from ingest.logger.options import LoggerOptions
from ingest.tables.table import FileQuestion
from jualog.installation import Installation
from jualog.jobs.queue import job
from messaging.language import language
from records.db import logger_files
from records.db.database import StorageError
from records.db.leases import end_lease, renew_lease, take_lease
from records.db.logger_files import LoggerFile
from records.db.sites import site_by_id
from records.entry import Source
from records.errors import JualogError

if TYPE_CHECKING:
    from jualog.services import Services

log = logging.getLogger(__name__)

MOST_TRIES: Final = 3  # a file that takes its worker down must not do so for ever
_LEASE: Final = "logger files"  # one for all files, which bounds the memory
_LEASE_SPAN: Final = dt.timedelta(minutes=5)


@job(every_minutes=1, stuck_after_minutes=120)
def draw_logger_files(services: "Services") -> None:
    installation = services.installation
    with installation.database.read() as connection:
        if not logger_files.find_files(connection):
            return
    with installation.database.write() as connection:
        logger_files.forget_old_files(connection, installation.now())
        if (turn := take_lease(connection, _LEASE, installation.now(), _LEASE_SPAN)) is None:
            return
    while file := _next_or_finish(installation, turn):
        outcome: dict[str, Any]
        try:
            _draw(installation, file)
            continue
        except StorageError:
            raise
        except FileQuestion as asked:
            state = "asking"
            outcome = {"question": asked.question, "option": asked.option, "choices": asked.choices}
        except JualogError as error:
            state, outcome = "failed", {"error": str(error)}
        except Exception:
            log.exception("Logger file %s failed", file.id)
            state, outcome = "failed", {"error": "The server's log has the details."}
        with installation.database.write() as connection:
            logger_files.update_file(connection, file.id, state=state, outcome=outcome)


def _next_or_finish(installation: Installation, turn: int) -> LoggerFile | None:
    with installation.database.write() as connection:
        if not renew_lease(connection, _LEASE, turn, installation.now() + _LEASE_SPAN):
            return None
        if waiting := logger_files.find_files(connection, logger_files.table.c.state == "waiting"):
            logger_files.update_file(connection, waiting[0].id, tries=waiting[0].tries + 1)
            return waiting[0]
        end_lease(connection, _LEASE)
    return None


def _draw(installation: Installation, file: LoggerFile) -> None:
    from ingest.logger.filling import fill_readings
    from jualog.logger_pages import logger_pages

    if file.tries >= MOST_TRIES:
        raise JualogError("The server stopped each time that it tried. Split the file.")
    with installation.database.read() as connection:
        site = site_by_id(connection, file.site_id)
        data = logger_files.file_bytes(connection, file.id, "content")
    wishes = file.wishes
    options = LoggerOptions(wishes["columns"], wishes.get("date_order"), wishes.get("decimal_mark"))
    pages = logger_pages(data, file.name, site, options, paper=wishes["paper"])
    pdf, summary = pages.pdf(), [(title, lines) for title, lines in pages.summary(language("en"))]
    with installation.database.write() as connection:
        if wishes["record"]:
            source = Source("import", installation.now(), author=f"{file.author} ({file.name})")
            summary.insert(0, ("Daily readings", fill_readings(connection, site, pages.log, source).lines()))
        logger_files.update_file(connection, file.id, state="ready", outcome={"summary": summary}, pdf=pdf)
