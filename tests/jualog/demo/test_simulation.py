import datetime as dt
from decimal import Decimal
from itertools import pairwise

from jualog.demo.simulation import Fault, simulate
from tests.series import JUNE, plain_site

SITE = plain_site(kwp=Decimal("1.4"))


def gained(readings, *meters):
    return sum(readings[-1].values[meter] - readings[0].values[meter] for meter in meters)


def test_a_healthy_year_is_physically_sound():
    year = simulate(SITE, JUNE, 365)
    assert 330 < len(year) < 365
    assert all(a.values[m] <= b.values[m] for a, b in pairwise(year) for m in SITE.meters)
    assert 0.70 < gained(year, "ac", "dc") / gained(year, "pv", "gen") < 0.92
    assert 1 < gained(year, "pv") / 364 / SITE.kwp < 5


def test_a_fault_changes_nothing_before_it_begins():
    start = JUNE + dt.timedelta(20)
    healthy, faulty = (
        simulate(SITE, JUNE, 40, fault, start, skipped=0) for fault in (None, Fault.PV_DISCONNECTED)
    )
    assert healthy[:21] == faulty[:21]
    assert gained(faulty[20:], "pv") == 0
    assert [each.weather for each in healthy] == [each.weather for each in faulty]


def test_only_the_sites_own_columns_are_read():
    readings = simulate(plain_site("pv,dc", gauge="soc"), JUNE, 40)
    assert {name for each in readings for name in each.values} == {"soc", "pv", "dc"}
