"""Follow the lines that run across a squared picture: bowed, faint, broken or drawn by hand.

For the upright lines, pass the picture transposed.
"""

from dataclasses import dataclass

import cv2
import numpy as np

_STRIP = 20  # pixels between the points of a line
_MOST_LINES = 130
_GAP_COST = 0.3  # for a strip without ink, where one with ink earns 1
_BEND_COST = 0.12
_SHORTEST = 7  # strips


@dataclass(frozen=True, slots=True)
class Line:
    x: np.ndarray
    y: np.ndarray  # carried on beyond the line's ends
    seen: np.ndarray  # from 0 to 1 at each point
    level: float  # its y with the page's curl taken out
    darkness: float
    evenness: float  # from 0 to 1. Digits that stand in a line are dark here and pale there

    @property
    def length(self) -> float:
        return float(self.seen.sum()) * _STRIP

    @property
    def ends(self) -> tuple[float, float]:
        inked = self.x[self.seen > 0.5]
        return float(inked[0]) - _STRIP, float(inked[-1]) + _STRIP

    def at(self, x: np.ndarray) -> np.ndarray:
        return np.interp(x, self.x, self.y)

    def cover(self, start: float, end: float) -> float:
        """The share of this stretch in which the line is seen."""
        inside = (start <= self.x) & (self.x <= end)
        return float(self.seen[inside].mean()) if inside.any() else 0.0


def find_lines(grey: np.ndarray) -> list[Line]:
    """From top to bottom."""
    count = grey.shape[1] // _STRIP
    ridges = _ridges(np.ascontiguousarray(grey[:, : count * _STRIP]))
    curl = _curl(ridges, count)
    height, width = ridges.shape
    columns, rows = np.meshgrid(np.arange(width, dtype=np.float32), np.arange(height, dtype=np.float32))
    lines_or_edges = np.maximum(ridges, _shade_edges(grey[:, :width]))
    flat = cv2.remap(lines_or_edges, columns, rows + cv2.resize(curl.T, (width, height)), cv2.INTER_LINEAR)
    seen, darkness = _unbroken(flat, count)
    centred = darkness / (cv2.dilate(darkness, np.ones((1, 7), np.uint8)) + 1e-4)
    gains = seen * (0.7 + _GAP_COST + 0.3 * centred) - _GAP_COST
    strips, lines = np.arange(count), []
    for _ in range(_MOST_LINES):
        path, inked, score = _best_path(gains)
        if score < _SHORTEST:
            break
        gains[strips[:, None], np.clip(path[:, None] + np.arange(-5, 6), 0, height - 1)] = -3
        smooth = np.convolve(np.pad(path, 2, "edge"), np.ones(5) / 5, "valid")
        level, dark = float(np.median(path[inked])), float(np.median(darkness[strips, path][inked]))
        x = (strips + 0.5) * _STRIP - 0.5
        y = smooth + curl[strips, path]
        lines.append(
            Line(x, y, seen[strips, path] * inked, level, dark, _evenness(ridges, x[inked], y[inked]))
        )
    return sorted((line for line in lines if line.seen.max() > 0.5), key=lambda line: line.level)


def _ridges(grey: np.ndarray) -> np.ndarray:
    """How much darker each pixel is than the paper above and below it. A shadow's edge is no ridge."""
    smooth = cv2.GaussianBlur(grey.astype(np.float32), (5, 3), 1.3, sigmaY=0.6)
    paper = cv2.morphologyEx(smooth, cv2.MORPH_CLOSE, np.ones((11, 1), np.uint8))
    # Sharpening and compression leave a dark seam beside a strong edge, such as the paper's own.
    seam = 0.25 * np.maximum(cv2.dilate(smooth, np.ones((11, 1), np.uint8)) - 1.5 * paper, 0)
    return np.maximum(paper - smooth - seam, 0) / np.maximum(paper, 25)


def _shade_edges(grey: np.ndarray) -> np.ndarray:
    """A thin line may vanish beside a grey column, whose edge then stands in for it."""
    paper = cv2.morphologyEx(cv2.blur(grey, (3, 1)), cv2.MORPH_CLOSE, np.ones((13, 13), np.uint8))
    paper = np.maximum(paper, 25).astype(np.float32)
    step = np.abs(cv2.Sobel(paper, -1, 0, 1)) / (4 * paper)
    is_mild = cv2.erode(paper, np.ones((9, 1), np.uint8)) > 0.55 * cv2.dilate(
        paper, np.ones((9, 1), np.uint8)
    )
    return np.asarray(0.7 * step * (is_mild & (step > 0.06)))


