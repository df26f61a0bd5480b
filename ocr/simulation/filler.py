"""Print a page and fill it in by hand."""

import datetime as dt
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field
from decimal import ROUND_HALF_UP, Decimal
from functools import lru_cache

import cv2
import numpy as np

from ocr.pages import PDFIUM_LOCK
from ocr.results import Value
from ocr.simulation import optics
from ocr.simulation.glyphs import tick
from ocr.simulation.pen import Hand, cross_out
from records.month import Month
from records.reading import Reading
from records.site import Site
from templates.sheet import Cell, PageLayout, blank_sheet_pdf
from templates.sheet.frame import PAPER_MM, Box, origin

PX_PER_MM = 8
# How much of blue, green and red a full stroke lets through.
BLUE, BLACK, PENCIL = (0.6, 0.2, 0.12), (0.12, 0.1, 0.1), (0.52, 0.52, 0.52)

Entries = Mapping[tuple[int, str], Value]  # by day and field


@dataclass(frozen=True, slots=True)
class Writer:
    glyph: Callable[[int], np.ndarray]  # generated, or a real person's digits
    hand: Hand = field(default_factory=Hand)
    colour: tuple[float, float, float] = BLUE
    leading_zeros: bool = False


def entries_of(readings: Sequence[Reading], layout: PageLayout) -> dict[tuple[int, str], Value]:
    """What an operator would write on this page, rounded to its boxes."""
    by_day = {reading.day: reading for reading in readings}
    entries: dict[tuple[int, str], Value] = {}
    for cell in layout.cells:
        reading = by_day.get(layout.code.month.day(cell.day))
        if reading is None:
            continue
        value = {"time": reading.time, "weather": reading.weather, **reading.values}.get(cell.field)
        if isinstance(value, Decimal):
            value = value.quantize(Decimal(1).scaleb(-cell.decimals), ROUND_HALF_UP)
        if value is not None:
            entries[cell.day, cell.field] = value
    return entries


@lru_cache(maxsize=12)
def printed_page(site: Site, month: Month, paper: str, page: int) -> np.ndarray:
    """The real PDF, in grey."""
    import pypdfium2

    pdf = blank_sheet_pdf(site, month, paper)
    with PDFIUM_LOCK:
        document = pypdfium2.PdfDocument(pdf)
        picture = document[page].render(scale=PX_PER_MM * 25.4 / 72, grayscale=True).to_numpy().copy()
        document.close()
    return cv2.resize(picture, [round(side * PX_PER_MM) for side in PAPER_MM[paper]])


def filled_page(
    site: Site,
    layout: PageLayout,
    entries: Entries,
    writer: Writer,
    rng: np.random.Generator,
    *,
    crossed_out: Collection[tuple[int, str]] = (),
    overwritten: Collection[tuple[int, str]] = (),
    logbook: Mapping[int | None, str] | None = None,
) -> np.ndarray:
    """The flat page as a BGR picture at PX_PER_MM."""
    code = layout.code
    paper = printed_page(site, code.month, code.paper, code.page)
    ink = np.zeros_like(paper)

    def placed(box: Box) -> list[float]:
        return ((np.array(box) + np.array([*origin(code.paper), 0, 0])) * PX_PER_MM).tolist()

    for cell in layout.cells:
        key = cell.day, cell.field
        if key not in entries:
            continue
        if cell.choices:
            writer.hand.write(ink, tick(rng), placed(cell.boxes[cell.choices.index(str(entries[key]))]), rng)
            continue
        digits = _digits(entries[key], cell, writer.leading_zeros)
        for digit, box in zip(digits, cell.boxes[-len(digits) :], strict=True):
            writer.hand.write(ink, writer.glyph(int(digit)), placed(box), rng)
        if key in crossed_out:
            cross_out(ink, placed(cell.outline), rng)
        if key in overwritten:
            other = (int(digits[-1]) + int(rng.integers(1, 10))) % 10
            writer.hand.write(ink, writer.glyph(other), placed(cell.boxes[-1]), rng)
    for day, box in layout.logbook:
        x, y, _, height = placed(box)
        at = round(x + 20), round(y + height * 0.7)
        cv2.putText(
            ink, (logbook or {}).get(day, ""), at, cv2.FONT_HERSHEY_SCRIPT_SIMPLEX, 1.3, 255, 2, cv2.LINE_AA
        )
    pressed = ink * np.clip(0.95 + 0.07 * optics.smooth_noise(ink.shape, 200, rng), 0, 1) / 255
    return cv2.merge([(paper * (1 - pressed * (1 - passed))).astype(np.uint8) for passed in writer.colour])


def _digits(value: Value, cell: Cell, leading_zeros: bool) -> str:
    if isinstance(value, dt.time):
        digits = f"{value.hour}{value.minute:02}"
    else:
        digits = f"{value:.{cell.decimals}f}".replace(".", "")[-len(cell.boxes) :]
    return digits.zfill(len(cell.boxes)) if leading_zeros else digits
