"""Reading each page of a photo with its site's history at hand. Nothing is written here: reading is slow."""

import datetime as dt
from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

from ingest.history import History
from messaging.photo_replies import PhotoProblem
from ocr.reader import Context, FoundSheet, find_sheet, open_pages, read_sheet
from ocr.results import PageResult, Unreadable
from records.db.database import Database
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


@dataclass(frozen=True, slots=True)
class ReadPage:
    site: Site | None = None  # None also for a page that reads, but whose site is not here
    result: PageResult | None = None
    problem: str | None = None  # an ocr.results.Reason or a PhotoProblem
    error: str | None = None  # the problem in English, for a supervisor


class _Refused(JualogError):
    def __init__(self, problem: PhotoProblem, message: str) -> None:
        super().__init__(message)
        self.problem = problem


def read_pages(database: Database, content: bytes, hints: Hints) -> Iterator[ReadPage]:
    """One for each page, and at least one. A page that cannot be read says why."""
    try:
        for picture in open_pages(content):
            yield _read_page(database, picture, hints)
    except Unreadable as error:
        yield ReadPage(problem=error.reason, error=str(error))


def _read_page(database: Database, picture: np.ndarray, hints: Hints) -> ReadPage:
    site = None
    try:
        found = find_sheet(picture)
        site, code = _identify(database, found, hints)
        if site is None:
            error = f"This sheet is of site {code.site}, which is not in this installation."
            return ReadPage(None, read_sheet(found, code), PhotoProblem.OTHER_SITE, error)
        return ReadPage(site, read_sheet(found, code, site_context(database, site, code.month)))
    except Unreadable as error:
        return ReadPage(site, problem=error.reason, error=str(error))
    except _Refused as error:
        return ReadPage(problem=error.problem, error=str(error))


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
