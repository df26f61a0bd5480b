from dataclasses import replace

import pytest

from records.errors import JualogError
from records.month import Month
from records.site import Site
from templates.sheet import SheetCode, page_layout, sheet_code

SITE = Site("KIB01", 12, ("pv", "gen", "ac", "dc"), "Africa/Nairobi", "KE")
JUNE = Month(2026, 6)


def test_a_printed_number_keeps_its_meaning():
    # Columns: pv 2 + gen 4 + ac 8 + dc 16 + fuel 32 = 62. The check is the CRC-32 of the rest, modulo 100.
    code = SheetCode.parse("KIB01-2606-2-1006251-43")
    assert code == SheetCode("KIB01", JUNE, "volts", ("pv", "gen", "ac", "dc"), 5, 1, fuel=True, page=1)


@pytest.mark.parametrize("meters", [(), ("pv",), ("gen", "dc")])
def test_the_code_carries_the_columns(meters):
    site = replace(SITE, code="A-2606-1", meters=meters, gauge="soc", digits=7, decimals=0)
    code = SheetCode.parse(str(sheet_code(site, JUNE, "Letter")))
    assert code == SheetCode("A-2606-1", JUNE, "soc", meters, 7, 0, "gen" in meters, paper="letter")


@pytest.mark.parametrize("text", ["", "hello", "KIB02-2606-2-1006251-43", "KIB01-2613-2-1006251-43"])
def test_other_text_is_no_code(text):
    assert SheetCode.parse(text) is None


def test_an_unknown_paper_or_a_later_layout_is_named():
    with pytest.raises(JualogError, match="A4 or Letter"):
        sheet_code(SITE, JUNE, "A5")
    with pytest.raises(JualogError, match="newer Jualog"):
        page_layout(replace(sheet_code(SITE, JUNE), version=2))
