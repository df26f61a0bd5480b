"""Whether a box is in sight: what hides its printed lines would hide its ink too."""

from collections.abc import Sequence

import numpy as np

from ocr.mesh import window
from templates.sheet.frame import Box

_STRETCH_MM = 2.5
_FAINTEST = 0.22  # of the page's usual line


def shares_in_sight(dark: np.ndarray, px_per_mm: float, boxes: Sequence[Box]) -> list[float]:
    """For each box, how much of its top and bottom lines shows on the straightened page's darkness."""
    lines = [
        np.concatenate([_strengths(dark, px_per_mm, box, level) for level in (box.y, box.bottom)])
        for box in boxes
    ]
    least = _FAINTEST * np.median(np.concatenate(lines))
    return [float(np.mean(line > least)) for line in lines]


def _strengths(dark: np.ndarray, px_per_mm: float, box: Box, level: float) -> np.ndarray:
    """How far a level line stands out from the paper beside it, stretch by stretch."""
    band = window(dark, Box(box.x + 0.8, level - 1.5, box.width - 1.6, 3), px_per_mm)
    stretches = np.array_split(band, round(box.width / _STRETCH_MM), axis=1)
    return np.array([np.ptp(stretch.mean(axis=1)) for stretch in stretches])
