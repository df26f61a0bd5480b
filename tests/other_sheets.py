"""Simulated photos of the really printed checklist and ruled sheet, for the site of `make_site`."""

from functools import cache

import cv2
import numpy as np

from ocr.simulation.camera import Shot, photograph
from ocr.simulation.filler import BLUE, PX_PER_MM, Writer
from ocr.simulation.glyphs import GeneratedWriter
from ocr.simulation.other_sheets import ruled_page, ticked_page
from records.month import Month
from templates.sheet import page_layout, sheet_code
from templates.sheet.frame import origin
from tests.examples import make_site

JUNE = Month(2026, 6)
CHECKLIST = page_layout(sheet_code(make_site(), JUNE, kind="checklist"))
RULED = page_layout(sheet_code(make_site(), JUNE, kind="ruled"))
TEXTS = {
    **{(day, "volts"): text for day, text in enumerate(["12,6", "12,4", "12,5", "12,3"], 1)},
    **{(day, "pv"): text for day, text in enumerate(["843,2", "846,5", "850,3", "853,6"], 1)},
    **{(day, "daily_pv"): text for day, text in {2: "3,3", 3: "5,8", 4: "3,3"}.items()},  # day 3 is 3,8
    (1, "time"): "06:30",
    (1, "tank"): "120",
}


def cell_of(layout, field, day=None):
    return next(cell for cell in layout.cells if cell.field == field and day in (None, cell.day))


@cache
def checklist_photo(shot=None, covered=(), **rows):
    """Every row is ticked fine but for `rows`, which give the marks in an item's two boxes."""
    marks = {
        (cell.field, choice): mark
        for cell in CHECKLIST.cells
        for choice, mark in zip(("fine", "fault"), rows.get(cell.field, ("tick", "")), strict=True)
    }
    rng = np.random.default_rng(1)
    return _photo(ticked_page(make_site(), CHECKLIST, marks, BLUE, rng), shot, covered, rng)


@cache
def ruled_photo(shot=None, covered=()):
    rng = np.random.default_rng(3)
    page = ruled_page(make_site(), RULED, TEXTS, Writer(GeneratedWriter(rng, 0.12)), rng)
    return _photo(page, shot, covered, rng)


def _photo(page, shot, covered, rng):
    left, top = origin("a4")
    for box in covered:
        x, y, width, height = (round(side * PX_PER_MM) for side in box.grown(1.8))
        cv2.rectangle(
            page, (x + round(left * PX_PER_MM), y + round(top * PX_PER_MM), width, height), (60, 85, 130), -1
        )
    return photograph(page, shot or Shot(), rng)
