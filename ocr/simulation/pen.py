"""Putting glyphs and scribbles on a layer of ink. Boxes are (x, y, width, height) in the layer's pixels."""

from collections.abc import Sequence
from dataclasses import dataclass

import cv2
import numpy as np

from ocr.simulation.glyphs import thinned


@dataclass(frozen=True, slots=True)
class Hand:
    """How one person places digits. Lengths are shares of the box."""

    size: float = 0.7
    slant: float = 0.05
    stretch: float = 1.0  # of the width
    wander: float = 0.04
    weight: int = 0  # -1 a fine pen, 0 as the glyph is, more for a felt tip

    def write(
        self, ink: np.ndarray, glyph: np.ndarray, box: Sequence[float], rng: np.random.Generator
    ) -> None:
        x, y, width, height = box
        if self.weight < 0:
            glyph = thinned(glyph)
        elif self.weight:
            glyph = cv2.dilate(np.pad(glyph, self.weight), np.ones((self.weight + 1,) * 2, np.uint8))
        size = self.size * rng.uniform(0.92, 1.08)
        scale_y = size * height / max(glyph.shape[0], 0.75 * glyph.shape[1])
        scale_x = min(scale_y * self.stretch, min(size + 0.15, 1.15) * width / glyph.shape[1])
        turn, slant = rng.normal(0, 0.05), self.slant + rng.normal(0, 0.04)
        shape = np.array([[scale_x, -(slant + turn) * scale_y], [turn * scale_x, scale_y]])
        shift = np.clip(rng.normal(0, self.wander, 2), -0.22, 0.22)
        centre = np.array([x + width * (0.5 + shift[0]), y + height * (0.5 + shift[1])])
        left, top = max(0, int(centre[0] - width)), max(0, int(centre[1] - height))
        window = ink[top : int(centre[1] + height), left : int(centre[0] + width)]
        offset = centre - (left, top) - 0.5 - shape @ (np.array(glyph.shape[::-1]) - 1) / 2
        placed = cv2.warpAffine(glyph, np.column_stack([shape, offset]), window.shape[::-1])
        np.maximum(window, cv2.convertScaleAbs(placed, alpha=rng.uniform(0.85, 1)), out=window)


@dataclass(frozen=True, slots=True)
class Paste(Hand):
    """Lays a whole scan into the box, with its margins, its background and its own weight of ink."""

    square: bool = True  # or stretched to the shape of the box

    def write(
        self, ink: np.ndarray, glyph: np.ndarray, box: Sequence[float], rng: np.random.Generator
    ) -> None:
        """`glyph` is the scan's negative, uncropped."""
        x, y, width, height = box
        sides = (min(width, height),) * 2 if self.square else (width, height)
        size = self.size * rng.uniform(0.95, 1.05)
        across, down = (max(2, round(side * size)) for side in sides)
        method = cv2.INTER_AREA if down < len(glyph) else cv2.INTER_LINEAR
        scan = cv2.resize(glyph, (across, down), interpolation=method)
        shift = np.clip(rng.normal(0, self.wander, 2), -0.15, 0.15)
        left = max(0, round(x + width * (0.5 + shift[0]) - across / 2))
        top = max(0, round(y + height * (0.5 + shift[1]) - down / 2))
        window = ink[top : top + down, left : left + across]
        window[:] = 255 - cv2.multiply(
            255 - window, 255 - scan[: len(window), : window.shape[1]], scale=1 / 255
        )


def cross_out(ink: np.ndarray, box: Sequence[float], rng: np.random.Generator) -> None:
    """Strike through, cross or scribble over one box or a run of boxes."""
    x, y, width, height = box
    style = rng.integers(4)
    if style <= 1:
        levels = [rng.uniform(0.38, 0.62)] if style == 0 else [rng.uniform(0.3, 0.45), rng.uniform(0.55, 0.7)]
        strokes = [
            [(-0.02, level + rng.normal(0, 0.08)), (1.02, level + rng.normal(0, 0.08))] for level in levels
        ]
    elif style == 2:
        low, high = rng.uniform(0.05, 0.25), rng.uniform(0.75, 0.95)
        strokes = [[(0.02, low), (0.98, high)], [(0.02, high), (0.98, low)]]
    else:
        turns = int(rng.integers(4, 9) * max(1, width / height))
        across = np.linspace(0.05, 0.95, turns)
        strokes = [[(at, 0.2 + 0.6 * (i % 2) + rng.normal(0, 0.07)) for i, at in enumerate(across)]]
        if width < height and rng.random() < 0.5:
            strokes = [[(b, a) for a, b in strokes[0]]]
    lines = [(np.array(stroke) * (width, height) + (x, y)).astype(np.int32) for stroke in strokes]
    cv2.polylines(ink, lines, False, 255, max(1, round(height * rng.uniform(0.03, 0.06))), cv2.LINE_AA)
