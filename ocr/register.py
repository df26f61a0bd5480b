"""Follow the printed grid across the page, so that a bow or a fold moves no value to another day.

Rows look alike, so no patch can be matched by itself. Matching starts beside the marks and spreads in steps
too small to slip by a row; the heavy rules above and below the table then prove the count.
"""

from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise

import cv2
import numpy as np

from ocr.boxes import darkness
from ocr.marks import Marks
from ocr.mesh import AREA, KNOTS, Mesh, corners, in_pixels, likeness, window
from ocr.results import Reason, refusal
from templates.sheet.frame import FRAME, MARKS, Box
from templates.sheet.layout import POINT_LEVEL, ROW_PITCH, PageLayout

PX_PER_MM = 3
_NODES_ACROSS = 19
_PATCH = (66, 44)  # pixels
_NEIGHBOUR_MM = 17.5
_REACH_MM = 70
_GOOD_MATCH = 0.3
_TEAR_MM = 3.2
_ADRIFT_MM = 4.5


@dataclass(frozen=True, slots=True)
class _Grid:
    """The print, and the nodes at which the photo is compared with it."""

    drawing: np.ndarray
    nodes: np.ndarray  # the marks come first: they are not matched, but hold the mesh in place
    among_nodes: np.ndarray
    to_knots: np.ndarray
    apart: np.ndarray


def register(grey: np.ndarray, marks: Marks, layout: PageLayout) -> Mesh:
    grid = _grid(tuple(layout.outlines), layout.rules)
    grey = cv2.GaussianBlur(grey, (0, 0), marks.px_per_mm / PX_PER_MM * 0.45)
    lines = _lines(grey, marks.mesh)
    first = len(grid.nodes) - len(layout.days) * _NODES_ACROSS
    seeds = [first + int(grid.apart[place, first:].argmin()) for place in marks.places]
    pinned = np.isin(np.arange(len(grid.nodes)), marks.places)
    reason = Reason.NOT_FLAT
    # From all marks at once; where their counts disagree, from one at a time.
    for starts in (seeds, *([seed] for seed in seeds)):
        shifts, matched = _spread(lines, grid, starts)
        if matched.mean() < 0.4:
            reason = Reason.BLURRED
            continue
        # A grid of other columns can be stretched to fit, but then it has left the marks behind.
        if _torn(grid, shifts, matched) or (np.abs(shifts[seeds, 0]) > _ADRIFT_MM).sum() >= 2:
            continue
        mesh = marks.mesh.moved(_smooth(grid, shifts, matched, pinned))
        mesh = _polished(_lines(grey, mesh), grid, mesh)
        dark = darkness(mesh.straighten(grey, PX_PER_MM), PX_PER_MM)
        if _rules_in_place(dark, layout):
            if _walls_in_place(dark, layout):
                return mesh
            reason = Reason.OTHER_LAYOUT
    raise refusal(reason)


@lru_cache(maxsize=4)
def _grid(outlines: tuple[Box, ...], rules: tuple[Box, Box]) -> _Grid:
    fine = PX_PER_MM * 4
    drawing: np.ndarray = np.zeros((int(AREA.height * fine), int(AREA.width * fine)), np.uint8)
    for boxes, thickness in ((outlines, 2), (rules, cv2.FILLED)):
        for x, y, width, height in in_pixels(list(boxes), fine).tolist():
            cv2.rectangle(drawing, (int(x), int(y)), (int(x + width), int(y + height)), 255, thickness)
    drawing = cv2.GaussianBlur(
        cv2.resize(drawing, None, fx=0.25, fy=0.25, interpolation=cv2.INTER_AREA), (0, 0), 0.9
    )
    levels = np.arange(rules[0].y + 5, rules[1].y, ROW_PITCH)
    table = [(x, y) for y in levels for x in np.linspace(10, FRAME.width - 7, _NODES_ACROSS)]
    foot = [box for box in outlines if box.y > rules[1].y and box.width < 10][1::2]
    nodes = np.array([*(corners(box).mean(axis=0) for box in (*MARKS, *foot)), *table])
    nodes = np.round(nodes * PX_PER_MM) / PX_PER_MM
    apart = np.linalg.norm(nodes[:, None] - nodes, axis=2)
    to_knots = likeness(KNOTS, nodes, _REACH_MM).astype(np.float32)
    return _Grid(_long_strokes(drawing), nodes, likeness(nodes, nodes, _REACH_MM), to_knots, apart)


