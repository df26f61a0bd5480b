"""Other pens and other scanners: ways to make one glyph look as if it came from elsewhere."""

import cv2
import numpy as np

from ocr.simulation import optics
from ocr.simulation.glyphs import GLYPH_PX


def bent(glyph: np.ndarray, rng: np.random.Generator) -> np.ndarray:
    """As another writer might shape it."""
    glyph = cv2.copyMakeBorder(glyph, 4, 4, 4, 4, cv2.BORDER_CONSTANT, value=0)
    y, x = np.indices(glyph.shape, np.float32)
    x += optics.smooth_noise(glyph.shape, 3, rng) * min(2.3, glyph.shape[1] / 14)
    y += optics.smooth_noise(glyph.shape, 3, rng) * 2.6
    moved = cv2.remap(glyph, x, y, cv2.INTER_LINEAR)
    left, top, width, height = cv2.boundingRect((moved > 60).astype(np.uint8))
    return moved[top : top + height, left : left + width] if min(width, height) > 2 else glyph


def widened(glyph: np.ndarray) -> np.ndarray:
    """Stretched to fill a square, as far as a narrow 1 bears it."""
    return cv2.resize(glyph, (min(GLYPH_PX, round(3.5 * glyph.shape[1])), GLYPH_PX))


def coarse(glyph: np.ndarray, rng: np.random.Generator) -> np.ndarray:
    """Blunt and blocky: a few pixels, each black or white."""
    cells = int(rng.choice([12, 14, 16, 16, 20, 24, 32]))
    if cells >= 20:
        spread = int(rng.integers(1, 7))
        glyph = cv2.dilate(np.pad(glyph, spread // 2), np.ones((spread, spread), np.uint8))
    across = max(3, round(cells * min(1, glyph.shape[1] / glyph.shape[0])))
    small = cv2.resize(glyph, (across, cells), interpolation=cv2.INTER_AREA)
    solid = (small > small.max() * rng.uniform(0.15, 0.5)).astype(np.uint8) * 255
    return cv2.resize(solid, None, fx=GLYPH_PX / cells, fy=GLYPH_PX / cells)


def framed(glyph: np.ndarray, share: float) -> np.ndarray:
    """In the middle of a square, of which it spans `share`."""
    side = round(max(glyph.shape) / share)
    top, left = ((side - length) // 2 for length in glyph.shape)
    square = np.zeros((side, side), np.uint8)
    square[top : top + glyph.shape[0], left : left + glyph.shape[1]] = glyph
    return square
