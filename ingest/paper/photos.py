"""A whole photo, from a command, an upload or a message."""

import datetime as dt
from collections.abc import Sequence
from dataclasses import dataclass, replace

import sqlalchemy as sa

from ingest.paper.checklists import keep_checklist
from ingest.paper.keeping import CHANNEL, KeptPage, PageValue, keep_page
from ingest.paper.logbooks import ReadLogbook
from ingest.paper.pages import Hints, ReadPage, read_pages
from messaging.sheet_replies import TickedChecklist
from records.db import logbooks, photos
from records.db.database import Database
from records.entry import Source


@dataclass(frozen=True, slots=True)
class ScannedPage:
    read: ReadPage
    kept: KeptPage | None = None
    foreseen: KeptPage | None = None  # what confirming a logbook page would keep
    checklist: TickedChecklist | None = None

    @property
    def values(self) -> list[PageValue]:
        if page := self.kept or self.foreseen:
            return page.values
        cells = self.read.result.values if self.read.result else ()
        return [PageValue(cell.day, cell.field, cell.value, cell.sure) for cell in cells]


def preview(database: Database, content: bytes, hints: Hints, now: dt.datetime) -> list[ScannedPage]:
    """What `scan` would do. Nothing is written."""
    pages = list(read_pages(database, content, hints))
    with database.read() as connection:
        return [_keep(connection, page, Source(CHANNEL, now), None) for page in pages]


def scan(database: Database, photo: photos.Photo, hints: Hints, now: dt.datetime) -> list[ScannedPage]:
    """Read a stored photo and record its values. A page at a time, so that each has the last as history."""
    with database.read() as connection:
        content = photos.photo_content(connection, photo.id)
    source = Source(CHANNEL, now, author=photo.author or photo.name)
    scanned: list[ScannedPage] = []
    for page in read_pages(database, content, hints):
        overlay = page.result.overlay() if page.site and page.result else None
        with database.write() as connection:
            scanned.append(keep(connection, photo, page, len(scanned), overlay, source))
    with database.write() as connection:
        close(connection, photo, [each.read for each in scanned])
    return scanned


def keep(
    connection: sa.Connection,
    photo: photos.Photo,
    page: ReadPage,
    number: int,
    overlay: bytes | None,
    source: Source,
) -> ScannedPage:
    """Record one page of a photo; `number` counts the pages of a PDF from 0."""
    if page.logbook and page.logbook.is_waiting:
        _note_logbook(connection, photo, page.logbook, number, None, overlay, source)
        return _keep(connection, page, source, None)
    if not (page.site and page.result and overlay):
        return ScannedPage(page)
    code = page.result.code
    page_id = photos.store_page(
        connection, photo.id, number, page.site.id, str(code.month), overlay, code.kind
    )
    if page.logbook:
        _note_logbook(connection, photo, page.logbook, number, page_id, None, source)
    return _keep(connection, page, source, page_id)


def stop_waiting(connection: sa.Connection, photo_id: int) -> None:
    """Call when one of a photo's logbook pages has been recorded or dropped."""
    photo = photos.get_photo(connection, photo_id)
    others = logbooks.find_pages(connection, logbooks.IS_WAITING, logbooks.pages.c.photo_id == photo_id)
    if photo and photo.problem in ReadPage.WAITING and not others:
        photos.update_photo(connection, photo_id, state="read", problem=None, error=None)


def _note_logbook(
    connection: sa.Connection,
    photo: photos.Photo,
    read: ReadLogbook,
    number: int,
    page_id: int | None,
    overlay: bytes | None,
    source: Source,
) -> None:
    page = replace(read.page, photo_id=photo.id, number=number, page_id=page_id)
    for copy in logbooks.waiting_copies(connection, photo, number, page.site_id):
        logbooks.remove_page(connection, copy.id)
        stop_waiting(connection, copy.photo_id)
    logbooks.store_page(connection, page, overlay or read.picture)
    if read.is_new_layout and not read.is_waiting:
        logbooks.remember_layout(connection, page.site_id, page.columns, page.edges, source.at, source.author)


def close(connection: sa.Connection, photo: photos.Photo, pages: Sequence[ReadPage]) -> None:
    """Note on the photo how reading it went."""
    failed = next((page for page in pages if page.problem), None)
    site = next((page.site for page in pages if page.site), None)
    photos.update_photo(
        connection,
        photo.id,
        state="unreadable" if all(page.problem for page in pages) else "read",
        problem=failed and failed.problem,
        error=failed and failed.error,
        site_id=site.id if site else photo.site_id,
    )


def _keep(connection: sa.Connection, page: ReadPage, source: Source, page_id: int | None) -> ScannedPage:
    if page.site and page.result and page.result.checks:
        return ScannedPage(
            page, checklist=keep_checklist(connection, page.site, page.result, source, page_id)
        )
    if page.site and page.result:
        kept = keep_page(connection, page.site, page.result, source, page_id)
        is_waiting = page.logbook is not None and page.logbook.is_waiting
        return ScannedPage(page, foreseen=kept) if is_waiting else ScannedPage(page, kept)
    return ScannedPage(page)
