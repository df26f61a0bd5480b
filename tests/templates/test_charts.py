from xml.etree import ElementTree

import pytest

from messaging.language import language
from templates import charts
from tests.series import plain_site

ENGLISH = language("en")


def texts(svg):
    return [each.text for each in ElementTree.fromstring(svg).iter("{http://www.w3.org/2000/svg}text")]


def dot_heights(svg):
    groups = ElementTree.fromstring(svg).iter("{http://www.w3.org/2000/svg}g")
    return [float(each.get("transform").split()[1][:-1]) for each in groups if each[0].tag.endswith("circle")]


def test_dots_stand_at_their_values():
    top, middle, bottom = dot_heights(
        charts.battery_chart(ENGLISH, plain_site(), "abcd", [13.2, 12.5, None, 11.8], height=140)
    )
    assert (middle - top, bottom - top) == (70, 140)


def test_a_value_off_the_scale_is_written_out():
    assert {"11.4", "14.1"} <= set(
        texts(charts.battery_chart(ENGLISH, plain_site(), "abc", [11.4, 12.5, 14.1]))
    )


@pytest.mark.parametrize(("largest", "top"), [(0.9, "1.0"), (13.4, "15"), (820, "1000")])
def test_the_energy_scale_fits_the_site(largest, top):
    assert top in texts(charts.energy_chart(ENGLISH, "ab", [largest, None], [None, None]))


def test_labels_stay_text():
    assert "<b>&" in texts(charts.energy_chart(ENGLISH, ["<b>&"], [1], [1]))
