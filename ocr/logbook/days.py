"""Number the rows from their day column: one rising run of days, which a few misreadings cannot shift."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ocr.freehand import Form, ppocr, read_cells
from ocr.freehand.ctc import best_path
from ocr.freehand.views import evened
from ocr.logbook.page import FlatPage

_DAYS = [str(day) for day in range(1, 32)]
_SURE = 0.99  # that it is this day and no other
_IS_A_DAY = 0.8
_MISREAD = 0.02  # the share of day cells that say anything at all, however clearly
_LEFT_OUT = 0.03  # how often the next row is a later day than the next
_NO_DAY = 0.01  # a heading or a total, against a row that reads as its day
_SECOND_LOOKS = 10
_AFTER_THE_DAY = r"[1.-](0?[1-9]|1[0-2])([1.-](20)?\d\d)?"


@dataclass(frozen=True, slots=True)
class Numbering:
    days: dict[int, int]  # by row, where it is sure
    unsure: tuple[int, ...]  # rows among those that hold writing but cannot be given a day
    agreeing: int  # rows whose own ink says their day
    starts_again: bool = False  # another month shares the page

    @property
    def is_trusted(self) -> bool:
        return self.agreeing >= max(3, 0.6 * len(self.days)) and len(self.unsure) <= len(self.days) / 3


def read_days(page: FlatPage, column: int, as_dates: bool = False) -> Numbering:
    rows = range(page.grid.rows)
    seen = {row: cell for row in rows if (cell := page.close_up(row, column)) is not None}
    inked = list(seen)
    if len(inked) < 3:
        return Numbering({}, (), 0)
    cells, ink = list(seen.values()), np.zeros((len(rows), len(_DAYS)))
    if as_dates:
        ink[inked] = [_day_of_date(cell) for cell in cells]
    else:
        ink[inked] = np.exp(
            [each.log_probabilities(_DAYS) for each in read_cells(cells, Form.DAY, _SECOND_LOOKS)]
        )
    filled = [
        [each for each in range(column + 1, page.grid.columns) if page.has_ink(row, each)] for row in rows
    ]
    numbering = number_rows(ink, np.array([len(columns) > 1 for columns in filled]))
    if len(numbering.unsure) > _SECOND_LOOKS:
        return numbering
    return replace(
        numbering, unsure=tuple(row for row in numbering.unsure if _holds_numbers(page, row, filled[row]))
    )


def _day_of_date(cell: np.ndarray) -> np.ndarray:
    """Each day's probability, for a date like 5/6 or 05.06.26. The recogniser gives a slash as a 1."""
    text = best_path(ppocr.frames(evened(cell)))
    fits = np.array([bool(re.fullmatch(f"0?{day}{_AFTER_THE_DAY}", text)) for day in _DAYS]) + 1e-3
    return np.asarray(fits / fits.sum())


def _holds_numbers(page: FlatPage, row: int, columns: Sequence[int]) -> bool:
    """Or else it is a heading or a footnote, which nobody will miss."""
    readings = read_cells([page.cell(row, column) for column in columns[:6]], second_looks=0)
    return sum(len(each.text) > 2 and each.confidence > 0.8 for each in readings) >= len(readings) / 3


def number_rows(ink: np.ndarray, written: np.ndarray) -> Numbering:
    """`ink` has each row's probability of saying each day. `written` marks the rows that hold readings."""
    chances = _chances(ink, written)
    is_sure = chances.max(axis=1) >= np.maximum(_IS_A_DAY, _SURE * chances.sum(axis=1))
    days = {row: int(chances[row].argmax()) + 1 for row in np.flatnonzero(is_sure).tolist()}
    agreeing = [row for row, day in days.items() if ink[row, day - 1] > 0.3]
    if not agreeing:
        return Numbering({}, (), 0)
    inside = range(min(days), max(days) + 1)
    unsure = tuple(
        row
        for row in np.flatnonzero(written).tolist()
        if row not in days and (row in inside or chances[row].sum() > 0.01)
    )
    said = np.where(ink.max(axis=1) > 0.5, ink.argmax(axis=1) + 1, -9)
    run_ends = np.flatnonzero((np.diff(said)[1:] == 1) & (np.diff(said)[:-1] == 1)) + 1
    return Numbering(days, unsure, len(agreeing), any(row not in inside for row in run_ends.tolist()))


def _chances(ink: np.ndarray, written: np.ndarray) -> np.ndarray:
    """Each row's probability of being each day, over all rising runs. A state is the last day so far."""
    count = len(_DAYS) + 1
    steps = np.arange(count) - np.arange(count)[:, None]
    onward = np.where(steps == 1, 1, np.where(steps > 1, _LEFT_OUT * 0.7 ** np.abs(steps), 0))
    onward[0, 2:] = 0.1  # a page may start on any day
    is_blank = ink.sum(axis=1) < 0.1
    says = np.column_stack([np.zeros(len(ink)), (1 - _MISREAD) * ink + _MISREAD / len(_DAYS)])
    says[is_blank, 1:] = np.where(written[is_blank], 0.02, 0.01)[:, None]
    outside = np.where(is_blank, np.where(written, 0.1, 1), _NO_DAY)
    between = np.where(is_blank & ~written, 0.05, 1e-5)

    forward = np.zeros((len(ink) + 1, count))
    forward[0, 0] = 1
    stays = np.column_stack([outside, np.repeat(between[:, None], count - 1, axis=1)])
    for row in range(len(ink)):
        forward[row + 1] = forward[row] @ onward * says[row] + forward[row] * stays[row]
    chances, ahead, ended = np.zeros((len(ink), count)), np.zeros(count), 1.0
    for row in reversed(range(len(ink))):
        this_day = says[row] * (ahead + ended)  # more days follow, or the run ends here
        chances[row] = forward[row] @ onward * this_day
        ahead, ended = onward @ this_day + stays[row] * ahead, ended * outside[row]
    return np.asarray(chances[:, 1:] / (ahead[0] + ended))
