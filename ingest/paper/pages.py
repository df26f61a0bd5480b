"""Reading each page of a photo with its site's history at hand. Nothing is written here: reading is slow."""

import datetime as dt
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from typing import ClassVar

import numpy as np

from ingest.history import History
from ingest.paper.logbooks import ReadLogbook, read_logbook
from messaging.photo_replies import PhotoProblem
from ocr.logbook.columns import Layout
from ocr.logbook.reader import UnreadableTable, find_table
from ocr.reader import Context, FoundSheet, find_sheet, open_pages, read_sheet
from ocr.results import PageResult, Reason, Unreadable
from records.db.database import Database
from records.db.logbooks import State, layouts_of
from records.db.sites import find_site
from records.errors import JualogError
from records.month import Month
from records.site import Site
from templates.sheet.code import SheetCode, sheet_code


@dataclass(frozen=True, slots=True)
class Hints:
    """What is known of a photo apart from the picture."""

    site: Site | None = None  # used only where the page does not name its own
    month: Month | None = None  # likewise
    may_change: Callable[[Site], bool] = lambda site: True
    columns: tuple[str, ...] | None = None  # of a logbook page, from its day column on
    is_confirmed: bool = False  # a person vouches for how a logbook page is read
    always_ask: bool = False  # for confirmation, also of a page like those confirmed before


@dataclass(frozen=True, slots=True)
class ReadPage:
    site: Site | None = None  # None also for a page that reads, but whose site is not here
    result: PageResult | None = None
    problem: str | None = None  # an ocr.results.Reason or a PhotoProblem
    error: str | None = None  # the problem in English, for a supervisor
    logbook: ReadLogbook | None = None  # for a page without our marks

    WAITING: ClassVar = (PhotoProblem.WHICH_COLUMNS, PhotoProblem.UNCONFIRMED)


_WAITS = {
    State.UNNAMED: (
        PhotoProblem.WHICH_COLUMNS,
        "This logbook page's columns need names. Nothing is recorded until they are given under Logbooks.",
    ),
    State.UNCONFIRMED: (
        PhotoProblem.UNCONFIRMED,
        "This logbook page awaits confirmation. Nothing is recorded until it is confirmed under Logbooks.",
    ),
}


class _Refused(JualogError):
    def __init__(self, problem: PhotoProblem, message: str) -> None:
        super().__init__(message)
        self.problem = problem


def read_pages(database: Database, content: bytes, hints: Hints) -> Iterator[ReadPage]:
    """One for each page, and at least one. A page that cannot be read says why."""
    try:
        for picture in open_pages(content):
            yield read_page(database, picture, hints)
    except Unreadable as error:
        yield ReadPage(problem=error.reason, error=str(error))


def read_page(database: Database, picture: np.ndarray, hints: Hints) -> ReadPage:
    try:
        found = find_sheet(picture)
    except Unreadable as error:
        return _without_marks(database, picture, hints, error)
    site = None
    try:
        site, code = _identify(database, found, hints)
        if site is None:
            message = f"This sheet is of site {code.site}, which is not in this installation."
            return ReadPage(None, read_sheet(found, code), PhotoProblem.OTHER_SITE, message)
        return ReadPage(site, read_sheet(found, code, site_context(database, site, code.month)))
    except Unreadable as error:
        return ReadPage(site, problem=error.reason, error=str(error))
    except _Refused as error:
        return ReadPage(problem=error.problem, error=str(error))


def _without_marks(database: Database, picture: np.ndarray, hints: Hints, refusal: Unreadable) -> ReadPage:
    """Marks that are not there look like marks that are blurred, so both may mean a logbook page."""
    if refusal.reason not in (Reason.NOT_OUR_SHEET, Reason.BLURRED):
        return ReadPage(problem=refusal.reason, error=str(refusal))
    try:
        return _logbook_page(database, picture, hints)
    except Unreadable as error:
        return ReadPage(problem=error.reason, error=str(error))
    except UnreadableTable as error:
        return ReadPage(problem=error.problem, error=str(error))


def _logbook_page(database: Database, picture: np.ndarray, hints: Hints) -> ReadPage:
    table, site, month = find_table(picture), hints.site, hints.month
    if site is None:
        return ReadPage(
            problem=PhotoProblem.WHICH_SITE, error="This is a logbook page. Give its site and month."
        )
    if month is None:
        return ReadPage(problem=PhotoProblem.WHICH_MONTH, error="This is a logbook page. Give its month.")
    with database.read() as connection:
        remembered = [Layout(*each) for each in layouts_of(connection, site.id)]
    context = site_context(database, site, month)
    read = read_logbook(table, site, month, context, remembered, hints.columns, hints.is_confirmed)
    if hints.always_ask and not read.is_waiting:
        read = replace(read, page=replace(read.page, state=State.UNCONFIRMED))
    problem, error = _WAITS.get(read.page.state, (None, None))
    return ReadPage(site, read.result, problem, error, read)


def site_context(database: Database, site: Site, month: Month) -> Context:
    with database.read() as connection:
        return Context(site, History.around(connection, site, month.first, month.last, dt.date.max).readings)


def _identify(database: Database, found: FoundSheet, hints: Hints) -> tuple[Site | None, SheetCode]:
    if found.code is None:
        if hints.site is None:
            raise _Refused(
                PhotoProblem.WHICH_SITE, "The sheet's code cannot be read. Give its site and month."
            )
        if hints.month is None:
            raise _Refused(PhotoProblem.WHICH_MONTH, "The sheet's code cannot be read. Give its month.")
        return hints.site, sheet_code(hints.site, hints.month)
    with database.read() as connection:
        site = find_site(connection, found.code.site)
    if site is not None and not hints.may_change(site):
        raise _Refused(PhotoProblem.OTHER_SITE, f"This sheet is of another site, {found.code.site}.")
    return site, found.code
