"""Find the printed marks, and from them the page, its orientation and a first mesh."""

from collections.abc import Iterator
from dataclasses import dataclass

import cv2
import numpy as np
import zxingcpp

from ocr.boxes import darkness
from ocr.mesh import KNOTS, Mesh, corners, likeness
from ocr.results import Reason, refusal
from templates.sheet.code import SheetCode
from templates.sheet.frame import FRAME, MARKS

FEWEST_PX_PER_MM = 2.3
_SEARCH_SIDE = 1700


@dataclass(frozen=True, slots=True)
class Marks:
    page: int
    places: tuple[int, ...]  # which of frame.MARKS were seen
    mesh: Mesh
    px_per_mm: float


def find_marks(grey: np.ndarray) -> Marks:
    found: dict[int, np.ndarray] = {}
    page, places = _one_page(found)
    for view, scale in _views(grey):
        for mark, outline in _detect(view):
            found.setdefault(mark, (outline + 0.5) / scale - 0.5)
        page, places = _one_page(found)
        if len(places) >= len(MARKS) - 1:
            break
    rows = {MARKS[place].y for place in places}
    if len(places) < 3 or len(rows) < 2:
        raise refusal(_why_so_few(grey, places))
    scale = _px_per_mm(places)
    if scale < FEWEST_PX_PER_MM:
        raise refusal(Reason.TOO_FAR)
    return Marks(page, tuple(places), _mesh(places), scale)


def poor_picture(grey: np.ndarray) -> Reason | None:
    """Whether light or focus explains a failure to read."""
    small = _shrunk(grey, 800)[0]
    low, high = np.percentile(small, (1, 98))
    if high < 45:
        return Reason.TOO_DARK
    if high - low < 25:
        return None
    smooth = cv2.GaussianBlur(small, (0, 0), 0.7).astype(np.float32)
    slopes = [
        np.percentile(np.hypot(cv2.Sobel(view, -1, 1, 0), cv2.Sobel(view, -1, 0, 1)), 99.5)
        for view in (smooth, cv2.GaussianBlur(smooth, (0, 0), 1.5))
    ]
    # More blur flattens a sharp picture's edges, and does little to a blurred one's.
    return Reason.BLURRED if slopes[0] > 30 and slopes[1] > 0.7 * slopes[0] else None


def _why_so_few(grey: np.ndarray, places: dict[int, np.ndarray]) -> Reason:
    if min(grey.shape) < 100:
        return Reason.TOO_FAR
    poor = poor_picture(grey)
    if poor is Reason.TOO_DARK:
        return poor
    if _small_page(grey) or (len(places) > 1 and _px_per_mm(places) < FEWEST_PX_PER_MM):
        return Reason.TOO_FAR
    if poor:
        return poor
    return Reason.CORNER_MISSING if len(places) > 1 or _shows_our_code(grey) else Reason.NOT_OUR_SHEET


def _small_page(grey: np.ndarray) -> bool:
    """Whether the picture's bright part is a rectangle, like a page, with too few pixels to be read."""
    small, scale = _shrunk(grey, 400)
    bright = cv2.threshold(cv2.blur(small, (5, 5)), 0, 255, cv2.THRESH_OTSU)[1]
    shapes = cv2.findContours(bright, cv2.RETR_EXTERNAL, cv2.CHAIN_APPROX_SIMPLE)[0]
    if not shapes:
        return False
    page = max(shapes, key=cv2.contourArea)
    short, long = sorted(cv2.minAreaRect(page)[1])
    page_like = cv2.contourArea(page) > 0.8 * short * long and 20 < long < 1.8 * short
    return page_like and long / scale < 1.15 * FRAME.width * FEWEST_PX_PER_MM


def _shows_our_code(grey: np.ndarray) -> bool:
    return any(SheetCode.parse(text) for text in qr_texts(grey))


def qr_texts(grey: np.ndarray) -> list[str]:
    only_qr = zxingcpp.BarcodeFormats(zxingcpp.BarcodeFormat.QRCode)
    return [symbol.text for symbol in zxingcpp.read_barcodes(grey, formats=only_qr)]


