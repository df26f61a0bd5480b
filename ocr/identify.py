"""Read which sheet this is: from either QR code, or else from the printed sheet number."""

import itertools
import re
from collections.abc import Iterator

import cv2
import numpy as np

from ocr.marks import Marks, qr_texts
from templates.sheet.code import SheetCode
from templates.sheet.frame import QR_CODES, SHEET_NUMBER

_PX_PER_MM = 9
_QR_SIZES = (25, 29, 21, 33)  # modules a side, the usual first
_SHARPENING = ((0, 1.0), (1.5, 0.4), (3, 0.5), (6, 0.6))  # amount, and radius in millimetres


def read_code(grey: np.ndarray, marks: Marks) -> SheetCode | None:
    for text in _candidates(grey, marks):
        code = SheetCode.parse(text)
        if code and code.page == marks.page:
            return code
    return None


def _candidates(grey: np.ndarray, marks: Marks) -> Iterator[str]:
    """The cheapest ways first."""
    patches = [marks.mesh.straighten(grey, _PX_PER_MM, box.grown(5)) for box in QR_CODES]
    for amount, radius in _SHARPENING:
        for patch in patches:
            yield from qr_texts(_sharpened(patch, amount, radius))
    for patch in patches:
        for symbol in _redrawn(patch):
            yield from qr_texts(symbol)
    yield from _printed_number(marks.mesh.straighten(grey, _PX_PER_MM, SHEET_NUMBER.grown(0.5)))


def _sharpened(patch: np.ndarray, amount: float, radius_mm: float) -> np.ndarray:
    wide = patch.astype(np.float32)
    low, high = np.percentile(wide, (2, 90))
    wide += amount * (wide - cv2.GaussianBlur(wide, (0, 0), radius_mm * _PX_PER_MM))
    return np.clip((wide - low) * 255 / max(high - low, 1), 0, 255).astype(np.uint8)


def _redrawn(patch: np.ndarray) -> Iterator[np.ndarray]:
    """Clean symbols from one too blurred to be found: we know where its modules lie, and its fixed parts."""
    side = QR_CODES[0].width * _PX_PER_MM
    for size in _QR_SIZES:
        fixed = _fixed_modules(size)
        known = fixed != 0
        pattern = cv2.GaussianBlur(
            cv2.resize(fixed, (round(side),) * 2, interpolation=cv2.INTER_AREA), (0, 0), 3
        )
        spots = [
            _find_corner(patch, pattern, round(side * 7 / size), x, y) for x, y in ((0, 0), (1, 0), (0, 1))
        ]
        to_patch = cv2.getAffineTransform(
            np.array([(3, 3), (size - 4, 3), (3, size - 4)], np.float32), np.array(spots, np.float32)
        )
        around = _surroundings(patch, to_patch, size)
        # Fit the filter that undoes the blur on the fixed modules, then again on all that it gave.
        white, trusted = fixed > 0, known
        for _ in range(4):
            samples = around[trusted]
            damped = samples.T @ samples + 0.002 * len(samples) * np.eye(around.shape[2])
            levels = around @ np.linalg.solve(damped, samples.T @ (white[trusted] * 2.0 - 1))
            white = np.where(known, fixed > 0, levels > np.median(levels[~known]))
            trusted = known | (np.abs(levels) > 0.3)
            yield np.pad(white * np.uint8(255), 4, constant_values=255).repeat(3, 0).repeat(3, 1)


def _surroundings(patch: np.ndarray, to_patch: np.ndarray, size: int) -> np.ndarray:
    """For each module, the brightness at 7 by 7 points around it, and a constant."""
    level = cv2.GaussianBlur(patch.astype(np.float32), (0, 0), 1.5)
    level = (level - level.mean()) / (level.std() + 1)
    views: list[np.ndarray] = [np.ones((size, size), np.float32)]
    for offset in itertools.product(np.linspace(-2, 2, 7), repeat=2):
        moved = np.column_stack([to_patch[:, :2], to_patch @ (*offset, 1)])
        views.append(
            cv2.warpAffine(level, moved, (size, size), flags=cv2.WARP_INVERSE_MAP | cv2.INTER_LINEAR)
        )
    return np.stack(views, axis=2)


def _find_corner(patch: np.ndarray, pattern: np.ndarray, span: int, x: int, y: int) -> tuple[float, float]:
    """The centre of one of the symbol's three large squares."""
    left, top = x * (len(pattern) - span), y * (len(pattern) - span)
    slack = len(patch) - len(pattern)
    region = patch[top : top + span + slack, left : left + span + slack].astype(np.float32)
    scores = cv2.matchTemplate(region, pattern[:span, :span], cv2.TM_CCOEFF_NORMED)
    best = cv2.minMaxLoc(scores)[3]
    return left + best[0] + (span - 1) / 2, top + best[1] + (span - 1) / 2


def _fixed_modules(size: int) -> np.ndarray:
    """-1 where every QR code of this size is black, 1 where it is white, 0 where it holds data."""
    modules = np.zeros((size, size), np.float32)
    modules[6] = modules[:, 6] = np.where(np.arange(size) % 2, 1, -1)
    y, x = np.indices((size, size))
    squares = [(3, 3, 4), (size - 4, 3, 4), (3, size - 4, 4)] + [(size - 7, size - 7, 2)] * (size > 21)
    for centre_x, centre_y, reach in squares:
        ring = np.maximum(abs(x - centre_x), abs(y - centre_y))
        white = np.isin(ring, (2, 4) if reach == 4 else (1,))
        modules[ring <= reach] = np.where(white, 1, -1)[ring <= reach]
    return modules


def _printed_number(strip: np.ndarray) -> Iterator[str]:
    import pytesseract

    for amount, radius in _SHARPENING[:2]:
        picture = np.pad(_sharpened(strip, amount, radius), 12, constant_values=255)
        try:
            text = re.sub(r"\s", "", pytesseract.image_to_string(picture, config="--psm 7", timeout=10))
        except (OSError, RuntimeError):  # Tesseract is optional
            return
        if match := re.search(r"([A-Z0-9][\w-]*)(-\d{4}-\d-\d{7}-\d\d)", text.upper().replace("—", "-")):
            yield match[0]
            # Site codes tend to be letters and then digits, and Tesseract takes a 0 there for an O.
            yield re.sub(r"O(?=[O\d]*$)", "0", match[1]) + match[2]
            yield re.sub(r"O(?=O*\d+$)", "0", match[1]) + match[2]
