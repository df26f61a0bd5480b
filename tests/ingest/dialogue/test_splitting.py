import pytest

from ingest.dialogue.splitting import split
from tests.examples import make_site

SITE = make_site()
YESTERDAY = {"volts": 11, "pv": 851, "gen": 120, "ac": 698, "dc": 79}


def on_a_new_site(field, number):
    return field != "volts" or 9 <= float(number.replace(",", ".")) <= 16


def near_yesterday(field, number):
    return 0 <= float(number) - YESTERDAY[field] <= 5


@pytest.mark.parametrize(
    ("keys", "values", "saves"),
    [
        ("12.6*854*120.5*700*80*1", "12.6 854 120.5 700 80", True),
        ("12,6*854*120*700*1", "12,6 854 120 700 1", False),
        ("12.6*#*120*700*80*1", "12.6 # 120 700 80", True),
        ("12*6*854*120*5*700*80", "12.6 854 120.5 700 80", False),
        ("12*6*854*120*5*700*80*1", "12.6 854 120.5 700 80", False),
        ("12*6*854*3*120*5*700*2*80*1", "12.6 854.3 120.5 700.2 80.1", False),
        ("12*6*854*120.5*700*80*1", "12.6 854 120.5 700 80", False),
        ("13*854*120*700*80", "13 854 120 700 80", False),
        ("12*6", "12.6", False),
        ("12*6*854*120*700", "12.6 854 120 700", False),
    ],
)
def test_the_columns_and_ranges_settle_it(keys, values, saves):
    assert split(SITE, SITE.columns, keys, on_a_new_site) == (tuple(values.split()), True, saves)


def test_what_only_the_history_settles_is_asked_without_one():
    assert split(SITE, SITE.columns, "12*6*854*3*120", near_yesterday) == (
        ("12.6", "854.3", "120"),
        True,
        False,
    )
    assert split(SITE, SITE.columns, "12*6*854*3*120", on_a_new_site) == (("12.6",), False, False)


@pytest.mark.parametrize("keys", ["1*" * 30 + "1", "12*6**854", "12.6*x"])
def test_nonsense_gives_no_values(keys):
    assert split(SITE, SITE.columns, keys, on_a_new_site) == ((), False, False)
