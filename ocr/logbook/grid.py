"""From two families of lines to a table's cells."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import cv2
import numpy as np

from ocr.logbook.perspective import squared
from ocr.logbook.ruling import Line, find_lines

FEWEST_ROWS = 4
_TALLEST_HEADING = 5.5  # rows


@dataclass(frozen=True, slots=True)
class Grid:
    nodes: np.ndarray  # the picture's (x, y) at each crossing, by row line and column line
    framed: np.ndarray  # for each row line, whether the column lines reach it

    @property
    def rows(self) -> int:
        return int(self.nodes.shape[0]) - 1

    @property
    def columns(self) -> int:
        return int(self.nodes.shape[1]) - 1

    @property
    def heights(self) -> np.ndarray:
        return np.asarray(np.linalg.norm(np.diff(self.nodes, axis=0), axis=2).mean(axis=1))

    @property
    def widths(self) -> np.ndarray:
        return np.asarray(np.linalg.norm(np.diff(self.nodes, axis=1), axis=2).mean(axis=0))

    def corners(self, row: int, column: int) -> np.ndarray:
        """Clockwise from the top left."""
        return self.nodes[[row, row, row + 1, row + 1], [column, column + 1, column + 1, column]]

    def from_column(self, column: int) -> "Grid":
        return Grid(self.nodes[:, column:], self.framed)

    def upside_down(self) -> "Grid":
        return Grid(self.nodes[::-1, ::-1], self.framed[::-1])


def find_grids(picture: np.ndarray) -> Iterator[Grid]:
    """The ways to see a table in a BGR picture, the likelier first. Each may be upside down."""
    # Pale blue ruling shows best in red light.
    grey = cv2.addWeighted(picture[..., 2], 0.5, picture[..., 1], 0.5, 0)
    yield from _grids(grey)
    # A tiled floor or a checked cloth may have outweighed the page.
    if (page := _bright_part(picture)) is not None:
        yield from _grids(grey * page)


def _bright_part(picture: np.ndarray) -> np.ndarray | None:
    """1 on the largest white thing. None if that is nearly all of the picture, or little of it."""
    small = cv2.resize(picture, (200, 200), interpolation=cv2.INTER_AREA).min(axis=2)
    white = cv2.threshold(small, 0, 1, cv2.THRESH_OTSU)[1]
    white = cv2.morphologyEx(white, cv2.MORPH_OPEN, np.ones((5, 5), np.uint8))
    shapes = cv2.findContours(white, cv2.RETR_EXTERNAL, cv2.CHAIN_APPROX_SIMPLE)[0]
    if not shapes:
        return None
    page = cv2.fillConvexPoly(np.zeros_like(small), cv2.convexHull(max(shapes, key=cv2.contourArea)), 1)
    return cv2.resize(page, picture.shape[1::-1]) if 0.15 < page.mean() < 0.92 else None


def _grids(grey: np.ndarray) -> list[Grid]:
    if (found := squared(grey)) is None:
        return []
    level, to_picture = found
    across, upright = find_lines(level), find_lines(level.T)
    grids = []
    if grid := _table(across, upright):
        grids.append(grid)
    if grid := _table(upright, across):
        grids.append(replace(grid, nodes=grid.nodes[:, ::-1, ::-1].copy()))  # transposing had mirrored it
    grids = [replace(grid, nodes=cv2.perspectiveTransform(grid.nodes, to_picture)) for grid in grids]
    return sorted(grids, key=lambda grid: float(np.median(grid.heights) / np.median(grid.widths)))


def _table(across: Sequence[Line], upright: Sequence[Line]) -> Grid | None:
    if len(across) <= FEWEST_ROWS:
        return None
    full = np.percentile([line.length for line in across], 80)
    long = [line for line in across if line.length > 0.6 * full]
    if len(long) <= FEWEST_ROWS:
        return None
    pitch = float(np.median(np.diff([line.level for line in long])))
    left, right = np.median([line.ends for line in long], axis=0)
    rows = _row_lines([line for line in across if line.cover(left, right) > 0.3], pitch)
    columns = _column_lines(upright, rows, left, right, pitch)
    if len(rows) <= FEWEST_ROWS or len(columns) < 3:
        return None
    y = np.array([[row.y.mean()] * len(columns) for row in rows])
    for _ in range(3):
        x = np.array([column.at(at) for column, at in zip(columns, y.T, strict=True)]).T
        y = np.array([row.at(at) for row, at in zip(rows, x, strict=True)])
    top, bottom = np.median([column.ends for column in columns], axis=0)
    return Grid(np.dstack([x, y]), (top - pitch / 2 < y.mean(axis=1)) & (y.mean(axis=1) < bottom + pitch / 2))


def _apart(lines: Sequence[Line], least: float) -> list[Line]:
    """Of lines too close together, the longest: the others are writing, or the second of a double line."""
    kept: list[Line] = []
    for line in sorted(lines, key=lambda line: -line.length * (line.evenness + 0.3)):
        if all(abs(line.level - other.level) >= least for other in kept):
            kept.append(line)
    return sorted(kept, key=lambda line: line.level)


def _row_lines(lines: Sequence[Line], pitch: float) -> list[Line]:
    """The longest run of lines, with those put back that are too faint to see."""
    runs: list[list[Line]] = [[]]
    for line in _apart(lines, 0.62 * pitch):
        if runs[-1] and line.level - runs[-1][-1].level > _TALLEST_HEADING * pitch:
            runs.append([])
        runs[-1].append(line)
    run = max(runs, key=len)
    gaps = np.diff([line.level for line in run])
    filled = run[:1]
    for index, (upper, lower) in enumerate(pairwise(run)):
        near = gaps[max(0, index - 4) : index + 5]
        steps = max(1, round(gaps[index] / np.clip(np.median(near), 0.7 * pitch, 1.35 * pitch)))
        filled += [replace(upper, y=upper.y + (lower.y - upper.y) * step / steps) for step in range(1, steps)]
        filled.append(lower)
    return filled


def _column_lines(
    lines: Sequence[Line], rows: Sequence[Line], left: float, right: float, pitch: float
) -> list[Line]:
    if not rows:
        return []
    top, bottom = rows[0].level, rows[-1].level
    inside = [line for line in lines if left - 2 * pitch < line.level < right + 2 * pitch]
    covers = [line.cover(top, bottom) for line in inside]
    drawn = [
        cover for line, cover in zip(inside, covers, strict=True) if cover > 0.15 and line.evenness > 0.7
    ]
    if not drawn:
        return []
    # Lines may be worn, or drawn down a part of the page only. Then they all are.
    needed = 0.5 * np.median(drawn)
    crossing = [line for line, cover in zip(inside, covers, strict=True) if cover >= needed]
    columns = _without_writing(_apart(_without_squares(crossing, pitch), 0.6 * pitch))
    if not columns:
        return []
    # The rows may run on beyond the outer lines: a first or last column that the paper's edge closes.
    if (beyond := left - columns[0].level) < -max(1.2 * pitch, 45):
        columns.insert(0, replace(columns[0], y=columns[0].y + beyond + 15))
    if (beyond := right - columns[-1].level) > max(1.2 * pitch, 45):
        columns.append(replace(columns[-1], y=columns[-1].y + beyond - 15))
    return columns


def _without_writing(lines: list[Line]) -> list[Line]:
    """The same digit in row after row can pass for a line, but an uneven one that cuts a column short."""
    if len(lines) < 4:
        return lines
    usual = np.percentile([line.evenness for line in lines], 65)
    for line in sorted(lines, key=lambda line: line.evenness):
        nearest = min(abs(line.level - other.level) for other in lines if other is not line)
        width = np.percentile(np.diff([other.level for other in lines]), 60)
        if line.evenness < usual - 0.17 and nearest < 0.55 * width and len(lines) > 3:
            lines = [other for other in lines if other is not line]
    return lines


def _without_squares(lines: Sequence[Line], pitch: float) -> Sequence[Line]:
    """On squared paper only the lines drawn over the printed ones make columns."""
    if len(lines) < 20 or np.median(np.diff([line.level for line in lines])) > 1.15 * pitch:
        return lines
    printed = np.median([line.darkness for line in lines])
    return [line for line in lines if line.darkness > 1.7 * printed]
