"""The readings that one cell's ink allows."""

from dataclasses import dataclass

import numpy as np

from ocr.boxes import EMPTY, HIDDEN, MARKED
from ocr.results import Doubt

_BEAM = 48
_WELL_FORMED = 0.05
_SPOILT = 0.25


@dataclass(frozen=True, slots=True)
class Candidates:
    """Values are whole numbers of the column's last decimal place; a time is HHMM."""

    day: int  # any count of days, as long as a column keeps to one
    values: np.ndarray
    ink: np.ndarray  # each value's probability by its ink alone; they sum to 1
    doubt: Doubt | None = None  # what no context can settle
    recorded: bool = False  # not ink, but a value from the site's records


def from_boxes(day: int, boxes: np.ndarray, decimals: int, short_decimals: float) -> Candidates:
    """`boxes` holds each box's class probabilities.

    Boxes on the left may be empty. `short_decimals` is how likely this writer is to leave out a last 0.
    """
    # A box that may be spoilt may hold any digit.
    digits = boxes[:, :10] + (boxes[:, [MARKED]] + boxes[:, [HIDDEN]]) / 10 + 1e-7
    values, odds, unstarted = np.zeros(1, np.int64), np.zeros(1), 1.0
    for index, (chances, empty) in enumerate(zip(digits, boxes[:, EMPTY], strict=True)):
        grown = np.outer(odds, chances)
        if index >= len(boxes) - decimals:
            grown[:, 0] += odds * empty * short_decimals
        grown[0] += unstarted * chances  # the value 0 is kept first, so that "007" and "  7" add up
        unstarted *= empty * (index < len(boxes) - decimals)
        values, odds = (values[:, None] * 10 + np.arange(10)).ravel(), grown.ravel()
        kept = np.concatenate([[0], 1 + np.argsort(-odds[1:])[:_BEAM]])
        values, odds = values[kept], odds[kept]
    return Candidates(day, values, odds / odds.sum(), _flaw(boxes, odds.sum()))


def _flaw(boxes: np.ndarray, well_formed: float) -> Doubt | None:
    if boxes[:, HIDDEN].max() > 0.5:
        return Doubt.HIDDEN
    if 1 - np.prod(1 - boxes[:, MARKED]) > _SPOILT:  # a stroke through the cell may be faint in each box
        return Doubt.CROSSED_OUT
    return Doubt.MALFORMED if well_formed < _WELL_FORMED else None
