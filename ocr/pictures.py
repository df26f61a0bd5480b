"""Pictures for people: a cell's crop, the logbook, and the overlay of what was read."""

import datetime as dt
from collections.abc import Mapping, Sequence
from decimal import Decimal

import cv2
import numpy as np

from ocr.mesh import Mesh, in_pixels, window
from ocr.results import Check, LogbookPicture, ReadValue
from templates.sheet import Cell, PageLayout
from templates.sheet.frame import Box

_PX_PER_MM = 7
_SURE, _DOUBTFUL, _AMISS = (40, 120, 0), (0, 0, 215), (0, 110, 220)
_LEAST_WRITING_MM2 = 3.0


def crop(picture: np.ndarray, mesh: Mesh, box: Box) -> bytes:
    return _jpeg(_brightened(mesh.straighten(picture, _PX_PER_MM, box.grown(1.5))))


def logbook_pictures(
    picture: np.ndarray, mesh: Mesh, layout: PageLayout, dark: np.ndarray, px_per_mm: float
) -> tuple[LogbookPicture, ...]:
    """The logbook spaces that hold writing. `dark` is the straightened page's darkness."""
    pictures = []
    for day, box in layout.logbook:
        inside = cv2.blur(window(dark, box.grown(-1.3), px_per_mm), (3, 3))
        lightest, paper = np.percentile(inside, (7, 50))
        strokes = (inside > paper + max(16, 3.5 * (paper - lightest))).astype(np.uint8)
        # The space's own edge may bend into view.
        edge = cv2.morphologyEx(strokes, cv2.MORPH_OPEN, np.ones((1, int(8 * px_per_mm)), np.uint8))
        strokes[cv2.dilate(edge, np.ones((5, 41), np.uint8)) > 0] = 0
        sizes = cv2.connectedComponentsWithStats(strokes)[2][1:, cv2.CC_STAT_AREA] / px_per_mm**2
        if sizes[sizes > 0.7].sum() >= _LEAST_WRITING_MM2:
            pictures.append(LogbookPicture(day, crop(picture, mesh, box)))
    return tuple(pictures)


def overlay(
    picture: np.ndarray,
    mesh: Mesh,
    values: Mapping[Cell, ReadValue],
    unseen: Sequence[Cell],
    right_sums: Mapping[Cell, Decimal] | None = None,
) -> bytes:
    """Sure values are labelled in green; doubtful ones are framed in red and end in a question mark."""
    page = _brightened(mesh.straighten(picture, _PX_PER_MM))
    for cell in (*values, *unseen):
        read = values.get(cell)
        sure = read is not None and read.sure
        value = read.value if read else ""
        label = (f"{value:%H:%M}" if isinstance(value, dt.time) else str(value)) + ("" if sure else "?")
        _framed(page, cell.outline, label, _SURE if sure else _DOUBTFUL, 1 if sure else 3)
    for cell, right in (right_sums or {}).items():
        _framed(page, cell.outline, f"= {right}", _AMISS, 3)
    return _jpeg(page)


def checklist_overlay(picture: np.ndarray, mesh: Mesh, checks: Mapping[Cell, Check]) -> bytes:
    """Fine in green and faults in orange, on the box that was ticked. Rows with no answer are red."""
    page = _brightened(mesh.straighten(picture, _PX_PER_MM))
    for cell, check in checks.items():
        if check is Check.FINE:
            _framed(page, cell.boxes[0], check, _SURE, 2)
        elif check is Check.FAULT:
            _framed(page, cell.boxes[1], check, _AMISS, 3)
        else:
            _framed(page, cell.outline, f"{check}?", _DOUBTFUL, 3)
    return _jpeg(page)


def _framed(page: np.ndarray, box: Box, label: str, colour: tuple[int, int, int], thickness: int) -> None:
    x, y, width, height = in_pixels([box], _PX_PER_MM)[0].round().astype(int).tolist()
    cv2.rectangle(page, (x, y), (x + width, y + height), colour, thickness)
    (length, _), _ = cv2.getTextSize(label, cv2.FONT_HERSHEY_SIMPLEX, 0.5, 1)
    cv2.rectangle(page, (x, y - 6), (x + length + 4, y + 9), colour, cv2.FILLED)
    cv2.putText(page, label, (x + 2, y + 7), cv2.FONT_HERSHEY_SIMPLEX, 0.5, (255, 255, 255), 1, cv2.LINE_AA)


def _brightened(picture: np.ndarray) -> np.ndarray:
    return cv2.convertScaleAbs(picture, alpha=240 / max(float(np.percentile(picture[::3, ::3], 85)), 30))


def _jpeg(picture: np.ndarray) -> bytes:
    return cv2.imencode(".jpg", picture, [cv2.IMWRITE_JPEG_QUALITY, 70])[1].tobytes()
