import dataclasses
from decimal import Decimal

import pytest

from records.db.sites import add_site, get_site
from records.site_settings import BadSetting
from tests.examples import make_site


def test_every_setting_survives_storage(database):
    site = make_site(
        meters="AC, pv",
        kwp="1,4",
        digits="6.2",
        usual_time="5:30",
        zones="11.9,12.1,12.5,13.4",
        open_batteries="yes",
        batteries_installed="2025-02-01",
    )
    with database.write() as connection:
        add_site(connection, dataclasses.replace(site, equipment={"bank_ah": "400"}))
        stored = get_site(connection, "kap")
    assert dataclasses.replace(stored, id=0, equipment={}) == site
    assert (stored.meters, stored.kwp, stored.rollover) == (("pv", "ac"), Decimal("1.4"), 1_000_000)
    assert stored.equipment == {"bank_ah": "400"}


@pytest.mark.parametrize(
    ("setting", "text"),
    [
        ("code", "two words"),
        ("volts", "36"),
        ("meters", "pv,wind"),
        ("timezone", "../../etc/passwd"),
        ("country", "Kenya"),
        ("kwp", "nan"),
        ("kwp", "-1"),
        ("digits", "5.9"),
        ("zones", "12.4,12.2,11.8"),
        ("zones", "40,50,70"),
        ("zones", "nan,1,2"),
        ("usual_time", "25:00"),
    ],
)
def test_a_bad_setting_is_named(setting, text):
    with pytest.raises(BadSetting, match=f"^{setting}: "):
        make_site(**{setting: text})
