import numpy as np
import pytest

from ocr.logbook.columns import TEMPLATE_1, Layout, checked_columns
from ocr.logbook.days import number_rows
from ocr.logbook.headings import meaning
from ocr.logbook.naming import name_columns
from records.errors import JualogError


def numbered(*said):
    """None is a blank line, and 0 a written row whose day cell is empty."""
    ink = np.array([np.arange(1, 32) == day for day in said], float)
    return number_rows(ink, np.array([day is not None for day in said]))


def evenly(count):
    return tuple(np.linspace(0, 1, count + 1))


def test_a_misread_or_missing_day_is_settled_by_its_neighbours():
    assert numbered(None, 1, 2, 8, 4, 0, 6, 7).days == {row: row for row in range(1, 8)}


def test_blank_lines_and_days_without_a_row_shift_nothing():
    assert numbered(4, 5, None, 6, 9, 10, 11).days == {0: 4, 1: 5, 3: 6, 4: 9, 5: 10, 6: 11}


def test_a_row_that_could_be_either_of_two_days_is_left_out():
    numbering = numbered(1, 2, 3, 0, 6, 7, 8)
    assert 3 not in numbering.days and numbering.unsure == (3,)


@pytest.mark.parametrize("said", [(12, 12, 13, 12, 12, 11), (0, 0, 0, 0), (9, 8, 7, 6, 5, 4)])
def test_other_numbers_are_not_days(said):
    assert not numbered(*said).is_trusted


@pytest.mark.parametrize(
    ("heading", "name"),
    [
        ("Veatt [V]", "volts"),
        ("Epv [kWh]", "pv"),
        ("Dally Epy [kWh/day]", "daily_pv"),
        ("Total Daily EGenerated [kWh/day]", "generated"),
        ("ELoadAC [kWh]", "ac"),
        ("ELoaapc [kwh]", "dc"),
        ("Share of PV [%]", "pv_share"),
        ("Energy [kWh]", None),
        ("", None),
    ],
)
def test_headings_as_tesseract_reads_them(heading, name):
    assert meaning(heading) == name


def test_headings_overrule_the_guides_order_and_the_sites_memory():
    swapped = [{"ac": "dc", "dc": "ac"}.get(name, name) for name in TEMPLATE_1]
    assert name_columns(swapped, evenly(16), [Layout(TEMPLATE_1, evenly(16))]) == tuple(swapped)


def test_sixteen_columns_with_a_line_missed_are_not_the_guides():
    edges = np.delete(evenly(17), 4)
    assert set(name_columns([None] * 16, tuple(edges), [])) == {"day", "-"}


def test_remembered_columns_fit_with_or_without_a_margin():
    layout = Layout(("day", "time", "volts", "pv", "ac"), (0, 0.1, 0.3, 0.5, 0.8, 1))
    assert layout.fits((0, 0.08, 0.24, 0.4, 0.64, 0.8, 1))
    assert not layout.fits((0, 0.1, 0.5, 0.6, 0.7, 1))


@pytest.mark.parametrize(
    ("names", "message"),
    [
        ("day,sun", "no column called 'sun'"),
        ("day,pv,pv", "Only one"),
        ("pv,day", "start"),
        ("day,-", "at least"),
    ],
)
def test_wrong_names_are_explained(names, message):
    with pytest.raises(JualogError, match=message):
        checked_columns(names.split(","))
