import datetime as dt
import shutil
from dataclasses import replace
from decimal import Decimal
from functools import cache

import cv2
import numpy as np
import pytest

from ocr.reader import Context, find_sheet, open_pages, read_sheet
from ocr.results import Doubt, Reason, Unreadable
from ocr.simulation import sample_photo
from ocr.simulation.camera import Shot, photograph
from ocr.simulation.filler import PX_PER_MM, Writer, filled_page
from ocr.simulation.glyphs import GeneratedWriter
from records.fields import WEATHERS
from records.month import Month
from records.reading import Reading
from records.site import Site
from templates.sheet import blank_sheet_pdf, frame, page_layout, sheet_code

SITE = Site("KIB01", 12, ("pv", "gen", "ac", "dc"), "Africa/Nairobi", "KE")
JUNE = Month(2026, 6)
CODE = sheet_code(SITE, JUNE)
LAYOUT = page_layout(CODE)


def row(day):
    return {
        "time": dt.time(5, 3 * day % 60),
        "volts": Decimal(122 + day % 6) / 10,
        "pv": Decimal(8500 + 43 * day + day % 3 * 7) / 10,
        "gen": Decimal(1207 + day // 4 * 26) / 10,
        "ac": Decimal(137900 + 31 * day + day % 4) / 10,
        "dc": Decimal(60 + 9 * day) / 10,
        "weather": WEATHERS[day % 4],
    }


WRITTEN = {(day, field): value for day in range(1, 15) if day != 6 for field, value in row(day).items()}
WRITTEN |= {(4, "fuel_fill"): Decimal(20), (1, "tank"): Decimal(75)}


@cache
def flat_page(**options):
    rng = np.random.default_rng(5)
    return filled_page(SITE, LAYOUT, WRITTEN, Writer(GeneratedWriter(rng)), rng, **options)


def covered(*boxes, colour=255):
    page = flat_page().copy()
    for box in boxes:
        x, y, width, height = ((np.array(box) + np.array([17, 8, 0, 0])) * PX_PER_MM).astype(int)
        page[y : y + height, x : x + width] = colour
    return page


def found_in(page, **shot):
    return find_sheet(next(open_pages(photograph(page, Shot(**shot), np.random.default_rng(1)))))


def read(page, **shot):
    found = found_in(page, **shot)
    assert found.code == CODE
    return read_sheet(found, found.code)


def assert_read(result, written=WRITTEN, share=0.9):
    sure = {(value.day, value.field): value.value for value in result.values if value.sure}
    assert {(value.day, value.field) for value in result.values} == written.keys()
    assert sure == {key: written[key] for key in sure}
    assert len(sure) >= share * len(written)


@pytest.mark.parametrize(
    "shot",
    [
        {"quarter_turns": 1, "tilt": 30},
        {"quarter_turns": 2, "turn": 35, "fill": 1},
        {"bow": 8},
        {"fold": 4, "shadow": 0.6},
        {"light": 0.25, "noise": 0.02},
        {"blur": 1.8, "glare": 0.6},
        {"photocopy": True, "printed_at": 0.85},
        {"thumb": True, "cut_corner": True},
        {"side": 3200},
    ],
    ids=str,
)
def test_photos_as_people_take_them(shot):
    result = read(flat_page(), **shot)
    assert_read(result)
    assert not result.logbook


def test_the_back_of_another_sites_sheet_on_letter_paper():
    site = replace(SITE, code="RW2", meters=("pv",), gauge="soc", digits=4, decimals=2)
    values = {
        day: {"soc": Decimal(40 + 2 * day), "pv": Decimal(99000 + 57 * day) / 100} for day in range(17, 31)
    }
    readings = [Reading(JUNE.day(day), numbers) for day, numbers in values.items()]
    photo = sample_photo(site, JUNE, readings, page=1, paper="letter", logbook={20: "Washed the panels"})
    found = find_sheet(next(open_pages(photo)))
    assert found.code == sheet_code(site, JUNE, "letter", page=1)
    result = read_sheet(found, found.code, Context(site, []))
    assert_read(result, {(day, field): value for day in values for field, value in values[day].items()})
    assert [picture.day for picture in result.logbook] == [20]


def test_a_blank_sheet_holds_nothing():
    for page, picture in enumerate(open_pages(blank_sheet_pdf(SITE, JUNE))):
        result = read_sheet(find_sheet(picture), CODE)
        assert (result.code.page, result.values, result.logbook, result.unseen) == (page, (), (), ())


def test_a_crossed_out_value_goes_to_review_with_its_picture():
    result = read(flat_page(crossed_out=((3, "pv"),)), tilt=0, turn=0, bow=0)
    value = next(value for value in result.values if (value.day, value.field) == (3, "pv"))
    assert value.doubt is Doubt.CROSSED_OUT
    assert value.alternatives
    crop, overlay = (
        cv2.imdecode(np.frombuffer(jpeg, np.uint8), 1) for jpeg in (value.crop, result.overlay())
    )
    assert 3 < crop.shape[1] / crop.shape[0] < 5
    assert ((overlay[..., 2] > 180) & (overlay[..., 1] < 60)).sum() > 500  # its red frame
    # The page is centred at 0.92 * 1600 / 297 px/mm, and the cell starts at (74.94, 57.8) mm.
    assert value.polygon[0] == pytest.approx((800 - 73.56 * 4.956, 600 - 47.2 * 4.956), abs=3)


def test_cells_under_a_finger_are_reported_and_not_guessed():
    result = read(covered(frame.Box(56, 66, 42, 25.5), colour=90))
    hidden = {(day, "pv") for day in (5, 6, 7)}
    assert hidden <= set(result.unseen)
    assert not [value for value in result.values if (value.day, value.field) in hidden]
    assert all(value.value == WRITTEN[value.day, value.field] for value in result.values if value.sure)


def test_one_code_is_enough_even_when_shaken():
    assert found_in(covered(frame.QR_CODES[0]), shake=8).code == CODE


@pytest.mark.skipif(not shutil.which("tesseract"), reason="needs Tesseract")
def test_without_the_qr_codes_the_printed_number_is_read():
    assert found_in(covered(*frame.QR_CODES)).code == CODE


def test_without_any_code_the_callers_site_is_used_if_its_columns_match():
    found = found_in(covered(*frame.QR_CODES, frame.SHEET_NUMBER), quarter_turns=2)
    assert found.code is None
    assert_read(read_sheet(found, sheet_code(SITE, JUNE, "letter", page=1)))
    for other in (
        replace(SITE, digits=6),
        replace(SITE, meters=("pv", "ac")),
        replace(SITE, digits=4, decimals=2),
    ):
        with pytest.raises(Unreadable):
            read_sheet(found, sheet_code(other, JUNE))


@pytest.mark.parametrize(
    ("shot", "reason"),
    [
        ({"light": 0.03, "noise": 0.02}, Reason.TOO_DARK),
        ({"fill": 0.4}, Reason.TOO_FAR),
        ({"fill": 0.2}, Reason.TOO_FAR),
        ({"blur": 6}, Reason.BLURRED),
    ],
    ids=str,
)
def test_a_poor_photo_says_what_is_wrong(shot, reason):
    with pytest.raises(Unreadable) as caught:
        read(flat_page(), **shot)
    assert caught.value.reason is reason


def test_half_a_page_and_other_pictures_are_told_apart():
    letter = np.full((1200, 900, 3), 230, np.uint8)
    for line in range(20):
        cv2.putText(
            letter, "Dear committee, the meeting is on Monday", (40, 60 + 50 * line), 0, 1.1, (0, 0, 0), 2
        )
    for picture, reason in ((flat_page()[:900], Reason.CORNER_MISSING), (letter, Reason.NOT_OUR_SHEET)):
        with pytest.raises(Unreadable) as caught:
            find_sheet(picture)
        assert caught.value.reason is reason
