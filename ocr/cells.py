"""From the probabilities of a page's boxes to its values."""

import datetime as dt
from collections.abc import Iterator, Sequence

import numpy as np

from ocr.boxes import EMPTY, HIDDEN
from ocr.decoding.candidates import from_boxes
from ocr.decoding.columns import SURE, Context, Verdict, as_value, decode_column
from ocr.decoding.hand import reread
from ocr.results import Alternative, Doubt, ReadValue
from templates.sheet import Cell, PageLayout

_ALTERNATIVES = 3

Written = list[tuple[Cell, slice]]  # each with its boxes' rows among the page's probabilities


def read_cells(
    layout: PageLayout, chances: np.ndarray, shapes: np.ndarray, context: Context
) -> tuple[dict[Cell, ReadValue], list[Cell]]:
    """The written cells' values, and the cells that cannot be seen. The arrays have a row for each box."""
    ends = np.cumsum([len(cell.boxes) for cell in layout.cells])
    cells = [(cell, slice(end - len(cell.boxes), end)) for cell, end in zip(layout.cells, ends, strict=True)]
    written = [(cell, rows) for cell, rows in cells if _has_ink(cell, chances[rows])]
    numbers = [(cell, rows) for cell, rows in written if not cell.choices]

    verdicts = dict(_decode(layout, numbers, chances, context))
    adapted = reread(chances, shapes, _settled(numbers, verdicts, len(chances)))
    values = {cell: _number(cell, verdict) for cell, verdict in _decode(layout, numbers, adapted, context)}
    values |= {cell: _choice(cell, chances[rows]) for cell, rows in written if cell.choices}
    unseen = [cell for cell, rows in cells if cell not in values and chances[rows, HIDDEN].max() > 0.5]
    return {cell: values[cell] for cell in layout.cells if cell in values}, unseen


def _has_ink(cell: Cell, boxes: np.ndarray) -> bool:
    blank = boxes[:, EMPTY] + boxes[:, HIDDEN]
    if boxes[:, HIDDEN].max() > 0.5:  # the edge of a thumb can look like a stroke
        return bool((boxes[:, :10].max(axis=1) > 0.9).sum() >= 2)
    lone_mark_will_do = bool(cell.choices) or cell.field == "fuel_fill"
    return bool(blank.prod() < (0.1 if lone_mark_will_do else 0.005))


def _decode(
    layout: PageLayout, numbers: Written, chances: np.ndarray, context: Context
) -> Iterator[tuple[Cell, Verdict]]:
    for field in dict.fromkeys(cell.field for cell, _ in numbers):
        column = [(cell, chances[rows]) for cell, rows in numbers if cell.field == field]
        decimals = column[0][0].decimals
        left_out = np.mean([boxes[-1, EMPTY] for _, boxes in column])
        short_decimals = 0.5 if left_out > 0.2 else 0.02
        candidates = [from_boxes(cell.day, boxes, decimals, short_decimals) for cell, boxes in column]
        known = context.known(layout.code.month, field, decimals)
        volts = context.site.volts if context.site else None
        verdicts = decode_column(candidates, "" if context.ink_only else field, decimals, known, volts)
        yield from zip((cell for cell, _ in column), verdicts, strict=True)


def _settled(numbers: Written, verdicts: dict[Cell, Verdict], boxes: int) -> np.ndarray:
    """Each box's digit probabilities in the light of its column; zeros where the cell is spoilt."""
    settled = np.zeros((boxes, 10))
    for cell, rows in numbers:
        verdict = verdicts[cell]
        if verdict.doubt in (None, Doubt.UNCLEAR, Doubt.DOES_NOT_FIT):
            places = verdict.values[:, None] // 10 ** np.arange(len(cell.boxes))[::-1] % 10
            settled[rows] = np.tensordot(verdict.chances, np.eye(10)[places], 1)
    return settled


def _number(cell: Cell, verdict: Verdict) -> ReadValue:
    readings = [
        Alternative(value, float(chance))
        for number, chance in zip(verdict.values[:12], verdict.chances, strict=False)
        if (value := as_value(number, cell.field, cell.decimals)) is not None
    ]
    impossible = as_value(verdict.values[0], cell.field, cell.decimals) is None
    return _value(
        cell, readings or [Alternative(dt.time(0), 0)], Doubt.MALFORMED if impossible else verdict.doubt
    )


def _choice(cell: Cell, boxes: np.ndarray) -> ReadValue:
    empty = np.clip(boxes[:, EMPTY] + boxes[:, HIDDEN], 1e-6, 1 - 1e-6)
    odds = (1 - empty) / empty
    # Two ticks are rare, so a tick's tail in the next box is the likelier story.
    several = 0.02 * np.triu(np.outer(odds, odds), 1).sum()
    chances = odds / (odds.sum() + several + 0.3)
    readings = [Alternative(cell.choices[i], float(chances[i])) for i in np.argsort(-chances)]
    doubt = Doubt.MALFORMED if several > odds.sum() else Doubt.UNCLEAR
    return _value(cell, readings, None if chances.max() >= SURE else doubt)


def _value(cell: Cell, readings: Sequence[Alternative], doubt: Doubt | None) -> ReadValue:
    best, *others = readings
    likely = tuple(other for other in others[:_ALTERNATIVES] if doubt or other.probability >= 0.001)
    return ReadValue(cell.day, cell.field, best.value, best.probability, doubt, likely)
