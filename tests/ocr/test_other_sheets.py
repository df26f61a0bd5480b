"""Print, fill in, photograph and read the checklist and the ruled sheet."""

import datetime as dt
from dataclasses import replace
from decimal import Decimal

import pytest

from ocr.reader import Context, find_sheet, open_pages, read_sheet
from ocr.results import Check, Reason, Unreadable
from ocr.simulation.camera import Shot
from templates.sheet import sheet_code
from templates.sheet.frame import Box
from tests.examples import make_site
from tests.other_sheets import CHECKLIST, JUNE, RULED, TEXTS, cell_of, checklist_photo, ruled_photo

ROWS = {
    "battery_burnt": (("", "tick"), Check.FAULT),
    "battery_dirty": (("cross", ""), Check.FINE),
    "battery_corroded": (("filled", ""), Check.FINE),
    "battery_covered": (("", "filled"), Check.FAULT),
    "battery_airless": (("", "cross"), Check.FAULT),
    "panels_dirty": (("tick", "scribble"), Check.BOTH),
    "panels_shaded": (("", ""), Check.BLANK),
    "panels_damaged": (("dot", ""), Check.UNCLEAR),
    "generator_rough": (("dash", ""), Check.UNCLEAR),
    "generator_oil_low": (("tick", "dot"), Check.UNCLEAR),
    "devices_covered": (("", ""), Check.BLANK),
    "devices_fins_dusty": (("long tick", ""), Check.FINE),  # its tail reaches the blank row above
    "wiring_switch_stays_on": (("tick", "tick"), Check.HIDDEN),
}


def found_in(photo):
    return find_sheet(next(open_pages(photo)))


@pytest.mark.parametrize("shot", [Shot(), Shot(quarter_turns=2, tilt=18, bow=3, shadow=0.45, light=0.6)])
def test_each_way_of_marking_a_row(shot):
    thumb = (cell_of(CHECKLIST, "wiring_switch_stays_on").boxes[1],)
    found = found_in(checklist_photo(shot, thumb, **{key: marks for key, (marks, _) in ROWS.items()}))
    checks = dict(read_sheet(found, found.code).checks)
    assert {key: checks.pop(key) for key in ROWS} == {key: check for key, (_, check) in ROWS.items()}
    assert len(checks) == 10 and set(checks.values()) <= {Check.FINE, Check.HIDDEN}
    assert list(checks.values()).count(Check.FINE) >= 8  # the thumb's neighbours may be hidden too


@pytest.mark.parametrize("pen", [Box(39.5, 45, 3, 60), Box(20, 52, 27, 3), Box(50, 45, 0.1, 60)])
def test_a_pen_on_the_sheet_answers_nothing(pen):
    found = found_in(checklist_photo(None, (pen,), **{cell.field: ("", "") for cell in CHECKLIST.cells}))
    checks = {check for _, check in read_sheet(found, found.code).checks}
    assert Check.HIDDEN in checks and checks <= {Check.BLANK, Check.HIDDEN, Check.UNCLEAR}


@pytest.mark.parametrize("photo", [checklist_photo, ruled_photo])
def test_without_its_code_neither_is_taken_for_the_boxed_sheet(photo):
    with pytest.raises(Unreadable) as refused:
        read_sheet(replace(found_in(photo()), code=None), sheet_code(make_site(), JUNE))
    assert refused.value.reason is Reason.OTHER_LAYOUT


def test_a_ruled_sheet_is_read():
    found = found_in(ruled_photo(Shot(quarter_turns=1, tilt=15, bow=3)))
    assert found.code == RULED.code
    result = read_sheet(found, found.code, Context(make_site()))
    written = {
        key: Decimal(text.replace(",", "."))
        for key, text in TEXTS.items()
        if key[1] in ("volts", "pv", "tank")
    }
    assert {(v.day, v.field): v.value for v in result.values} == written | {(1, "time"): dt.time(6, 30)}
    assert sum(value.sure for value in result.values) >= 8
    assert (result.code, result.unseen, result.logbook) == (RULED.code, (), ())
