from dataclasses import replace
from itertools import pairwise

import numpy as np
import pypdfium2
import pytest

from records.month import Month
from records.site import Site
from templates.sheet import blank_sheet_pdf, blank_sheets_pdf, sheet_code, sheet_layout

SITE = Site("KIB01", 12, ("pv", "gen", "ac", "dc"), "Africa/Nairobi", "KE")
JULY = Month(2026, 7)


def layout_of(site, month=JULY, paper="a4"):
    return sheet_layout(sheet_code(site, month, paper)).as_json()


@pytest.mark.parametrize(("month", "days"), [(Month(2026, 2), 28), (Month(2028, 2), 29), (JULY, 31)])
def test_each_day_has_the_sites_columns_and_no_others(month, days):
    fields = layout_of(replace(SITE, meters=("pv", "ac"), gauge="soc", digits=4, decimals=2), month)["fields"]
    shapes = {"time": (4, 0), "soc": (3, 0), "pv": (6, 2), "ac": (6, 2)}
    assert [(f["day"], f["field"], len(f["boxes"]), f["decimals"]) for f in fields] == [
        (day, name, *shape) for day in range(1, days + 1) for name, shape in shapes.items()
    ]


@pytest.mark.parametrize("paper", ["a4", "letter"])
@pytest.mark.parametrize(("digits", "decimals"), [(1, 0), (5, 1), (9, 3)])
def test_boxes_keep_off_each_other_and_the_margins(paper, digits, decimals):
    layout = layout_of(replace(SITE, digits=digits, decimals=decimals), paper=paper)
    row = [box for cell in layout["fields"] + layout["ticks"] if cell["day"] == 16 for box in cell["boxes"]]
    assert all(a[0] + a[2] <= b[0] + 0.02 for a, b in pairwise(row))
    assert row[0][0] >= 8
    assert row[-1][0] + row[-1][2] <= layout["page_mm"][0] - 8


def test_printed_sheets_keep_their_geometry():
    # The frame starts at (17, 8) on A4. 263 mm less day 7, ticks 19.2, gaps 14 and points 8.4 leaves 214.4
    # for 34 boxes of 6.306. PV starts after the day, 7 boxes, 2 gaps and 2 points.
    first_pv = next(field for field in layout_of(SITE)["fields"] if field["field"] == "pv")
    assert first_pv["boxes"][0] == [74.94, 41, 6.31, 7.6]


@pytest.mark.parametrize(("paper", "size"), [("a4", (297, 210)), ("letter", (279.4, 215.9))])
def test_the_pdf_has_an_empty_box_wherever_the_layout_says(paper, size):
    document = pypdfium2.PdfDocument(blank_sheet_pdf(SITE, JULY, paper))
    assert len(document) == 2
    assert np.array(document[0].get_size()) * 25.4 / 72 == pytest.approx(size, abs=0.1)
    pages = [page.render(scale=254 / 72, grayscale=True).to_numpy() for page in document]
    for field in layout_of(SITE, paper=paper)["fields"]:
        for x, y, width, height in (np.array(field["boxes"]) * 10).round().astype(int):
            page = pages[field["page"]]
            assert page[y + 4 : y + height - 4, x + 4 : x + width - 4].min() == 255
            assert page[y + height // 2, x - 2 : x + 3].min() < 100
            assert page[y - 2 : y + 3, x + width // 2].min() < 100


def test_many_sites_get_a_leaf_each_and_a_name_stays_text():
    other = replace(SITE, code="MTO2", name="<b>Mto</b> & {{ 1 }}", meters=("pv",))
    pages = [
        page.get_textpage().get_text_range()
        for page in pypdfium2.PdfDocument(blank_sheets_pdf([SITE, other], JULY))
    ]
    assert ["KIB01" in text for text in pages] == [True, True, False, False]
    assert "<b>Mto</b> & {{ 1 }}" in pages[2]
    assert "Generator" not in pages[2]
