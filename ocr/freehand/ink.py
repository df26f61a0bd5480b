"""Preparing a cell's picture for the readers."""

import cv2
import numpy as np

HEIGHT = 32
PAPER = 8  # the value of bare paper, so that its grain is kept on both sides
FULL_INK = 160  # the value of an ordinary stroke; bold ruling may go beyond it
_FAINTEST = 0.05  # darkness, as a share of the paper's brightness, below which grain is not amplified


def strip_width(aspect: float) -> int:
    """Narrow cells are stretched, since their digits are crowded. Few widths keep batches large."""
    wanted = max(min(aspect * 45, 112), aspect * 34)
    return int(np.clip(round(wanted / 16) * 16, 48, 256))


def ink_strip(grey: np.ndarray, width: int | None = None) -> np.ndarray:
    """The ink alone, light on black and HEIGHT pixels high, whatever the paper, the light and the pen."""
    width = width or strip_width(grey.shape[1] / grey.shape[0])
    how = cv2.INTER_AREA if grey.shape[0] > 1.3 * HEIGHT else cv2.INTER_CUBIC
    small = cv2.resize(grey.astype(np.float32), (width, HEIGHT), interpolation=how)
    closed = cv2.morphologyEx(cv2.blur(small, (3, 3)), cv2.MORPH_CLOSE, np.ones((11, 13), np.uint8))
    darkness = 1 - small / np.maximum(cv2.blur(closed, (7, 7)), 8)
    middle = darkness[5:-5, 6:-6].ravel()  # away from the ruling
    stroke = max(float(np.partition(middle, -20)[-20]), _FAINTEST)
    return np.clip(darkness * (FULL_INK / stroke) + PAPER, 0, 255).astype(np.uint8)