def _shrunk(grey: np.ndarray, side: int) -> tuple[np.ndarray, float]:
    scale = side / max(grey.shape)
    if scale >= 1 or min(grey.shape) * scale < 2:
        return grey, 1
    return cv2.resize(grey, None, fx=scale, fy=scale, interpolation=cv2.INTER_AREA), scale


def _views(grey: np.ndarray) -> Iterator[tuple[np.ndarray, float]]:
    """The picture as it is; then with its light evened out; then sharpened."""
    if min(grey.shape) < 100:
        return
    small, scale = _shrunk(grey, _SEARCH_SIDE)
    yield small, scale
    even = 255 - darkness(cv2.GaussianBlur(small, (0, 0), 0.8), px_per_mm=20)
    yield even, scale
    yield cv2.addWeighted(even, 2.5, cv2.GaussianBlur(even, (0, 0), 3), -1.5, 0), scale


def _detect(view: np.ndarray) -> list[tuple[int, np.ndarray]]:
    settings = cv2.aruco.DetectorParameters()
    settings.adaptiveThreshWinSizeMin = settings.adaptiveThreshWinSizeMax = 31
    settings.minMarkerPerimeterRate = 0.025
    settings.maxMarkerPerimeterRate = 0.6
    settings.polygonalApproxAccuracyRate = 0.05
    settings.perspectiveRemovePixelPerCell = 6
    settings.perspectiveRemoveIgnoredMarginPerCell = 0.25
    settings.minDistanceToBorder = 1
    dictionary = cv2.aruco.getPredefinedDictionary(cv2.aruco.DICT_4X4_50)
    outlines, ids, _ = cv2.aruco.ArucoDetector(dictionary, settings).detectMarkers(view)
    if ids is None:
        return []
    marks = [(int(mark), outline.reshape(4, 2)) for mark, outline in zip(ids.ravel(), outlines, strict=True)]
    # A bold digit in its box can pass for a mark, but a real mark of the same id is larger.
    return sorted(marks, key=lambda mark: -cv2.contourArea(mark[1]))


def _one_page(found: dict[int, np.ndarray]) -> tuple[int, dict[int, np.ndarray]]:
    """The largest set of marks that lie to each other as the marks of one page do."""
    best: tuple[int, dict[int, np.ndarray]] = (0, {})
    for anchor, outline in found.items():
        page, anchor_place = divmod(anchor, len(MARKS))
        printed = corners(MARKS[anchor_place])
        to_frame = np.linalg.lstsq(np.column_stack([outline, np.ones(4)]), printed, rcond=None)[0]
        agreeing = {}
        for place, box in enumerate(MARKS):
            if (other := found.get(page * len(MARKS) + place)) is None:
                continue
            seen = np.column_stack([other, np.ones(4)]) @ to_frame
            miss = np.linalg.norm((seen - corners(box)).mean(axis=0))
            turned = np.abs(seen - seen.mean(axis=0) - (printed - printed.mean(axis=0))).max()
            if miss <= 1 + 0.45 * np.linalg.norm(corners(box)[0] - printed[0]) and turned < 4:
                agreeing[place] = other
        if len(agreeing) > len(best[1]):
            best = page, agreeing
    return best


def _px_per_mm(places: dict[int, np.ndarray]) -> float:
    return float(np.median([cv2.contourArea(outline) ** 0.5 for outline in places.values()])) / MARKS[0].width


def _mesh(places: dict[int, np.ndarray]) -> Mesh:
    """A plane through the marks, then bent to meet each of them."""
    printed = np.concatenate([corners(MARKS[place]) for place in places])
    seen = np.concatenate(list(places.values())).astype(float)
    plane = cv2.findHomography(printed, seen)[0]
    if plane is None:
        raise refusal(Reason.CORNER_MISSING)
    centres = printed.reshape(-1, 4, 2).mean(axis=1)
    misses = (cv2.perspectiveTransform(seen[None], np.linalg.inv(plane))[0] - printed).reshape(-1, 4, 2)
    weights = np.linalg.solve(
        likeness(centres, centres, 150) + 1e-3 * np.eye(len(centres)), misses.mean(axis=1)
    )
    return Mesh(cv2.perspectiveTransform((KNOTS + likeness(KNOTS, centres, 150) @ weights)[None], plane)[0])
