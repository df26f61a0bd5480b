"""Once one of a site's logbook pages is confirmed, those that waited beside it are read again."""

import logging
from typing import TYPE_CHECKING

from jualog.jobs.queue import job
from records.db import logbooks
from records.db.database import StorageError
from records.entry import Source
from records.errors import JualogError

if TYPE_CHECKING:
    from jualog.services import Services

log = logging.getLogger(__name__)


@job()
def read_waiting_logbook_pages(services: "Services", site_id: int, author: str) -> None:
    """If this job is lost, the pages stay on the console's list."""
    from ingest.paper.confirming import read_again  # brings OpenCV and the models with it

    database = services.installation.database
    with database.read() as connection:
        waiting = logbooks.find_pages(connection, logbooks.IS_WAITING, logbooks.pages.c.site_id == site_id)
    for page in waiting:
        try:
            read_again(database, page, Source("photo", services.installation.now(), author=author))
        except StorageError:
            raise
        except JualogError as error:
            log.info("Logbook page %d: %s", page.id, error)