def _lines(grey: np.ndarray, mesh: Mesh) -> np.ndarray:
    return _long_strokes(darkness(mesh.straighten(grey, PX_PER_MM), PX_PER_MM))


def _long_strokes(dark: np.ndarray) -> np.ndarray:
    """What runs level or upright for longer than a digit does, at even strength across the page.

    Handwriting is often much darker than the print, and would otherwise decide the match.
    """
    lines = np.zeros(dark.shape, np.float32)
    for along, length in (((5, 1), (1, 21)), ((1, 5), (19, 1))):
        long = cv2.morphologyEx(cv2.blur(dark, along), cv2.MORPH_OPEN, np.ones(length, np.uint8))
        long = cv2.morphologyEx(
            long, cv2.MORPH_TOPHAT, np.ones((9, 1) if length[0] == 1 else (1, 9), np.uint8)
        )
        strength = long.astype(np.float32)
        lines += np.minimum(strength / (cv2.blur(strength, (45, 45)) + 1), 4)
    return lines


def _match(
    lines: np.ndarray, grid: _Grid, node: int, expected: np.ndarray, slack_mm: tuple[float, float]
) -> np.ndarray | None:
    """How far the print at a node lies from its place, in millimetres; None if it is not to be seen."""
    if node < len(MARKS):
        return None
    left, top = (round((grid.nodes[node, i] - AREA[i]) * PX_PER_MM) - _PATCH[i] // 2 for i in (0, 1))
    patch = grid.drawing[top : top + _PATCH[1], left : left + _PATCH[0]]
    slack_x, slack_y = (round(slack * PX_PER_MM) for slack in slack_mm)
    x = max(0, left + round(expected[0] * PX_PER_MM) - slack_x)
    y = max(0, top + round(expected[1] * PX_PER_MM) - slack_y)
    region = lines[y : y + _PATCH[1] + 2 * slack_y, x : x + _PATCH[0] + 2 * slack_x]
    if region.shape[0] < _PATCH[1] + 2 or region.shape[1] < _PATCH[0] + 2:
        return None
    scores = cv2.matchTemplate(region, patch, cv2.TM_CCOEFF_NORMED)
    _, best, _, (column, row) = cv2.minMaxLoc(scores)
    if best < _GOOD_MATCH or not 0 < row < len(scores) - 1:
        return None
    down = y + row + _summit(*scores[row - 1 : row + 2, column].tolist()) - top
    if best - scores[row].min() < 0.04:  # only level lines here, which say nothing of left and right
        return np.array([expected[0], down / PX_PER_MM])
    if not 0 < column < scores.shape[1] - 1:
        return None
    across = x + column + _summit(*scores[row, column - 1 : column + 2].tolist()) - left
    return np.array([across, down]) / PX_PER_MM


def _summit(before: float, peak: float, after: float) -> float:
    return (after - before) / (2 * (2 * peak - before - after) + 1e-9)


def _spread(lines: np.ndarray, grid: _Grid, seeds: list[int]) -> tuple[np.ndarray, np.ndarray]:
    shifts = np.zeros_like(grid.nodes)
    matched, tries = np.zeros(len(shifts), bool), np.zeros(len(shifts), int)
    wave, expected, slack = np.array(seeds), np.zeros((len(seeds), 2)), (3.4, 4.4)
    while len(wave):
        for node, guess in zip(wave, expected, strict=True):
            if (shift := _match(lines, grid, node, guess, slack)) is not None:
                shifts[node], matched[node] = shift, True
        tries[wave] += 1
        if not matched.any():
            break
        nearest = grid.apart[:, matched].min(axis=1)
        wave = np.flatnonzero(~matched & (tries < 2) & (nearest < _NEIGHBOUR_MM))
        if not len(wave):  # step over a thumb or a patch of glare
            wave = np.flatnonzero((tries == 0) & (nearest < 2 * _NEIGHBOUR_MM))
        near = matched & (grid.apart[wave] < 2 * _NEIGHBOUR_MM).any(axis=0)
        expected, slack = grid.among_nodes[np.ix_(wave, near)] @ _weights(grid, shifts, near, 0.02), (2, 2.7)
    return shifts, matched


def _weights(grid: _Grid, shifts: np.ndarray, known: np.ndarray, noise: float) -> np.ndarray:
    return np.linalg.solve(
        grid.among_nodes[np.ix_(known, known)] + noise * np.eye(known.sum()), shifts[known]
    )


def _torn(grid: _Grid, shifts: np.ndarray, matched: np.ndarray) -> bool:
    """Whether parts of the page were followed onto different rows or boxes."""
    found = shifts[matched]
    jumps = np.abs(found[:, None] - found).max(axis=2) > _TEAR_MM
    return bool((jumps & (grid.apart[np.ix_(matched, matched)] < 15)).sum() > 8)


def _smooth(grid: _Grid, shifts: np.ndarray, matched: np.ndarray, pinned: np.ndarray) -> np.ndarray:
    """The shift at each knot of the mesh, leaving out nodes that their neighbours contradict."""
    noise = 0.006
    inverse = np.linalg.inv(grid.among_nodes[np.ix_(matched, matched)] + noise * np.eye(matched.sum()))
    surprise = np.abs(inverse @ shifts[matched] / np.diag(inverse)[:, None]).max(axis=1)
    kept = matched.copy()
    kept[matched] = surprise < 0.9
    kept |= pinned
    return grid.to_knots[:, kept] @ _weights(grid, shifts, kept, noise).astype(np.float32)


def _polished(lines: np.ndarray, grid: _Grid, mesh: Mesh) -> Mesh:
    """Match once more, now that the patches are no longer skewed."""
    found = [_match(lines, grid, node, np.zeros(2), (1.7, 1.7)) for node in range(len(grid.nodes))]
    shifts = np.array([np.zeros(2) if shift is None else shift for shift in found])
    matched = np.array([shift is not None for shift in found])
    return mesh.moved(_smooth(grid, shifts, matched, np.arange(len(found)) < len(MARKS)))


def _rules_in_place(dark: np.ndarray, layout: PageLayout) -> bool:
    """Whether the heavy rules lie where they should, and nowhere a row higher or lower."""
    right = wrong = 0
    for rule in layout.rules:
        for left in np.arange(0, rule.width - 20, 20):
            here, *beside = (
                np.median(
                    window(dark, Box(left, rule.y - 0.5 + rows * ROW_PITCH, 20, 2), PX_PER_MM).max(axis=0)
                )
                for rows in (0, -1, 1)
            )
            right += here > 1.1 * max(beside)
            wrong += max(beside) > 1.3 * here + 20
    return right >= 10 and wrong <= 2


def _walls_in_place(dark: np.ndarray, layout: PageLayout) -> bool:
    """Whether the upright lines between boxes lie where this layout has them."""
    top, bottom = layout.rules[0].bottom + 1, layout.rules[1].y - 1
    profile = np.percentile(window(dark, Box(AREA.x, top, AREA.width, bottom - top), PX_PER_MM), 40, axis=0)
    lefts = {box.x for cell in layout.cells for box in cell.boxes[1:] if box.y < bottom}
    walls = [int((left - AREA.x) * PX_PER_MM) for left in lefts]
    seen = [wall for wall in walls if profile[wall - 9 : wall + 10].max() > 4]
    sharp = [profile[wall - 1 : wall + 2].max() >= 0.75 * profile[wall - 6 : wall + 7].max() for wall in seen]
    return bool(seen) and sum(sharp) >= 0.8 * len(seen)


def check_points(dark: np.ndarray, px_per_mm: float, layout: PageLayout) -> None:
    """Refuse a guessed layout whose decimal points are not the printed ones: all else about it may fit."""
    darkest, printed = [], []
    for cell in layout.row(layout.days[0]):
        if cell.field == "time" or cell.choices:
            continue
        for left, right in pairwise(cell.boxes):
            gap = Box((left.right + right.x) / 2 - 0.3, left.y + POINT_LEVEL * left.height - 0.3, 0.6, 0.6)
            spots = (gap._replace(y=gap.y + row * ROW_PITCH) for row in range(len(layout.days)))
            darkest.append(np.median([window(dark, spot, px_per_mm).mean() for spot in spots]))
            printed.append(right.x - left.right > 0.5)
    walls = np.median(np.array(darkest)[~np.array(printed)])
    if [level > 1.5 * walls for level in darkest] != printed:
        raise refusal(Reason.OTHER_LAYOUT)
