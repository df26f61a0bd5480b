"""Read the printed headings with Tesseract, and tell what each one means."""

import os
import re
from difflib import SequenceMatcher

import cv2
import numpy as np

from ocr.logbook.columns import DAILY, SKIP
from ocr.logbook.grid import Grid
from ocr.logbook.page import FlatPage

_ROW_PX = 80  # small print needs enlarging
_TALLEST = 5.5  # rows
_GAP = 30
_TIMEOUT = 20  # seconds

# Subscripts come out with letters swapped, so the patterns are loose.
_METERS = {
    "pv": r"p[vy]|^e.?v|solar|solaire|jua",
    "gen": r"[gcs]en(?!erg)|diesel|groupe|jenereta",
    "ac": r"ac(kwh|$)|^(daily)?e?ac|dac",
    "dc": r"[dnop]c(kwh|$)|[dp]ekwh|^(daily)?e?dc|d[dop]c",
}
_WORDS = {
    "time": ("time", "hhmm", "heure", "saa"),
    "soc": ("soc", "stateofcharge"),
    "volts": ("vbat", "volt", "batt", "veatt", "tension"),
    "pv_share": ("share",),
    "gen_hours": ("hours",),
    "logbook": ("logbook", "remark", "comment", "notes", "observation"),
    SKIP: ("sign",),
}


def heading_picture(page: FlatPage, first_row: int) -> tuple[np.ndarray, np.ndarray] | None:
    """The headings one under the other, black on white, and the y at which each ends."""
    grid, pitch = page.grid, float(np.median(page.grid.heights))
    above = [
        row
        for row in range(first_row)
        if grid.framed[row] and grid.heights[row:first_row].sum() <= _TALLEST * pitch
    ]
    if not above:
        return None
    band = Grid(grid.nodes[[above[0], first_row]], grid.framed[:2])
    flat = FlatPage(page.picture, band, _ROW_PX * band.heights[0] / pitch)
    paper = cv2.morphologyEx(cv2.blur(flat.grey, (5, 5)), cv2.MORPH_CLOSE, np.ones((21, 21), np.uint8))
    dark = 255 - cv2.divide(flat.grey, np.maximum(paper, 1), scale=255)
    for shape in ((1, 91), (61, 1)):
        ruling = cv2.morphologyEx(dark, cv2.MORPH_OPEN, np.ones(shape, np.uint8))
        dark = cv2.subtract(dark, cv2.dilate(ruling, np.ones((3, 3), np.uint8)))
    pieces = []
    for column in range(grid.columns):
        left, top, right, bottom = flat.box(0, column)
        piece = dark[top + 3 : bottom - 3, left + 3 : max(right - 3, left + 4)]
        piece = 255 - cv2.convertScaleAbs(piece, alpha=255 / max(float(np.percentile(piece, 99.5)), 50))
        spare = int(np.diff(flat.xs).max()) - piece.shape[1] + _GAP
        pieces.append(np.pad(piece, ((_GAP, 0), (_GAP, spare)), constant_values=255))
    return np.vstack(pieces), np.cumsum([len(piece) for piece in pieces]) + _GAP // 2


def read_headings(page: FlatPage, first_row: int) -> list[str]:
    """A text for each column; all empty without Tesseract. One call reads them all."""
    import pytesseract

    texts = [""] * page.grid.columns
    if (stacked := heading_picture(page, first_row)) is None:
        return texts
    picture, ends = stacked
    os.environ.setdefault("OMP_THREAD_LIMIT", "1")  # its threads only wait for each other
    try:
        table = pytesseract.image_to_data(picture, config="--psm 6 -c tessedit_do_invert=0", timeout=_TIMEOUT)
    except (OSError, RuntimeError):  # not installed, no English data, or too slow
        return texts
    for line in table.splitlines()[1:]:
        *_, top, _, height, _, word = line.split("\t")
        column = min(int(np.searchsorted(ends, int(top) + int(height) / 2)), len(texts) - 1)
        texts[column] = f"{texts[column]} {word}".strip()
    return texts


def meaning(heading: str) -> str | None:
    """The column that a heading names, or None if that is not clear."""
    letters = re.sub(r"[^a-z]", "", heading.lower())
    if _has(letters, "total"):
        return "generated" if re.search("gen|rated", letters) else "load" if "oad" in letters else None
    if "%" in heading and re.search(_METERS["pv"], letters):
        return "pv_share"
    for name, words in _WORDS.items():
        if any(_has(letters, word) for word in words):
            return name
    if re.search(r"[\[({][Vv]+[\])}]", heading):
        return "volts"
    if re.search("fuel|litre|liter|carburant|mafuta", letters):
        return "tank" if "tank" in letters else "fuel_meter" if "meter" in letters else "fuel_fill"
    meters = [meter for meter, pattern in _METERS.items() if re.search(pattern, letters)]
    if len(meters) != 1:
        return None
    is_daily = _has(letters, "daily") or re.search("day|jour", letters)
    return DAILY[meters[0]] if is_daily else meters[0]


def _has(letters: str, word: str) -> bool:
    """Whether the word is there; one of five letters or more may have one wrong."""
    if len(word) < 5:
        return word in letters if len(word) == 4 else letters.startswith(word)
    starts = range(max(1, len(letters) - len(word) + 1))
    return any(SequenceMatcher(None, letters[at : at + len(word)], word).ratio() >= 0.8 for at in starts)
