"""Where each millimetre of the sheet's frame lies in a photo."""

from dataclasses import dataclass

import cv2
import numpy as np

from templates.sheet.frame import Box

STEP_MM = 4
AREA = Box(-8, -8, 280, 212)  # the frame and a margin, in whole steps
_COLUMNS, _ROWS = int(AREA.width) // STEP_MM + 1, int(AREA.height) // STEP_MM + 1
KNOTS = np.indices((_ROWS, _COLUMNS))[::-1].reshape(2, -1).T * STEP_MM + np.array([AREA.x, AREA.y], float)


@dataclass(frozen=True, slots=True)
class Mesh:
    pixels: np.ndarray  # of each of KNOTS

    def locate(self, points_mm: np.ndarray) -> np.ndarray:
        at = (np.asarray(points_mm, float) - (AREA.x, AREA.y)) / STEP_MM
        corner = np.clip(np.floor(at), 0, (_COLUMNS - 2, _ROWS - 2)).astype(int)
        across, down = (at - corner).T[:, :, None]
        first = corner[:, 1] * _COLUMNS + corner[:, 0]
        top = self.pixels[first] * (1 - across) + self.pixels[first + 1] * across
        bottom = self.pixels[first + _COLUMNS] * (1 - across) + self.pixels[first + _COLUMNS + 1] * across
        return top * (1 - down) + bottom * down

    def moved(self, shifts_mm: np.ndarray) -> "Mesh":
        """Corrected for each knot having been found this far from its place."""
        return Mesh(self.locate(KNOTS + shifts_mm))

    def straighten(self, picture: np.ndarray, px_per_mm: float, area: Box = AREA) -> np.ndarray:
        """The area as it would look flat. What lies outside the photo is white."""
        step = 1 / px_per_mm / STEP_MM
        left, top = (area.x - AREA.x) / STEP_MM + step / 2, (area.y - AREA.y) / STEP_MM + step / 2
        size = round(area.width * px_per_mm), round(area.height * px_per_mm)
        knots = self.pixels.reshape(_ROWS, _COLUMNS, 2).astype(np.float32)
        # Two matrix products interpolate exactly, where OpenCV's warps round to a 32nd of a step.
        down = _weights(top + step * np.arange(size[1]), _ROWS)
        across = _weights(left + step * np.arange(size[0]), _COLUMNS).T
        x, y = (down @ knots[..., axis] @ across for axis in (0, 1))
        return cv2.remap(picture, x, y, cv2.INTER_LINEAR, borderValue=(255, 255, 255))


def in_pixels(boxes: list[Box] | np.ndarray, px_per_mm: float) -> np.ndarray:
    """Boxes in a straightened picture of the whole AREA."""
    return (np.array(boxes, float) - (AREA.x, AREA.y, 0, 0)) * px_per_mm


def window(page: np.ndarray, box: Box, px_per_mm: float) -> np.ndarray:
    """A box's part of a straightened picture of the whole AREA."""
    left, top = max(0, round((box.x - AREA.x) * px_per_mm)), max(0, round((box.y - AREA.y) * px_per_mm))
    return page[top : top + round(box.height * px_per_mm), left : left + round(box.width * px_per_mm)]


def corners(box: Box) -> np.ndarray:
    """Clockwise from the top left."""
    return np.array([(box.x, box.y), (box.right, box.y), (box.right, box.bottom), (box.x, box.bottom)], float)


def likeness(these: np.ndarray, those: np.ndarray, reach_mm: float) -> np.ndarray:
    """How alike the paper's displacement is at two sets of points: a Matérn 3/2 kernel."""
    apart = np.hypot(these[:, None, 0] - those[:, 0], these[:, None, 1] - those[:, 1]) * (3**0.5 / reach_mm)
    return (1 + apart) * np.exp(-apart)


def _weights(positions: np.ndarray, count: int) -> np.ndarray:
    return np.maximum(0, 1 - np.abs(positions[:, None] - np.arange(count))).astype(np.float32)
