"""Reading a photo of one of our sheets, of any kind.

for picture in open_pages(data):
    found = find_sheet(picture)
    result = read_sheet(found, found.code or sheet_code(site, month), Context(site, readings))
"""

from dataclasses import dataclass, field, replace
from functools import partial

import cv2
import numpy as np

from ocr import pictures
from ocr.boxes import cut_boxes, darkness
from ocr.cells import read_cells
from ocr.decoding.columns import Context
from ocr.digit_model import classify
from ocr.identify import read_code
from ocr.marks import Marks, find_marks, poor_picture
from ocr.mesh import Mesh, corners, in_pixels
from ocr.pages import open_pages
from ocr.register import check_points, register
from ocr.results import PageResult, Reason, Unreadable, refusal
from ocr.ticks import read_checklist
from templates.sheet import PageLayout, SheetCode, page_layout
from templates.sheet.kinds import page_count

__all__ = ["Context", "FoundSheet", "find_sheet", "open_pages", "read_sheet"]

PX_PER_MM = 5
_WORTH_ASKING = 0.4  # with fewer values sure than this, a better photo is less trouble than the questions


@dataclass(frozen=True, slots=True)
class FoundSheet:
    code: SheetCode | None  # None if neither the QR codes nor the printed number can be read
    marks: Marks = field(repr=False)
    picture: np.ndarray = field(repr=False)
    grey: np.ndarray = field(repr=False)


@dataclass(frozen=True, slots=True, repr=False)
class SeenPage:
    """All that the ink says, before any context."""

    found: FoundSheet
    layout: PageLayout
    mesh: Mesh
    dark: np.ndarray  # the straightened page at PX_PER_MM
    chances: np.ndarray  # these two are the digit model's, for each box
    shapes: np.ndarray


def find_sheet(picture: np.ndarray) -> FoundSheet:
    """Raises Unreadable if the picture does not show enough of one of our sheets."""
    grey = cv2.cvtColor(picture, cv2.COLOR_BGR2GRAY)
    marks = find_marks(grey)
    if marks.px_per_mm > 1.4 * PX_PER_MM:  # fine strokes must not fall between the samples
        grey = cv2.GaussianBlur(grey, (0, 0), 0.4 * marks.px_per_mm / PX_PER_MM)
    return FoundSheet(read_code(grey, marks), marks, picture, grey)


def read_sheet(found: FoundSheet, code: SheetCode, context: Context | None = None) -> PageResult:
    """The marks tell the page, whatever `code.page` says. Raises Unreadable."""
    if code.kind == "readings":
        return decode_page(see_page(found, code), context or Context())
    layout = _layout(found, code)
    if code.kind == "checklist":
        return read_checklist(found.picture, found.grey, _register(found, layout), layout)
    from ocr.ruled import as_ruling, read_ruled  # brings the free-handwriting reader with it

    mesh = _register(found, as_ruling(layout))
    return read_ruled(found.picture, found.grey, mesh, layout, context or Context())


def _layout(found: FoundSheet, code: SheetCode) -> PageLayout:
    if found.code is None and found.marks.page >= page_count(code.kind):
        raise refusal(Reason.NOT_OUR_SHEET)
    return page_layout(replace(code, page=found.marks.page))


def _register(found: FoundSheet, layout: PageLayout) -> Mesh:
    try:
        return register(found.grey, found.marks, layout)
    except Unreadable as error:
        if reason := poor_picture(found.grey):
            raise refusal(reason) from error
        if found.code is None:
            raise refusal(Reason.OTHER_LAYOUT) from error
        raise


def see_page(found: FoundSheet, code: SheetCode) -> SeenPage:
    """Of the sheet with digit boxes."""
    layout = _layout(found, code)
    mesh = _register(found, layout)
    dark = darkness(mesh.straighten(found.grey, PX_PER_MM), PX_PER_MM)
    if found.code is None:
        check_points(dark, PX_PER_MM, layout)
    boxes = in_pixels([box for cell in layout.cells for box in cell.boxes], PX_PER_MM)
    return SeenPage(found, layout, mesh, dark, *classify(cut_boxes(dark, boxes)))


def decode_page(page: SeenPage, context: Context) -> PageResult:
    found, layout, mesh = page.found, page.layout, page.mesh
    values, unseen = read_cells(layout, page.chances, page.shapes, context)
    numbers = [value.sure for cell, value in values.items() if not cell.choices]
    if len(numbers) >= 10 and np.mean(numbers) < _WORTH_ASKING and (reason := poor_picture(found.grey)):
        raise refusal(reason)
    located = tuple(
        replace(
            value,
            polygon=tuple((x, y) for x, y in mesh.locate(corners(cell.outline)).round(1).tolist()),
            encode_crop=partial(pictures.crop, found.picture, mesh, cell.outline),
        )
        for cell, value in values.items()
    )
    return PageResult(
        layout.code,
        tuple(sorted(located, key=lambda value: value.day)),
        pictures.logbook_pictures(found.picture, mesh, layout, page.dark, PX_PER_MM),
        tuple((cell.day, cell.field) for cell in unseen),
        partial(pictures.overlay, found.picture, mesh, values, unseen),
    )
