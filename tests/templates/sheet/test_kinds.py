import json
from dataclasses import replace
from itertools import pairwise, product

import pypdfium2
import pytest

from messaging.checklist import items_of
from records.errors import JualogError
from records.month import Month
from templates.sheet import SheetCode, page_layout, sheet_code, sheet_layout
from tests.examples import make_site

JUNE = Month(2026, 6)


@pytest.mark.parametrize(
    ("meters", "is_open", "gauge"),
    list(product([("pv", "gen", "ac"), ("pv",), ("ac",)], [True, False], ["volts", "soc"])),
)
def test_the_code_alone_gives_the_sites_items(meters, is_open, gauge):
    """If this fails because the list of items changed, the sheet needs a new layout version."""
    site = replace(make_site(), meters=meters, open_batteries=is_open, gauge=gauge)
    code = sheet_code(site, JUNE, kind="checklist")
    assert SheetCode.parse(str(code)) == code
    assert [cell.field for cell in page_layout(code).cells] == [item.key for item in items_of(site)]


def test_printed_checklists_keep_their_order_and_geometry():
    ticks = sheet_layout(SheetCode.parse("KIB01-2606-1-1106351-40")).as_json()["ticks"]
    # The frame starts at (17, 8) and the table 33 mm below; rows are 8.4 mm apart, halves 133.5 mm.
    rows = {
        (tick["boxes"][0][0], round((tick["boxes"][0][1] - 41) / 8.4, 2)): tick["field"] for tick in ticks
    }
    assert " ".join(rows.get((53, row), "-") for row in range(15)) == (
        "- battery_burnt battery_dirty battery_corroded battery_covered battery_airless battery_water "
        "battery_never_full battery_uneven - panels_dirty panels_shaded panels_damaged panels_wire_off "
        "panels_no_energy"
    )
    assert " ".join(rows.get((186.5, row), "-") for row in range(14)) == (
        "- generator_rough generator_oil_low generator_service_due - devices_covered devices_fins_dusty "
        "devices_burnt devices_display_dark - wiring_loose wiring_fuse_blown wiring_switch_stays_on "
        "wiring_switch_stays_off"
    )
    assert ticks[0]["boxes"] == [[53, 49.4, 10, 7.6], [66, 49.4, 10, 7.6]]
    assert (ticks[0]["choices"], ticks[0]["day"]) == (["fine", "fault"], None)


def test_printed_ruled_sheets_keep_their_geometry():
    fields = sheet_layout(SheetCode.parse("KIB01-2606-2-1206251-12")).as_json()["fields"]
    assert [(each["field"], *each["boxes"]) for each in fields[:4]] == [
        ("time", [24, 40.2, 19, 8.4]),
        ("volts", [43, 40.2, 17, 8.4]),
        ("pv", [60, 40.2, 26.25, 8.4]),
        ("daily_pv", [86.25, 40.2, 17, 8.4]),
    ]


@pytest.mark.parametrize(("digits", "decimals"), [(1, 0), (6, 1), (7, 2), (9, 3)])
def test_ruled_cells_fill_the_frame_whatever_the_meters(digits, decimals):
    layout = page_layout(
        sheet_code(replace(make_site(), digits=digits, decimals=decimals), JUNE, kind="ruled")
    )
    row = [cell.outline for cell in layout.row(16)] + [box for day, box in layout.logbook if day == 16]
    assert all(left.right == pytest.approx(right.x) for left, right in pairwise(row))
    assert row[-1].right == pytest.approx(263)
    assert {"pv", "gen", "ac", "dc"} < {cell.field for cell in layout.row(16)}


def test_an_unknown_kind_is_named():
    with pytest.raises(JualogError, match="readings, checklist, ruled"):
        sheet_code(make_site(), JUNE, kind="poster")


def test_the_command_prints_a_checklist_of_one_page(jualog, site, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert "one side" in jualog("sheet", "KAP", "2026-06", "--kind", "checklist", "--layout", "l.json").output
    (page,) = pypdfium2.PdfDocument(tmp_path / "KAP-2026-06-checklist.pdf")
    words = " ".join(page.get_textpage().get_text_range().split())
    assert "switch off the inverter" in words and "Never touch bare wires." in words
    assert "oil low" in words and "water low" not in words
    assert len(json.loads((tmp_path / "l.json").read_text())["ticks"]) == 23
