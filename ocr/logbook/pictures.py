"""Pictures for people: a cell's crop, and the page with what was read on it."""

from collections.abc import Mapping, Sequence

import cv2
import numpy as np

from ocr.logbook.columns import RECORDED, SKIP
from ocr.logbook.page import ROW_PX, FlatPage
from ocr.logbook.sums import WrongSum
from ocr.results import ReadValue
from records.entry import value_text

_SURE, _DOUBTFUL, _NAMED, _UNUSED, _SUM = (40, 120, 0), (0, 0, 215), (130, 70, 10), (110,) * 3, (0, 110, 220)
_BAND = 60  # above the table, for the columns' numbers and names


def crop(page: FlatPage, row: int, column: int) -> bytes:
    left, top, right, bottom = page.box(row, column)
    return _jpeg(_brightened(page.colour[top - 8 : bottom + 8, left - 8 : right + 8]))


def overlay(
    page: FlatPage,
    days: Mapping[int, int],
    columns: Sequence[str],
    values: Sequence[ReadValue] = (),
    wrong_sums: Sequence[WrongSum] = (),
) -> bytes:
    """Sure values in green and doubtful ones in red; wrong sums in orange; days and columns in blue.

    Rows are drawn apart, so that each label stands under its ink and hides none of it.
    """
    bright, rows = _brightened(page.colour), {day: row for row, day in days.items()}
    labels: dict[int, list[tuple[int, str, tuple[int, ...]]]] = {
        row: [(0, str(day), _NAMED)] for row, day in days.items()
    }
    for value in values:
        text, colour = value_text(value.value) + "?" * (not value.sure), _SURE if value.sure else _DOUBTFUL
        labels[rows[value.day]].append((columns.index(value.field), text, colour))
        if not value.sure:
            left, top, right, bottom = page.box(rows[value.day], columns.index(value.field))
            cv2.rectangle(bright, (left + 1, top + 1), (right - 1, bottom - 1), colour, 2)
    for each in wrong_sums:
        labels[rows[each.day]].append((columns.index(each.column), f"= {each.correct}", _SUM))
    band = np.full((_BAND, bright.shape[1], 3), 255, np.uint8)
    for column, name in enumerate(columns):
        colour = _NAMED if name in ("day", *RECORDED) else _UNUSED
        _label(band[:30], page, column, str(column + 1), colour)
        _label(band[30:], page, column, "" if name == SKIP else name, colour)
    start = max(0, page.ys[min(days)] - 4 * ROW_PX)
    strips = [band]
    for row in sorted(days):
        under = np.full((22, bright.shape[1], 3), 255, np.uint8)
        for column, text, shade in labels[row]:
            _label(under, page, column, text, shade)
        strips += [bright[start : page.ys[row + 1] + 2], under]
        start = page.ys[row + 1] + 2
    return _jpeg(np.vstack([*strips, bright[start : start + 2 * ROW_PX]]))


def _label(strip: np.ndarray, page: FlatPage, column: int, text: str, colour: tuple[int, ...]) -> None:
    left, right, font = int(page.xs[column]) + 1, int(page.xs[column + 1]) - 1, cv2.FONT_HERSHEY_SIMPLEX
    strip[:, left:right] = colour
    length = cv2.getTextSize(text or " ", font, 0.65, 1)[0][0]
    shrink = min(1, (right - left - 4) / length)
    at = round((left + right - length * shrink) / 2), len(strip) // 2 + 7
    cv2.putText(strip, text, at, font, 0.65 * max(shrink, 0.1), (255, 255, 255), 1, cv2.LINE_AA)


def _brightened(picture: np.ndarray) -> np.ndarray:
    return cv2.convertScaleAbs(picture, alpha=240 / max(float(np.percentile(picture[::3, ::3], 85)), 30))


def _jpeg(picture: np.ndarray) -> bytes:
    return cv2.imencode(".jpg", picture, [cv2.IMWRITE_JPEG_QUALITY, 70])[1].tobytes()
