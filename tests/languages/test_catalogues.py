"""The shipped catalogues against the source. To mend: `jualog language update messaging/locale/*.po`."""

import re
from functools import cache

import pytest

from jualog.translations import check_language
from messaging.catalogue import forms, placeholders, read_catalogue
from messaging.extraction import Phrase, extract
from messaging.language import SHIPPED, language, use_catalogues
from messaging.sms_length import is_gsm, septets
from messaging.worksheet_wordings import wanted_label

TRANSLATED = ("sw", "fr")
LARGE = {"example": "V 50.4 PV 854 GEN 120.5 AC 700 DC 80", "phone": "+254712345678", "label": "MITAMAFUTA"}
LARGE |= {"month": "septembre 2026", "day": "28 sept 2026", "site": "W" * 16, "codes": "W" * 24}
# Asked by SMS only, where a question may take three parts.
LONG_QUESTIONS = ("Capacity test. It ends", "Switch off the panels and the generator")
phrases = cache(extract)


@pytest.fixture(autouse=True)
def shipped_only():
    use_catalogues(None)


@pytest.mark.parametrize("code", TRANSLATED)
def test_a_catalogue_has_every_message_and_no_other(code):
    catalogue = read_catalogue(SHIPPED / f"{code}.po")
    assert {forms(message.id) for message in catalogue if message.id} == {each.texts for each in phrases()}
    assert not catalogue.obsolete
    assert "Model-translated" in catalogue.header_comment


@pytest.mark.parametrize("code", TRANSLATED)
def test_placeholders_keywords_and_alphabet_are_in_order(code):
    assert check_language(code, phrases()) == ([], [], [])


@pytest.mark.parametrize("code", ["en", *TRANSLATED])
def test_every_texted_message_fits_one_sms_with_large_values(code):
    tongue, unfit = language(code), []
    for texts in (phrase.texts for phrase in phrases() if phrase.is_texted):
        values = {name: LARGE.get(name, "9999999.9") for name, *_ in placeholders(texts) if name != "count"}
        if len(texts) == 1:
            said = [tongue.say(texts[0], count=9999, **values)]
        else:
            said = [tongue.say_count(*texts, count, **values) for count in (1, 9999)]
        limit = 306 if texts[0].startswith(LONG_QUESTIONS) else 160
        is_keyword_list = texts[0].isupper()
        unfit += (
            text for text in said if not is_gsm(text) or (septets(text) > limit and not is_keyword_list)
        )
    assert unfit == []


@pytest.mark.parametrize("code", TRANSLATED)
def test_what_add_asks_for_can_be_texted(code):
    names = ("load", "kwp", "sun_hours", "bank_ah", "inverter_w", "peak_w")
    assert is_gsm(" ".join(wanted_label(language(code), name) for name in names))


@pytest.mark.parametrize(
    ("english", "swahili", "french"),
    [
        ("DANGER", "HATARI", "DANGER"),
        ("electrician", "fundi umeme", "électricien"),
        (r"\bnever\b", "kamwe", "jamais"),
        ("bare wire", "wazi", "fil nu"),
        ("can kill", "kuua", "tuer"),
        ("fuse", "fyuzi", "fusible"),
        ("same size", "ukubwa uleule", "identique"),
        ("switch (everything|all) off", "zima kila kitu", "éteignez tout"),
    ],
)
def test_no_translation_loses_a_word_of_warning(english, swahili, french):
    flags = re.NOFLAG if english.isupper() else re.IGNORECASE
    texts = [p.texts[0] for p in phrases() if len(p.texts) == 1 and re.search(english, p.texts[0], flags)]
    assert texts
    for code, word in (("sw", swahili), ("fr", french)):
        catalogue = read_catalogue_once(code)
        said = [catalogue[text].string for text in texts if "in the console" not in text]
        assert [text for text in said if word.lower() not in text.lower()] == []


@pytest.mark.parametrize("code", TRANSLATED)
def test_no_translation_changes_a_figure(code):
    def figures(text):
        return set(re.findall(r"[0-9]+(?:\.[0-9]+)?", text))

    messages = [each for each in read_catalogue_once(code) if each.id]
    assert [each.id for each in messages if figures(forms(each.id)[0]) - figures(forms(each.string)[0])] == []


@cache
def read_catalogue_once(code):
    return read_catalogue(SHIPPED / f"{code}.po")


def test_extraction_looks_inside_f_strings_and_pages(tmp_path):
    (tmp_path / "messaging").mkdir()
    (tmp_path / "messaging/a.py").write_text(
        """x = f"{language.say('In braces')}"\ny = N_("Two " "lines")\nz = say(x), say_count("a", "b", 2)"""
    )
    (tmp_path / "templates/pages").mkdir(parents=True)
    (tmp_path / "templates/pages/a.html").write_text("""{{ say("Two lines") }} {{ language.say("Page") }}""")
    assert extract(tmp_path) == [
        Phrase(("In braces",), ("messaging/a.py",)),
        Phrase(("Two lines",), ("messaging/a.py", "templates/pages/a.html")),
        Phrase(("a", "b"), ("messaging/a.py",)),
        Phrase(("Page",), ("templates/pages/a.html",)),
    ]
