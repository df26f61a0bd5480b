"""Reading the checklist. A tick, a cross and a filled box are all just ink, so no model is needed."""

import enum
from functools import partial

import cv2
import numpy as np

from ocr import pictures
from ocr.mesh import Mesh, window
from ocr.outlines import shares_in_sight
from ocr.results import Check, PageResult
from templates.sheet import PageLayout
from templates.sheet.frame import Box

PX_PER_MM = 5
_PAPER_WITHIN_MM = 11  # more than a box's height, so that a filled box is not taken for a shadow
_RIM_MM = 1.0  # beside the printed line, where nothing is looked for
_SLACK_MM = 1.0  # by which a box may lie off its place
_IN_SIGHT = 0.85
_DARK = 45  # of 255; bare paper stays under it even in a noisy photo
_LEAST_TRACE_MM2, _LEAST_MARK_MM2 = 0.35, 1.5
_LEAST_SPREAD_MM = 0.4  # across a mark's main direction; a dot, a dash or a tick's tail has less


class _Ink(enum.Enum):
    NONE = enum.auto()
    TRACE = enum.auto()  # something, but no tick, cross or filling
    MARK = enum.auto()
    HIDDEN = enum.auto()


def read_checklist(picture: np.ndarray, grey: np.ndarray, mesh: Mesh, layout: PageLayout) -> PageResult:
    dark = _darkness(mesh.straighten(grey, PX_PER_MM))
    boxes = [_aligned(dark, box) for cell in layout.cells for box in cell.boxes]
    insides = [window(dark, box.grown(-_RIM_MM), PX_PER_MM) for box in boxes]
    # At least half the boxes are empty, so the quieter ones show the paper's grain.
    grain = float(np.percentile([inside.std() for inside in insides], 25))
    inks = [
        _ink(inside, grain) if share >= _IN_SIGHT and not _lies_under_something(dark, box) else _Ink.HIDDEN
        for box, inside, share in zip(boxes, insides, shares_in_sight(dark, PX_PER_MM, boxes), strict=True)
    ]
    checks = dict(zip(layout.cells, map(_check, inks[::2], inks[1::2]), strict=True))
    return PageResult(
        layout.code,
        (),
        pictures.logbook_pictures(picture, mesh, layout, dark, PX_PER_MM),
        draw_overlay=partial(pictures.checklist_overlay, picture, mesh, checks),
        checks=tuple((cell.field, check) for cell, check in checks.items()),
    )


def _check(fine: _Ink, fault: _Ink) -> Check:
    """Fine needs a fault box that is seen to be clean. A fault may have a stray stroke beside it."""
    if _Ink.HIDDEN in (fine, fault):
        return Check.HIDDEN
    if fault is _Ink.MARK:
        return Check.BOTH if fine is _Ink.MARK else Check.FAULT
    if fault is _Ink.TRACE or fine is _Ink.TRACE:
        return Check.UNCLEAR
    return Check.FINE if fine is _Ink.MARK else Check.BLANK


def _darkness(grey: np.ndarray) -> np.ndarray:
    smooth, size = cv2.GaussianBlur(grey, (0, 0), 0.8), _PAPER_WITHIN_MM * PX_PER_MM
    paper = cv2.morphologyEx(cv2.blur(grey, (3, 3)), cv2.MORPH_CLOSE, np.ones((size, size), np.uint8))
    return 255 - cv2.divide(smooth, np.maximum(paper, 1), scale=255)


def _aligned(dark: np.ndarray, box: Box) -> Box:
    """The box where its four lines are darkest, as a fold may have moved it a little."""
    around = window(dark, box.grown(_SLACK_MM + 0.1), PX_PER_MM).astype(np.float32)
    slack = round(_SLACK_MM * PX_PER_MM)
    shifts = []
    for axis, length in ((0, box.width), (1, box.height)):
        profile, span = np.percentile(around, 20, axis=axis), round(length * PX_PER_MM)
        both = np.minimum(profile[:-span], profile[span:])
        shifts.append((int(both.argmax()) - slack) / PX_PER_MM)
    return box._replace(x=box.x + shifts[0], y=box.y + shifts[1])


def _lies_under_something(dark: np.ndarray, box: Box) -> bool:
    """A fingertip or a blot is as dark as a filled box, but does not stop at its sides."""
    middle = float(np.median(window(dark, box, PX_PER_MM)))
    sides = (box._replace(x=left, width=0.4) for left in (box.x - 0.8, box.right + 0.4))
    return middle > _DARK and all(np.median(window(dark, side, PX_PER_MM)) > 0.6 * middle for side in sides)


def _ink(inside: np.ndarray, grain: float) -> _Ink:
    paper = min(float(np.percentile(inside, 15)), 12 + 4 * grain)  # a filled box shows none
    above = inside - np.float32(paper)
    faint = max(11, 5.5 * grain)
    if (above > faint).sum() < _LEAST_TRACE_MM2 * PX_PER_MM**2:
        return _Ink.NONE
    strokes = above > max(1.4 * faint, 0.45 * float(np.percentile(above, 99)))
    _, pieces, sizes, _ = cv2.connectedComponentsWithStats(
        cv2.dilate(strokes.astype(np.uint8), np.ones((3, 3)))
    )
    if len(sizes) < 2:
        return _Ink.TRACE
    largest = strokes & (pieces == 1 + sizes[1:, cv2.CC_STAT_AREA].argmax())
    points = np.argwhere(largest) / PX_PER_MM
    if len(points) < _LEAST_MARK_MM2 * PX_PER_MM**2:
        return _Ink.TRACE
    across, along = np.sqrt(np.maximum(np.linalg.eigvalsh(np.cov(points.T)), 0))
    off_centre = np.abs(points.mean(axis=0) * PX_PER_MM / inside.shape - 0.5)
    is_mark = across >= _LEAST_SPREAD_MM and along >= 2 * _LEAST_SPREAD_MM and off_centre.max() < 0.33
    return _Ink.MARK if is_mark else _Ink.TRACE
