"""Printing many sites' sheets into one PDF. Hundreds take minutes, so no request waits for it."""

import datetime as dt
import io
import logging
from collections.abc import Sequence
from typing import TYPE_CHECKING, Final

from jualog.installation import Installation
from jualog.jobs.queue import job
from records.db import print_runs
from records.db.database import StorageError
from records.db.leases import end_lease, renew_lease, take_lease
from records.db.sites import site_by_id
from records.errors import JualogError
from records.month import Month

if TYPE_CHECKING:
    from jualog.services import Services

log = logging.getLogger(__name__)

BATCH: Final = 20  # sites laid out at once, which bounds the memory
_LEASE: Final = "print sheets"  # one for all runs, so that printing never takes every worker from the photos
_LEASE_SPAN: Final = dt.timedelta(minutes=3)


@job(every_minutes=1, stuck_after_minutes=120)
def print_sheets(services: "Services") -> None:
    installation = services.installation
    with installation.database.read() as connection:
        if not print_runs.find_runs(connection):
            return
    with installation.database.write() as connection:
        print_runs.forget_old_runs(connection, installation.now())
        if (turn := take_lease(connection, _LEASE, installation.now(), _LEASE_SPAN)) is None:
            return
    while run := _next_or_finish(installation):
        try:
            if (content := _print(installation, run, turn)) is None:
                return
            outcome: dict[str, object] = {"state": "ready", "content": content}
        except StorageError:
            raise
        except Exception as error:
            log.exception("Print run %s failed", run.id)
            told = str(error) if isinstance(error, JualogError) else "The server's log has the details."
            outcome = {"state": "failed", "error": told}
        with installation.database.write() as connection:
            print_runs.update_run(connection, run.id, **outcome)


def _next_or_finish(installation: Installation) -> print_runs.PrintRun | None:
    with installation.database.write() as connection:
        if waiting := print_runs.find_runs(connection, print_runs.table.c.state == "waiting"):
            return min(waiting, key=lambda run: len(run.site_ids))
        end_lease(connection, _LEASE)
    return None


def _print(installation: Installation, run: print_runs.PrintRun, turn: int) -> bytes | None:
    """None if another worker has taken over."""
    from templates.sheet import blank_sheets_pdf

    parts = []
    for start in range(0, len(run.site_ids), BATCH):
        with installation.database.read() as connection:
            sites = [site_by_id(connection, site_id) for site_id in run.site_ids[start : start + BATCH]]
        parts.append(blank_sheets_pdf(sites, Month.parse(run.month), run.paper, run.kind))
        with installation.database.write() as connection:
            if not renew_lease(connection, _LEASE, turn, installation.now() + _LEASE_SPAN):
                return None
            print_runs.update_run(connection, run.id, printed=start + len(sites))
    return _joined(parts)


def _joined(parts: Sequence[bytes]) -> bytes:
    if len(parts) == 1:
        return parts[0]
    import pypdfium2

    from ocr.pages import PDFIUM_LOCK

    whole = io.BytesIO()
    with PDFIUM_LOCK, pypdfium2.PdfDocument.new() as document:
        for part in parts:
            with pypdfium2.PdfDocument(part) as pages:
                document.import_pages(pages)
        document.save(whole)
    return whole.getvalue()
