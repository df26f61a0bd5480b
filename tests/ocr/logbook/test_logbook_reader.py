import shutil
from dataclasses import replace
from decimal import Decimal

import cv2
import numpy as np
import pytest

from ocr.decoding.columns import Context
from ocr.logbook.columns import TEMPLATE_1
from ocr.logbook.reader import TableProblem, UnreadableTable, columns_of, find_table, read_table
from ocr.logbook.sums import WrongSum
from ocr.pages import open_pages
from ocr.results import Reason, Unreadable
from ocr.simulation.camera import Shot
from records.month import Month
from templates.sheet import sheet_code
from tests.examples import make_site
from tests.logbook_photos import BOOK, TEMPLATE, photo, written


def table_of(form=TEMPLATE, shot=None):
    return find_table(next(open_pages(photo(form, shot))))


def read(table, columns):
    return read_table(table, columns, sheet_code(make_site(), Month(2026, 6)), Context(make_site()))


def values_of(result):
    return {(value.day, value.field): float(value.value) for value in result.page.values}


@pytest.mark.parametrize(
    ("form", "shot"),
    [
        (TEMPLATE, Shot(quarter_turns=1, tilt=22, turn=12)),
        (TEMPLATE, Shot(quarter_turns=2, bow=3, shadow=0.5)),
        (replace(TEMPLATE, line_darkness=0.3, broken=0.1, shade=0.3), Shot(quarter_turns=3)),
    ],
)
def test_each_value_lands_on_its_day_and_in_its_column(form, shot):
    table = table_of(form, shot)
    assert columns_of(table)[:16] == TEMPLATE_1
    assert values_of(read(table, TEMPLATE_1)) == written(TEMPLATE)


def test_a_wrong_sum_is_named_and_the_logbook_is_kept_as_a_picture():
    result = read(table_of(), TEMPLATE_1)
    assert result.wrong_sums == (WrongSum(3, "daily_pv", Decimal("5.8"), Decimal("3.8")),)
    assert [picture.day for picture in result.page.logbook] == [2]
    assert all(value.sure and value.crop.startswith(b"\xff\xd8") for value in result.page.values)


def test_an_exercise_book_that_starts_late_and_skips_a_day():
    table = table_of(BOOK)
    assert list(table.days.values()) == [17, 18, 19, 21, 22, 23]
    assert values_of(read(table, BOOK.columns)) == written(BOOK)


@pytest.mark.parametrize("date", ["{}/6", "{}.06"])
def test_days_written_as_dates(date):
    table = find_table(next(open_pages(photo(BOOK, None, date))))
    assert list(table.days.values()) == [17, 18, 19, 21, 22, 23]


def test_the_guides_sixteen_columns_are_known_without_tesseract(monkeypatch):
    monkeypatch.setattr("pytesseract.pytesseract.tesseract_cmd", "no-such-program")
    assert columns_of(table_of())[:16] == TEMPLATE_1


@pytest.mark.skipif(not shutil.which("tesseract"), reason="tesseract is not on PATH")
def test_printed_headings_name_columns_in_another_order():
    columns = ("day", "pv", "daily_pv", "time", "volts", "logbook")
    assert columns_of(table_of(replace(TEMPLATE, columns=columns)))[:6] == columns


@pytest.mark.parametrize(
    ("form", "problem"),
    [
        (replace(TEMPLATE, columns=("-", "volts", "pv", "logbook")), TableProblem.NO_DAYS),
        (replace(TEMPLATE, days=(27, 28, 29, 30, 1, 2, 3, 4, 5, 6)), TableProblem.TWO_MONTHS),
    ],
)
def test_rows_are_never_numbered_by_guess(form, problem):
    with pytest.raises(UnreadableTable) as refusal:
        table_of(form)
    assert refusal.value.problem is problem


@pytest.mark.parametrize("size", [(1, 1), (40, 3000), (900, 1200)])
def test_a_picture_without_a_table_is_refused(size):
    noise = np.random.default_rng(0).integers(90, 255, (*size, 3), np.uint8)
    with pytest.raises(Unreadable) as refusal:
        find_table(cv2.blur(noise, (2, 2)))
    assert refusal.value.reason is Reason.NOT_OUR_SHEET


def test_small_printed_days_in_tall_rows():
    table = table_of(replace(TEMPLATE, days=range(17, 25), row=11, font="STIXGeneral.ttf"))
    assert list(table.days.values()) == list(range(17, 25))
