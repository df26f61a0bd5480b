"""What becomes of a logbook page that waits for a person."""

from collections.abc import Sequence
from itertools import islice

from ingest.paper.pages import Hints, ReadPage, read_page
from ingest.paper.photos import ScannedPage, keep, stop_waiting
from ocr.pages import open_pages
from records.db import logbooks, photos
from records.db.database import Database
from records.db.sites import lock_site, site_by_id
from records.entry import Source
from records.errors import JualogError
from records.month import Month


def read_again(
    database: Database,
    waiting: logbooks.LogbookPage,
    source: Source,
    *,
    columns: Sequence[str] | None = None,
    month: Month | None = None,
    confirm: bool = False,
) -> ScannedPage:
    """It is recorded if a person confirms it, or has by now confirmed another page like it."""
    with database.read() as connection:
        content = photos.photo_content(connection, waiting.photo_id)
        site = site_by_id(connection, waiting.site_id)
    hints = Hints(
        site,
        month or Month.parse(waiting.month),
        lambda other: other.id == site.id,
        tuple(columns) if columns else None,
        confirm,
        always_ask=columns is not None and not confirm,
    )
    page = read_page(database, next(islice(open_pages(content), waiting.number, None)), hints)
    if page.logbook is None:
        raise JualogError(page.error or "This is no longer read as a logbook page.")
    overlay = page.result.overlay() if page.result else None
    with database.write() as connection:
        lock_site(connection, site.id)
        photo = photos.get_photo(connection, waiting.photo_id)
        if photo is None or logbooks.find_pages(connection, logbooks.pages.c.id == waiting.id) != [waiting]:
            raise JualogError("Someone else has just dealt with this page. Look at it again.")
        scanned = keep(connection, photo, page, waiting.number, overlay, source)
        if not page.logbook.is_waiting:
            stop_waiting(connection, photo.id)
        elif photo.problem in ReadPage.WAITING:
            photos.update_photo(connection, photo.id, problem=page.problem, error=page.error)
    return scanned
