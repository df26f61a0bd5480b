from decimal import Decimal

import pytest

from evaluation.zones import zone_of
from records.site import Zones
from tests.series import plain_site

NAMES = ["below", "black", "black", "grey", "grey", "white", "white", "above"]


@pytest.mark.parametrize(
    ("volts", "values"),
    [
        (12, "11.79 11.8 12.19 12.2 12.39 12.4 13.2 13.21"),
        (24, "23.5 23.6 24.3 24.4 24.7 24.8 26.4 26.5"),
        (48, "46.9 47.0 48.7 48.8 49.5 49.6 52.8 52.9"),
    ],
)
def test_each_side_of_each_line(volts, values):
    assert [zone_of(plain_site(volts=volts), Decimal(value)) for value in values.split()] == NAMES


def test_state_of_charge_has_no_top():
    zones = [zone_of(plain_site(gauge="soc"), Decimal(value)) for value in (39, 40, 49, 50, 69, 70, 100)]
    assert zones == NAMES[:-1]


def test_a_site_can_move_the_lines():
    sealed = plain_site(zones=Zones(*map(Decimal, ("11.8", "12.3", "12.6", "13.4"))))
    assert [zone_of(sealed, Decimal(value)) for value in ("12.25", "12.5", "13.3")] == [
        "black",
        "grey",
        "white",
    ]
