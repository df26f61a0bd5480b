import datetime as dt
from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from ingest.sms.parser import parse
from messaging.language import language
from tests.examples import make_site

SITE = make_site()
TODAY = dt.date(2026, 6, 5)
KEYWORDS = {
    "V": "volts",
    "PV": "pv",
    "GEN": "gen",
    "AC": "ac",
    "DC": "dc",
    "FUEL": "fuel_fill",
    "TANK": "tank",
}
SCRIPTS = ["0123456789", "०१२३४५६७८९", "٠١٢٣٤٥٦٧٨٩", "０１２３４５６７８９"]
PIECES = [*KEYWORDS, "NEW", "NOTE", "JUN", "YESTERDAY", "SUNNY", "TH", "AM", "L", "O", "HRS", "%", "é", "²"]
PIECES += ["1", "12", "31", "854", "2026", "0", *" \n.,:/-+*='"]


def read(text):
    """The values that a text gives with no doubt left."""
    parsed = parse(text, SITE, language("en"), TODAY)
    if parsed.problem:
        return {}
    return {
        field: each.ways[0]
        for day in parsed.days
        for field, each in day.values.given.items()
        if len(each.ways) == 1 and not (each.unsure or day.day_in_doubt)
    }


numbers = st.builds(
    lambda n, places: Decimal(n).scaleb(-places), st.integers(0, 9_999_999), st.integers(0, 2)
)
readings = st.dictionaries(st.sampled_from(list(KEYWORDS)), numbers, min_size=1)


@given(st.one_of(st.text(), st.lists(st.sampled_from(PIECES), max_size=14).map("".join)))
def test_any_text_parses_and_gives_only_its_own_digits(text):
    digits = "".join(str(int(c)) if c.isdecimal() else "0" * (c in "oO") for c in text)
    for value in read(text).values():
        assert value >= 0
        assert "+" in text or f"{value:f}".replace(".", "").lstrip("0") in digits


@given(readings, st.data())
def test_a_reading_is_understood_however_it_is_spelt(meant, data):
    script = str.maketrans(
        SCRIPTS[0] + ".", data.draw(st.sampled_from(SCRIPTS)) + data.draw(st.sampled_from(".,"))
    )
    between = data.draw(st.sampled_from([" ", "", ", ", ";", "\n", " / ", "\u00a0"]))
    after = st.sampled_from([" ", "", "=", ":", ": ", "-", " - ", "\t", "\u200b "])
    text = between.join(
        word + data.draw(after) + f"{value:f}".translate(script) for word, value in meant.items()
    )
    assert read(data.draw(st.sampled_from([text, text.lower()]))) == {
        KEYWORDS[k]: v for k, v in meant.items()
    }


@given(readings, st.data())
def test_a_slip_inside_a_number_never_gives_another_number(meant, data):
    words = {word: f"{value:f}" for word, value in meant.items()}
    slipped = data.draw(st.sampled_from(list(words)))
    place = data.draw(st.integers(1, max(1, len(words[slipped]) - 1)))
    slip = data.draw(st.sampled_from([*" /:;-*#'?xlsi²", "  ", " x "]))
    head, tail = words[slipped][:place], words[slipped][place:]
    words[slipped] = head + slip + tail
    text = " ".join(f"{word} {number}" for word, number in words.items())
    assert read(text).items() <= {KEYWORDS[word]: number for word, number in meant.items()}.items(), text


@given(st.text(min_size=1).filter(str.strip))
def test_a_note_is_kept_untouched_and_gives_no_values(note):
    day = parse(f"PV 5 NOTE {note}", SITE, language("en"), TODAY).days[0]
    assert day.note == note.strip()
    assert list(day.values.given) == ["pv"]


@pytest.mark.parametrize(
    "text",
    [
        "V 12/6",
        "V 12:30",
        "V 12 point 6",
        "V 12.6.1",
        "PV -5",
        "PV +5",
        "PV 854+",
        "PV 1.2k",
        "PV 1205 Wh",
        "PV 854 312.5",
        "PV 854 PV 312",
        "PV 12²",
        "PV 1e3",
        "PV 4.i36",
        "DC 5 x 154.4",
        "V 12.6 5",
        "GEN 3 HRS",
        "TANK 50%",
        "TANK 1/2",
        "FUEL 20l5",
        "FUEL 2 jerrycans",
        "FUEL.5",
        "854 PV 120 GEN",
        "4 V 12.6",
        "12.6 854 120.5 700",
        "12.6 854 120.5 700 80 5",
        "12.6 854 120.5 700 -80",
        "PV " + "9" * 1500,
    ],
)
def test_what_could_mean_something_else_gives_nothing(text):
    assert read(text) == {}


@pytest.mark.parametrize(
    "text",
    [
        "12.6 854 120.5 700 80",
        "12,6 854 120,5 700 80",
        "12.6, 854, 120.5, 700, 80.",
        "12.6,854,120.5,700,80",
        "12.6V 854 120.5 700 80 sunny",
        "12.6V PV854 GEN120.5 AC700 DC80",
        "Battery is 12.6 volts, solar 854 kWh, generator 120.5, AC load 700, DC 80 thanks",
    ],
)
def test_the_same_morning_in_other_words(text):
    assert read(text) == dict(
        zip(SITE.columns, map(Decimal, ["12.6", "854", "120.5", "700", "80"]), strict=True)
    )