def _curl(ridges: np.ndarray, count: int) -> np.ndarray:
    """For each strip and level, how far the ruling has strayed. Strips are matched from the middle out."""
    height = len(ridges)
    profiles = np.sqrt(np.minimum(ridges, 0.3).reshape(height, count, _STRIP).mean(axis=2).T)
    profiles -= cv2.blur(profiles, (15, 1))
    levels, moves = np.arange(height), np.arange(-3, 3.1, 0.5)
    energy = (profiles**2).sum(axis=1)
    middle = int(np.searchsorted(np.cumsum(energy), energy.sum() / 2))
    curl = np.zeros((count, height), np.float32)
    for side in (range(middle + 1, count), range(middle - 1, -1, -1)):
        pattern, strayed = profiles[middle], np.zeros(height)
        for strip in side:
            tried = np.interp(levels + strayed + moves[:, None], levels, profiles[strip])
            match = _widely(tried * pattern) / np.sqrt(_widely(tried**2) * _widely(pattern[None] ** 2) + 1e-9)
            # Where nothing matches, as beyond the table, the ruling is taken to go straight on.
            odds = np.exp(25 * (np.maximum(match, 0.35) - 1) - 0.1 * moves[:, None] ** 2)
            curl[strip] = strayed = strayed + _widely((moves @ odds / odds.sum(axis=0))[None])[0]
            pattern = 0.75 * pattern + 0.25 * np.interp(levels + strayed, levels, profiles[strip])
    return curl


def _widely(rows: np.ndarray) -> np.ndarray:
    return np.asarray(cv2.blur(cv2.blur(rows, (151, 1)), (101, 1)))


def _unbroken(ridges: np.ndarray, count: int) -> tuple[np.ndarray, np.ndarray]:
    """For each strip and level, how surely a line passes, and how dark it is. Writing has gaps."""
    thick = np.pad(cv2.dilate(ridges, np.ones((3, 1), np.uint8)), ((0, 0), (_STRIP // 2,) * 2))[:, ::2]
    windows = np.sort(np.lib.stride_tricks.sliding_window_view(thick, _STRIP, axis=1)[:, :: _STRIP // 2])
    faintest, usual = windows[..., 2].T.copy(), windows[..., 12].T
    grain = cv2.blur(cv2.erode(cv2.blur(faintest, (5, 1)), np.ones((1, 21), np.uint8)), (21, 3))
    needed = np.maximum(0.01 + 2.2 * grain, 0.3 * usual)
    seen = np.clip((faintest / needed - 0.7) / 0.6, 0, 1)
    return seen, np.ascontiguousarray(ridges.reshape(len(ridges), count, _STRIP).mean(axis=2).T)


def _best_path(gains: np.ndarray) -> tuple[np.ndarray, np.ndarray, float]:
    """The stretch of line that earns most: its level in every strip, the strips that it spans, its score."""
    count, height = gains.shape
    totals = np.zeros((count + 1, height + 2), np.float32)
    for strip, before in enumerate(totals[:-1]):
        best = np.maximum(before[1:-1], np.maximum(before[:-2], before[2:]) - _BEND_COST)
        totals[strip + 1, 1:-1] = np.maximum(best + gains[strip], 0)
    end, level = (int(index) for index in np.unravel_index(totals.argmax(), totals.shape))
    path, inked = np.full(count, level - 1), np.zeros(count, bool)
    score, strip = float(totals[end, level]), end
    while strip > 0 and totals[strip, level] > 0:
        strip -= 1
        path[: strip + 1], inked[strip] = level - 1, True
        level += int((totals[strip, level - 1 : level + 2] - (_BEND_COST, 0, _BEND_COST)).argmax()) - 1
    return path, inked, score


def _evenness(ridges: np.ndarray, x: np.ndarray, y: np.ndarray) -> float:
    """By the usual change of darkness over a few pixels, so that a long break counts for little."""
    along = np.arange(int(x[0]), int(x[-1]))
    levels = np.interp(along, x, y).round().astype(int) + np.arange(-1, 2)[:, None]
    dark = ridges[np.clip(levels, 0, len(ridges) - 1), along].max(axis=0)
    pairs = np.sort([dark[:-6], dark[6:]], axis=0)
    return float(np.median(pairs[0] / (pairs[1] + 0.005)))
