"""Clearing the files that were previewed and never imported."""

from typing import TYPE_CHECKING

from jualog.jobs.queue import job
from records.db.pending_files import forget_old_files

if TYPE_CHECKING:
    from jualog.services import Services


@job(every_minutes=60)
def clear_pending_files(services: "Services") -> None:
    with services.installation.database.write() as connection:
        forget_old_files(connection, services.installation.now())
