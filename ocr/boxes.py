"""From a straightened page to the digit model's input. Training and reading share these steps."""

import cv2
import numpy as np

# The model's classes: the ten digits, then these.
EMPTY = 10
MARKED = 11  # crossed out, overwritten or ticked
HIDDEN = 12  # no printed box in sight
CLASSES = 13

CROP_WIDTH, CROP_HEIGHT = 32, 40
_REACH = (1.5, 1.4)  # of the box's width and height, since digits cross their lines
_WIDEST_STROKE_MM = 3.0


def darkness(grey: np.ndarray, px_per_mm: float) -> np.ndarray:
    """How much darker than the paper around it each pixel is, from 0 to 255.

    A closing estimates the paper because, unlike a blur, it follows the edge of a hard shadow.
    """
    size = int(_WIDEST_STROKE_MM * px_per_mm) | 1
    paper = cv2.morphologyEx(cv2.blur(grey, (3, 3)), cv2.MORPH_CLOSE, np.ones((size, size), np.uint8))
    return 255 - cv2.divide(grey, np.maximum(paper, 1), scale=255)


def cut_boxes(dark: np.ndarray, boxes: np.ndarray) -> np.ndarray:
    """A crop around each (x, y, width, height) in pixels, stretched to full contrast."""
    crops = np.empty((len(boxes), CROP_HEIGHT, CROP_WIDTH), np.uint8)
    for crop, (x, y, width, height) in zip(crops, boxes.tolist(), strict=True):
        step_x, step_y = width * _REACH[0] / CROP_WIDTH, height * _REACH[1] / CROP_HEIGHT
        left = x + width / 2 - step_x * (CROP_WIDTH - 1) / 2 - 0.5
        top = y + height / 2 - step_y * (CROP_HEIGHT - 1) / 2 - 0.5
        to_page = np.array([[step_x, 0, left], [0, step_y, top]])
        cut = cv2.warpAffine(
            dark, to_page, (CROP_WIDTH, CROP_HEIGHT), flags=cv2.INTER_LINEAR | cv2.WARP_INVERSE_MAP
        )
        crop[:] = cv2.convertScaleAbs(cut, alpha=255 / max(int(cut.max()), 40))
    return crops
