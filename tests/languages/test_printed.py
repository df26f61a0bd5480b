"""Longer words must not push a page over, nor reach into the boxes that the scanner reads."""

from decimal import Decimal

import pypdfium2
import pytest

from messaging.language import language
from ocr.reader import find_sheet, open_pages, read_sheet
from ocr.simulation.sample import sample_photo
from records.month import Month
from templates.card import Numbers, card_pdf
from templates.sheet import blank_sheet_pdf, sheet_code
from tests.examples import make_site
from tests.series import mornings

JUNE = Month(2026, 6)


@pytest.mark.parametrize(
    ("code", "words"),
    [("sw", "GIZA KAGUA KAZI ELEZA FUTA MENYU"), ("fr", "PANNE INSPECTION TRAVAUX POURQUOI EFFACER MENU")],
)
def test_the_card_keeps_to_one_page_and_names_one_word_for_each_command(code, words):
    site = make_site(code="W" * 16, name="Wide name " * 6, volts="48")
    numbers = Numbers("+254700000001", "*384*58211#", "+254700000002")
    (page,) = pypdfium2.PdfDocument(card_pdf(site, language(code), numbers, paper="letter"))
    first_words = [line.split()[0] for line in page.get_textpage().get_text_range().splitlines() if line]
    assert words in " ".join(first_words)


@pytest.mark.parametrize("code", ["sw", "fr"])
def test_a_translated_sheet_is_read(code):
    site = make_site(language=code)
    blank = blank_sheet_pdf(site, JUNE)
    assert language(code).say("Yesterday") in pypdfium2.PdfDocument(blank)[0].get_textpage().get_text_range()
    found = find_sheet(next(open_pages(sample_photo(site, JUNE, mornings([12.6, 12.4]), 0))))
    assert found.code == sheet_code(site, JUNE)
    result = read_sheet(found, found.code)
    assert {value.day for value in result.values} == {1, 2} and not result.logbook
    assert [value.value for value in result.values if value.field == "volts"] == [
        Decimal("12.6"),
        Decimal("12.4"),
    ]
