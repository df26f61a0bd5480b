"""The table cut out and laid flat, and which of its cells hold ink."""

from functools import cached_property

import cv2
import numpy as np

from ocr.logbook.grid import Grid

ROW_PX = 40
_LEAST_INK = 22  # pixels; a thin 1 has about twice as many


class FlatPage:
    """`xs` and `ys` are where the grid's lines lie in `colour` and `grey`."""

    def __init__(self, picture: np.ndarray, grid: Grid, row_px: float = ROW_PX) -> None:
        self.picture, self.grid = picture, grid
        self.scale = row_px / float(np.median(grid.heights))
        margin = row_px / 2
        self.xs = (margin + np.append(0, np.cumsum(grid.widths)) * self.scale).round().astype(int)
        self.ys = (margin + np.append(0, np.cumsum(grid.heights)) * self.scale).round().astype(int)
        across, down = (_blend(lines, round(margin)) for lines in (self.xs, self.ys))
        x, y = (down @ grid.nodes[..., axis].astype(np.float32) @ across.T for axis in (0, 1))
        if self.scale < 0.7:  # fine strokes must not fall between the samples
            picture = cv2.GaussianBlur(picture, (0, 0), 0.4 / self.scale)
        self.colour = cv2.remap(picture, x, y, cv2.INTER_CUBIC, borderMode=cv2.BORDER_REPLICATE)
        self.grey = cv2.cvtColor(self.colour, cv2.COLOR_BGR2GRAY)

    def box(self, row: int, column: int) -> tuple[int, int, int, int]:
        """Left, top, right, bottom."""
        return int(self.xs[column]), int(self.ys[row]), int(self.xs[column + 1]), int(self.ys[row + 1])

    def is_whole(self, row: int, column: int) -> bool:
        """Whether the cell's writing lies inside the photo."""
        corners = self.grid.corners(row, column)
        inner = corners + 0.08 * (corners.mean(axis=0) - corners)
        return bool(((inner >= 0) & (inner <= self.picture.shape[1::-1])).all())

    def has_ink(self, row: int, column: int) -> bool:
        return (row, column) in self._writing

    def cell(self, row: int, column: int) -> np.ndarray:
        """For the readers: along the ruling, without the empty ends of a wide cell."""
        left, top, right, bottom = self.box(row, column)
        start, end = self._writing.get((row, column), (left, right))
        spare = max(ROW_PX * 0.5, (ROW_PX * 1.3 - (end - start)) / 2)
        left, right = max(left - 2, round(start - spare)), min(right + 3, round(end + spare))
        return self.grey[top - 1 : bottom + 2, left:right]

    def close_up(self, row: int, column: int) -> np.ndarray | None:
        """Like `cell`, but print that is small for its row is cut afresh from the photo. None if empty."""
        left, top, right, bottom = self.box(row, column)
        inside = self.strokes[top + 6 : bottom - 6, left + 5 : right - 5]
        if inside.sum() < _LEAST_INK / 2:
            return None
        ys, xs = np.nonzero(inside)
        (upper, lower), (start, end) = np.percentile(ys, (2, 98)), np.percentile(xs, (2, 98))
        if lower - upper > 0.36 * ROW_PX:
            return self.cell(row, column)
        reach = max(lower - upper, 7)
        x = left + 5 + (start + end) / 2 + np.array([-1, 1, 1, -1]) * ((end - start) / 2 + 0.8 * reach)
        y = top + 6 + (upper + lower) / 2 + np.array([-1, -1, 1, 1]) * 0.9 * reach
        box = np.array([(left, top), (right, top), (right, bottom), (left, bottom)], np.float32)
        to_photo = cv2.getPerspectiveTransform(box, self.grid.corners(row, column).astype(np.float32))
        zoom = (y[2] - y[0]) / ROW_PX
        to_photo = to_photo @ np.array([[zoom, 0, x[0]], [0, zoom, y[0]], [0, 0, 1]])
        size, flags = (round((x[1] - x[0]) / zoom), ROW_PX), cv2.INTER_CUBIC | cv2.WARP_INVERSE_MAP
        return cv2.cvtColor(
            cv2.warpPerspective(self.picture, to_photo, size, flags=flags), cv2.COLOR_BGR2GRAY
        )

    @cached_property
    def strokes(self) -> np.ndarray:
        """1 where there is ink that is not ruling."""
        smooth = cv2.GaussianBlur(self.grey, (0, 0), 1)
        paper = cv2.morphologyEx(smooth, cv2.MORPH_CLOSE, np.ones((15, 15), np.uint8))
        dark = 255 - cv2.divide(smooth, np.maximum(paper, 1), scale=255)
        for long, thick in (((1, 61), (3, 1)), ((61, 1), (1, 3))):
            ruling = cv2.dilate(dark, np.ones(thick, np.uint8))
            dark = cv2.subtract(dark, cv2.morphologyEx(ruling, cv2.MORPH_OPEN, np.ones(long, np.uint8)))
        # What shows through from the other side of the leaf is much paler than the pen.
        pen = float(np.percentile(dark[::3, ::3], 99.7))
        grain = cv2.blur(np.minimum(dark, 12), (81, 81))
        strokes = (dark > np.maximum(4.0 * grain, max(14, 0.2 * pen))).astype(np.uint8)
        for offset in range(-3, 4):
            strokes[self.ys + offset] = strokes[:, self.xs + offset] = 0
        return strokes

    @cached_property
    def _writing(self) -> dict[tuple[int, int], tuple[int, int]]:
        """Where the writing starts and ends in each cell that has some. Neighbours' tails do not count."""
        pieces: dict[tuple[int, int], list[tuple[int, int, int]]] = {}
        for x, y, width, height, area in cv2.connectedComponentsWithStats(self.strokes)[2][1:].tolist():
            row, column = int(np.searchsorted(self.ys, y)) - 1, int(np.searchsorted(self.xs, x)) - 1
            if area < 8 or not (0 <= row < self.grid.rows and 0 <= column < self.grid.columns):
                continue
            left, top, right, bottom = self.box(row, column)
            is_inside = y + height > top + 13 and y < bottom - 13 and x + width > left + 9 and x < right - 9
            pieces.setdefault((row, column), []).append((x, x + width, area * (is_inside and height >= 7)))
        return {
            cell: (min(piece[0] for piece in found), max(piece[1] for piece in found))
            for cell, found in pieces.items()
            if sum(piece[2] for piece in found) >= _LEAST_INK
        }


def _blend(lines: np.ndarray, margin: int) -> np.ndarray:
    """For each pixel, the weights of the two lines around it; in the margins, of the two nearest."""
    pixels = np.arange(lines[-1] + margin)
    before = np.clip(np.searchsorted(lines, pixels) - 1, 0, len(lines) - 2)
    share = (pixels - lines[before]) / np.maximum(lines[before + 1] - lines[before], 1)
    weights = np.zeros((len(pixels), len(lines)), np.float32)
    weights[pixels, before], weights[pixels, before + 1] = 1 - share, share
    return weights
