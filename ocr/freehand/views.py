"""The several pictures of one cell that the readers are shown."""

import cv2
import numpy as np

from ocr.freehand.ink import HEIGHT, PAPER, ink_strip, strip_width

_SEARCH_HEIGHT = 160
_SMALL_WRITING = 0.33  # of the picture's height; the model has seen little that is smaller
_LONGEST = 4.5  # width over height


def framed(picture: np.ndarray) -> np.ndarray:
    """The cell in grey, cut closer if its writing takes up little of it."""
    if not picture.size:
        return np.full((HEIGHT, HEIGHT), 255, np.uint8)
    grey = cv2.cvtColor(picture, cv2.COLOR_BGR2GRAY) if picture.ndim == 3 else picture
    height, width = grey.shape
    if (height < 1.5 * HEIGHT and width < _LONGEST * height) or (box := _writing(grey)) is None:
        return grey
    left, top, right, bottom = box
    if bottom - top < _SMALL_WRITING * height:
        margin = (bottom - top) // 2
        grey = grey[max(top - margin, 0) : bottom + margin]
    if width > _LONGEST * len(grey):
        margin = len(grey) // 2
        grey = grey[:, max(left - margin, 0) : right + margin]
    return grey


def other_strips(grey: np.ndarray) -> list[np.ndarray]:
    """Narrower, without the top and bottom ruling, and with a margin all round."""
    width, rim = strip_width(grey.shape[1] / grey.shape[0]), len(grey) // 11
    return [
        ink_strip(grey, width * 7 // 8),
        ink_strip(grey[rim : len(grey) - rim], width),
        np.pad(ink_strip(grey, width - 6), ((0, 0), (5, 5)), constant_values=PAPER),
    ]


def evened(grey: np.ndarray) -> np.ndarray:
    """Even light and moderate contrast, a little stretched. PP-OCR reads stark contrast worse."""
    width = int(np.clip(HEIGHT * 1.2 * grey.shape[1] / grey.shape[0], 24, 256))
    return 180 - ink_strip(grey, width) // 2


def _writing(grey: np.ndarray) -> tuple[int, int, int, int] | None:
    """Left, top, right and bottom of the ink that is not ruling. None if nothing is as tall as a digit."""
    scale = min(1, _SEARCH_HEIGHT / len(grey), 8 * _SEARCH_HEIGHT / grey.shape[1])
    if min(grey.shape) * scale < 12:
        return None
    small = cv2.blur(cv2.resize(grey, None, fx=scale, fy=scale, interpolation=cv2.INTER_AREA), (2, 2))
    height, width = small.shape
    darkness = cv2.morphologyEx(small, cv2.MORPH_BLACKHAT, np.ones((13, 13), np.uint8))
    ink = (darkness > max(12, 4 * np.median(darkness), 0.3 * darkness.max())).astype(np.uint8)
    for shape in ((1, width // 2), (height * 7 // 8, 1)):
        ruling = cv2.morphologyEx(ink, cv2.MORPH_OPEN, np.ones(shape, np.uint8), borderValue=0)
        ink[cv2.dilate(ruling, np.ones((5, 5), np.uint8)) > 0] = 0
    blots = cv2.connectedComponentsWithStats(ink)[2][1:]
    blots = blots[blots[:, cv2.CC_STAT_AREA] >= 8]
    if not len(blots) or blots[:, cv2.CC_STAT_HEIGHT].max() < max(10, height / 16):
        return None
    left, top = (blots[:, :2].min(axis=0) / scale).astype(int).tolist()
    right, bottom = ((blots[:, :2] + blots[:, 2:4]).max(axis=0) / scale).astype(int).tolist()
    return left, top, right, bottom
