from pathlib import Path

import pytest

from records.appliances import Appliance, parse_appliance
from records.equipment import RATINGS, with_equipment
from records.errors import JualogError
from tests.examples import make_site


def test_ratings_are_read_as_people_type_them():
    typed = {"bank_ah": " 400 Ah", "sun_hours": "4,5", "battery_type": "Sealed", "volts_per_kelvin": "−.3"}
    site = with_equipment(make_site(), typed)
    assert list(site.equipment.values()) == ["400", "4.5", "sealed", "-0.3"]
    assert "bank_ah" not in with_equipment(site, {"bank_ah": ""}).equipment


@pytest.mark.parametrize(
    ("texts", "complaint"),
    [
        ({"bank_ah": "nan"}, "not a number from 5 to 100000 Ah"),
        ({"bank_ah": "1,200"}, "two ways"),
        ({"inverter_w": "5kW"}, "not a number"),
        ({"series": "2.5"}, "whole number"),
        ({"coupling": "1"}, "one of pwm, mppt, ac"),
        ({"charge_volts": "28.8"}, "12 V bank"),
        ({"module_voc": "30", "module_vmp": "38"}, "more than module_voc"),
        ({"colour": "red"}, "no such rating"),
        ({"appliances": "Fridge 100W"}, "'Fridge 100W' is not like"),
        ({"appliances": "1W 1h\n" * 201}, "at most 200"),
    ],
)
def test_a_bad_rating_is_refused(texts, complaint):
    with pytest.raises(JualogError, match=complaint):
        with_equipment(make_site(), texts)


@pytest.mark.parametrize(
    ("text", "watts", "hours"),
    [
        *((text, 100, 5) for text in ("100W 5H", "100 W 5 H", "0.1KW 5hrs", "0,1 kW 5 hours", "5h 100w")),
        *((text, 100, 5) for text in ("100W5H", "100W,5H", "100Wx5h", "wati? 100 watts saa 5", "100W/5h")),
        ("fridge 230V 100 watts for 5 hours a day", 100, 5),
        *(
            (text, 80, 1.5)
            for text in ("2X40W 1,5H", "2 x 40 W 90 min", "40W 1h30 x2", "2 fans 40W 1H 30MIN")
        ),
        ("2 40W 1h", None, None),
        *((text, 1500, 0.5) for text in ("1,500W 30MIN", "1.500 W .5h", "1,500KW 30m")),
        *((text, None, None) for text in ("100 5", "100W", "100WH 5H", "100W 25H", "0W 5H", "-100W 5H")),
        *(
            (text, None, None)
            for text in ("100W 5H 60W 2H", "1 500W 2H", "100W 5-6H", "1/2KW 1H", "1.2.3W 1H")
        ),
    ],
)
def test_an_appliance_in_its_spellings(text, watts, hours):
    found = parse_appliance(text)
    assert (found and found.total_watts, found and found.hours) == (watts, hours)


def test_a_stored_appliance_reads_back_the_same():
    lamp = Appliance("Room 2: lamps", 3, 7.25, 4.5, "night", True)
    assert parse_appliance(str(lamp)) == lamp
    assert parse_appliance("TV 60W 5h a day") == Appliance("TV", 1, 60, 5)


def test_the_docs_list_every_rating():
    text = (Path(__file__).parents[2] / "docs/equipment.md").read_text(encoding="utf-8")
    assert [name for name, each in RATINGS.items() if f"| `{name}` | {each.label} |" not in text] == []
