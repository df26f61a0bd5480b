"""Generated handwriting: each digit is a few pen strokes, in its American and European forms.

A glyph is a tightly cropped uint8 picture of ink (255) on nothing (0).
"""

import cv2
import numpy as np

GLYPH_PX = 48

# Strokes are split by "|". A stroke's points are "xy" on a grid of 0 to 9, y downward, joined by a smooth
# curve; a point that is repeated is a corner.
_FORMS = {
    0: ("50 12 05 28 59 88 95 82 50 31", "60 21 05 18 49 87 94 81 40", "40 13 17 49 87 83 50 20"),
    1: (
        "50 55 59",
        "60 54 49",
        "13 42 70 70 75 79",
        "05 43 70 70 75 69",
        "22 50 50 55 59|19 59 99",
        "31 60 60 59",
    ),
    2: ("12 30 70 83 46 09 09 59 99", "12 40 81 74 38 19 07 27 58 99", "11 50 82 55 19 19 48 98"),
    3: ("11 50 81 73 44 44 85 97 59 08", "10 50 90 90 44 44 85 87 49 08", "21 60 82 34 34 75 88 49 19"),
    4: (
        "20 13 05 05 55 95|70 75 79",
        "60 33 06 06 56 96|60 65 69",
        "40 23 06 06 56 96|64 67 69",
        "10 13 25 55 84|80 85 79",
    ),
    5: ("90 50 20 20 14 14 53 85 88 49 08", "20 22 14 14 54 86 78 39 08|20 60 90", "91 30 30 23 65 77 49 18"),
    6: ("70 32 06 28 59 88 86 55 16", "81 50 13 17 49 87 75 45 27", "50 23 16 39 78 86 65 37 39"),
    7: (
        "00 50 90 90 64 39",
        "00 50 90 90 64 39|25 55 95",
        "02 10 10 50 90 90 75 59",
        "11 40 80 80 75 59|35 65 94",
    ),
    8: (
        "81 50 11 23 65 88 59 18 26 63 81",
        "50 21 23 54 83 81 50|54 16 18 59 98 86 54",
        "70 30 12 55 77 49 17 44 90",
    ),
    9: ("81 50 11 03 35 74 81 81 85 89", "81 50 11 13 44 73 81 81 85 78 49 18", "91 50 12 24 63 91 91 65 49"),
}
_TICKS = ("05 27 39 39 64 90", "00 44 99|90 55 09", "16 38 38 90")


class GeneratedWriter:
    """One imaginary hand: it keeps to its own form of each digit and never draws it twice alike."""

    def __init__(self, rng: np.random.Generator, unsteadiness: float = 0.25) -> None:
        self._rng = rng
        self._unsteadiness = unsteadiness
        self._forms = {digit: forms[rng.integers(len(forms))] for digit, forms in _FORMS.items()}
        self._width = rng.uniform(0.48, 0.7)

    def __call__(self, digit: int) -> np.ndarray:
        return draw_form(self._forms[digit], self._width, self._unsteadiness, self._rng)


def tick(rng: np.random.Generator) -> np.ndarray:
    return draw_form(_TICKS[rng.integers(len(_TICKS))], 0.8, 0.5, rng)


def glyph_from_scan(image: np.ndarray) -> np.ndarray | None:
    """A glyph from a picture of one digit, dark on light. None if it holds no ink."""
    ink = 255 - image.astype(np.float32)
    ink -= np.percentile(ink, 20)
    if ink.max() < 30:
        return None
    stretched = np.clip(ink * 255 / np.median(ink[ink > 0.3 * ink.max()]), 0, 255).astype(np.uint8)
    glyph = _tight(stretched)
    scale = GLYPH_PX / max(glyph.shape)
    size = (max(2, round(glyph.shape[1] * scale)), max(2, round(glyph.shape[0] * scale)))
    return cv2.resize(glyph, size, interpolation=cv2.INTER_CUBIC)


def thinned(glyph: np.ndarray) -> np.ndarray:
    """The same shape from a fine pen: the ridge of each stroke, so that none breaks."""
    padded = cv2.copyMakeBorder(glyph, 2, 2, 2, 2, cv2.BORDER_CONSTANT, value=0)
    depth = cv2.blur(cv2.distanceTransform((padded > 70).astype(np.uint8), cv2.DIST_L2, 3), (3, 3))
    below_ridge = cv2.dilate(depth, np.ones((5, 5), np.uint8)) - depth
    return (np.clip(2.1 - below_ridge, 0, 1) * padded).astype(np.uint8)[2:-2, 2:-2]


def _tight(ink: np.ndarray) -> np.ndarray:
    x, y, width, height = cv2.boundingRect((ink > 60).astype(np.uint8))
    return ink[y : y + height, x : x + width]


def draw_form(form: str, width: float, unsteadiness: float, rng: np.random.Generator) -> np.ndarray:
    canvas = np.zeros((GLYPH_PX + 24, GLYPH_PX + 24), np.uint8)
    shaken: dict[str, np.ndarray] = {}
    for stroke in form.split("|"):
        for point in stroke.split():
            shaken.setdefault(
                point, np.array([int(point[0]), int(point[1])]) + rng.normal(0, unsteadiness, 2)
            )
        points = np.array([shaken[point] for point in stroke.split()])
        curve = _curve(points) * (width, 1) * (GLYPH_PX - 4) / 9 + 12
        cv2.polylines(canvas, [(curve * 16).astype(np.int32)], False, 255, 3, cv2.LINE_AA, shift=4)
    return _tight(canvas)


def _curve(points: np.ndarray) -> np.ndarray:
    """A Catmull-Rom spline through the points."""
    ends = np.vstack([points[:1], points, points[-1:]])
    a, b, c, d = (ends[i : len(ends) - 3 + i, None] for i in range(4))
    t = np.linspace(0, 1, 6)[None, :, None]
    curve = b + (c - a) * t / 2 + (2 * a - 5 * b + 4 * c - d) * t**2 / 2 + (3 * (b - c) + d - a) * t**3 / 2
    return np.where((b == c).all(axis=2, keepdims=True), b, curve).reshape(-1, 2)
