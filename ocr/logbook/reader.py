"""Reading a photo of a ruled logbook page.

table = find_table(picture)
result = read_table(table, columns_of(table, remembered), sheet_code(site, month), Context(site, readings))
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from enum import StrEnum
from functools import partial

import cv2
import numpy as np

from ocr.decoding.columns import Context
from ocr.freehand import read_cells
from ocr.logbook import pictures
from ocr.logbook.columns import RECORDED, Layout
from ocr.logbook.days import Numbering, read_days
from ocr.logbook.grid import Grid, find_grids
from ocr.logbook.headings import meaning, read_headings
from ocr.logbook.naming import name_columns
from ocr.logbook.page import FlatPage
from ocr.logbook.sums import WrongSum
from ocr.logbook.values import read_values
from ocr.marks import poor_picture
from ocr.results import Doubt, LogbookPicture, PageResult, Reason, Unreadable, refusal
from records.errors import JualogError
from templates.sheet.code import SheetCode

_FEWEST_ROW_PX = 13
_WIDEST_TABLE = 150  # rows' heights; more is no table, and would take long
_DAY_COLUMN_WITHIN = 3  # a margin or a weekday may come first
_WORTH_ASKING = 0.4  # with fewer values sure than this, a better photo is less trouble than the questions
_NO_TABLE = "No Jualog sheet was found, nor any other ruled table. Get the whole page into the photo."


class TableProblem(StrEnum):
    NO_DAYS = "no_days"
    TWO_MONTHS = "two_months"


_ADVICE = {
    TableProblem.NO_DAYS: "A ruled table was found, but its days cannot be read, so nothing was recorded. "
    "Each row needs its day of the month on the left, and that column must be in the photo.",
    TableProblem.TWO_MONTHS: "The days start again on this page, so nothing was recorded. "
    "Photograph each month by itself, with the other's rows covered.",
}


class UnreadableTable(JualogError):
    def __init__(self, problem: TableProblem) -> None:
        super().__init__(_ADVICE[problem])
        self.problem = problem


@dataclass(frozen=True, slots=True)
class Table:
    page: FlatPage  # the right way up, from the day column on
    days: dict[int, int]  # by row
    unnumbered: int = 0  # written rows whose day is not sure

    @property
    def edges(self) -> tuple[float, ...]:
        xs = self.page.xs
        return tuple(((xs - xs[0]) / (xs[-1] - xs[0])).round(4).tolist())

    def picture(self, columns: Sequence[str]) -> bytes:
        """A JPEG with the days and the columns' numbers, to name the columns on."""
        return pictures.overlay(self.page, self.days, columns)


@dataclass(frozen=True, slots=True)
class TableResult:
    page: PageResult
    wrong_sums: tuple[WrongSum, ...]
    beyond_month: tuple[int, ...]  # written days that the month does not have


def find_table(picture: np.ndarray) -> Table:
    """Raises Unreadable if there is no table to read, and UnreadableTable if its days cannot be trusted."""
    grids = []
    for grid in find_grids(picture):
        row_px = np.median(grid.heights)
        if grid.widths.sum() > _WIDEST_TABLE * row_px:
            continue
        grids.append(grid)
        if row_px >= _FEWEST_ROW_PX and (found := _numbered(picture, grid)):
            grid, numbering = found
            if numbering.starts_again:
                raise UnreadableTable(TableProblem.TWO_MONTHS)
            return Table(FlatPage(picture, grid), numbering.days, len(numbering.unsure))
    if grids and np.median(grids[0].heights) < _FEWEST_ROW_PX:
        raise refusal(Reason.TOO_FAR)
    if reason := poor_picture(cv2.cvtColor(picture, cv2.COLOR_BGR2GRAY)):
        raise refusal(reason)
    if not grids:
        raise Unreadable(Reason.NOT_OUR_SHEET, _NO_TABLE)
    raise UnreadableTable(TableProblem.NO_DAYS)


def _numbered(picture: np.ndarray, grid: Grid) -> tuple[Grid, Numbering] | None:
    """The day column also tells which way is up. It is usually the narrower end."""
    ways = sorted((grid, grid.upside_down()), key=lambda way: float(way.widths[:2].sum()))
    pages = [FlatPage(picture, way) for way in ways]
    tries = [
        (page, column, False) for page in pages for column in range(min(_DAY_COLUMN_WITHIN, grid.columns - 1))
    ]
    for page, column, as_dates in tries + [(page, column, True) for page, column, _ in tries if column < 2]:
        if (numbering := read_days(page, column, as_dates)).is_trusted:
            return page.grid.from_column(column), numbering
    return None


def columns_of(table: Table, remembered: Sequence[Layout] = (), gauge: str = "volts") -> tuple[str, ...]:
    """A name for each column, "-" where there is none. `remembered` has the site's latest layout first."""
    meanings = [meaning(text) for text in read_headings(table.page, min(table.days))]
    columns = name_columns(meanings, table.edges, remembered)
    if gauge == "soc" and "volts" in columns and "soc" not in columns and _holds_percent(table, columns):
        return tuple("soc" if name == "volts" else name for name in columns)
    return columns


def _holds_percent(table: Table, columns: Sequence[str]) -> bool:
    """The guide has a site with a charge display write its percent in the voltage's column."""
    page, column = table.page, columns.index("volts")
    cells = [page.cell(row, column) for row in table.days if page.has_ink(row, column)][:10]
    texts = [reading.text for reading in read_cells(cells, second_looks=0)]
    return sum(text.isdigit() and int(text) <= 100 for text in texts) > 0.7 * len(texts)


def read_table(table: Table, columns: Sequence[str], code: SheetCode, context: Context) -> TableResult:
    """`columns` names the table's, as in `columns.NAMES`. Raises Unreadable if the photo is too poor."""
    page = table.page
    inked = {
        (day, name): (row, column)
        for row, day in table.days.items()
        for column, name in enumerate(columns)
        if page.has_ink(row, column)
    }
    beyond = {day for day, name in inked if day > code.month.length and name in RECORDED}
    inked = {key: at for key, at in inked.items() if key[0] <= code.month.length}
    read, wrong_sums = read_values({key: page.cell(*at) for key, at in inked.items()}, code.month, context)
    values = tuple(
        replace(
            read[key],
            doubt=read[key].doubt if page.is_whole(*at) else Doubt.HIDDEN,
            polygon=tuple((x, y) for x, y in page.grid.corners(*at).round(1).tolist()),
            encode_crop=partial(pictures.crop, page, *at),
        )
        for key, at in inked.items()
        if key in read
    )
    is_poorly_read = len(values) >= 10 and np.mean([value.sure for value in values]) < _WORTH_ASKING
    if is_poorly_read and (reason := poor_picture(cv2.cvtColor(page.picture, cv2.COLOR_BGR2GRAY))):
        raise refusal(reason)
    logbook = tuple(
        LogbookPicture(day, pictures.crop(page, *at))
        for (day, name), at in inked.items()
        if name == "logbook"
    )
    draw = partial(pictures.overlay, page, table.days, columns, values, wrong_sums)
    return TableResult(PageResult(code, values, logbook, (), draw), tuple(wrong_sums), tuple(sorted(beyond)))
