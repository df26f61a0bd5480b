"""The checklist and the ruled sheet, really printed and then filled in by a simulated hand."""

from collections.abc import Mapping, Sequence
from functools import lru_cache

import cv2
import numpy as np

from ocr.pages import PDFIUM_LOCK
from ocr.simulation import optics
from ocr.simulation.filler import PX_PER_MM, Writer
from ocr.simulation.logbook import write_freely
from records.site import Site
from templates.sheet import PageLayout, SheetCode, blank_sheet_pdf
from templates.sheet.frame import PAPER_MM, Box, origin

# Lines through points, which are in box heights from the box's centre.
_SHAPES = {
    "tick": [[(-0.35, 0), (-0.12, 0.3), (0.42, -0.36)]],
    "long tick": [[(-0.4, -0.02), (-0.15, 0.3), (0.75, -0.75)]],
    "cross": [[(-0.3, -0.3), (0.3, 0.3)], [(0.3, -0.3), (-0.3, 0.3)]],
    "scribble": [[(-0.5 + step / 14, 0.35 * (-1) ** step) for step in range(15)]],
    "filled": [[(-0.6 + step / 50, 0.45 * (-1) ** step) for step in range(61)]],
    "dot": [[(0, 0), (0.06, 0.04)]],
    "dash": [[(-0.3, 0), (0.3, 0)]],
}
MARKS = ("tick", "long tick", "cross", "scribble", "filled")
STRAYS = ("dot", "dash")


def ticked_page(
    site: Site,
    layout: PageLayout,
    marks: Mapping[tuple[str, str], str],
    colour: Sequence[float],
    rng: np.random.Generator,
) -> np.ndarray:
    """A flat BGR page. `marks` has one of MARKS or STRAYS by item and "fine" or "fault"."""
    paper = _printed(site, layout.code)
    ink, size, pen = np.zeros_like(paper), rng.uniform(0.7, 1.2), int(rng.integers(2, 5))
    for cell in layout.cells:
        for choice, box in zip(cell.choices, cell.boxes, strict=True):
            x, y, width, height = _placed(box, layout.code)
            centre = np.array([x + width / 2, y + height / 2]) + rng.normal(0, 0.07 * height, 2)
            for line in _SHAPES.get(marks.get((cell.field, choice), ""), ()):
                points = (np.array(line) + rng.normal(0, 0.03, (len(line), 2))) * size * height + centre
                cv2.polylines(ink, [points.astype(np.int32)], False, 255, pen, cv2.LINE_AA)
    return _inked(paper, ink, colour, rng)


def ruled_page(
    site: Site,
    layout: PageLayout,
    texts: Mapping[tuple[int, str], str],
    writer: Writer,
    rng: np.random.Generator,
) -> np.ndarray:
    """A flat BGR page. `texts` are by day and field."""
    paper = _printed(site, layout.code)
    ink = np.zeros_like(paper)
    for cell in layout.cells:
        if text := texts.get((cell.day, cell.field)):
            write_freely(ink, text, _placed(cell.outline, layout.code), writer, rng)
    return _inked(paper, ink, writer.colour, rng)


@lru_cache(maxsize=12)
def _printed(site: Site, code: SheetCode) -> np.ndarray:
    import pypdfium2

    pdf = blank_sheet_pdf(site, code.month, code.paper, code.kind)
    with PDFIUM_LOCK, pypdfium2.PdfDocument(pdf) as document:
        picture = document[code.page].render(scale=PX_PER_MM * 25.4 / 72, grayscale=True).to_numpy().copy()
    return cv2.resize(picture, [round(side * PX_PER_MM) for side in PAPER_MM[code.paper]])


def _placed(box: Box, code: SheetCode) -> list[float]:
    left, top = origin(code.paper)
    return [length * PX_PER_MM for length in (box.x + left, box.y + top, box.width, box.height)]


def _inked(
    paper: np.ndarray, ink: np.ndarray, colour: Sequence[float], rng: np.random.Generator
) -> np.ndarray:
    pressed = ink * np.clip(0.95 + 0.07 * optics.smooth_noise(ink.shape, 200, rng), 0, 1) / 255
    return cv2.merge([(paper * (1 - pressed * (1 - passed))).astype(np.uint8) for passed in colour])
