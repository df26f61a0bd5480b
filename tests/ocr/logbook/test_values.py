"""The ink is given here, to see what the column makes of it."""

from decimal import Decimal

import numpy as np
import pytest

from ocr.decoding.columns import Context
from ocr.freehand import Candidate
from ocr.logbook import values
from records.month import Month
from tests.examples import make_site


class Ink:
    """ "85?.3" may hold a 4 or a 9. Anything else is clear."""

    empty_probability = 0.0

    def __init__(self, text):
        texts = dict.fromkeys(text.replace("?", digit) for digit in "94")
        self.candidates = tuple(Candidate(each, 1 / len(texts)) for each in texts)
        self.confidence, self.accepted = 1 / len(texts), len(texts) == 1

    def log_probabilities(self, texts):
        return np.log([dict(self.candidates).get(text, 1e-7) for text in texts])


@pytest.fixture
def read(monkeypatch):
    monkeypatch.setattr(values, "read_cells", lambda texts, *_: [Ink(text) for text in texts])
    monkeypatch.setattr(values, "second_look", lambda _, reading: reading)

    def read_columns(**columns):
        cells = {
            (day, name): text
            for name, column in columns.items()
            for day, text in enumerate(column.split(), 1)
            if text != "-"
        }
        found, read_columns.wrong_sums = values.read_values(cells, Month(2026, 6), Context(make_site()))
        return " ".join(f"{value.value}{'' if value.sure else '?'}" for value in found.values())

    return read_columns


def test_a_missed_or_misplaced_mark_is_settled_by_the_column(read):
    assert read(pv="843.1 8465 850.2 853.6 857 860.4") == "843.1 846.5 850.2 853.6 857.0 860.4"
    assert read(volts="124 126 12.5 125") == "12.4 12.6 12.5 12.5"


def test_whole_numbers_stay_whole(read):
    assert read(pv="6261 6267 6272 6279 6285") == "6261 6267 6272 6279 6285"


def test_an_idle_generators_zeros_do_not_hide_the_decimals(read):
    read(gen="20 " * 13 + "21.7 23.1 23.5", daily_gen="- " + "0 " * 12 + "1.7 1.4 0.4")
    assert not read.wrong_sums
    assert read(gen="20 " * 13 + "21.7 23.1 23.5").replace("?", "").endswith("20.0 21.7 23.1 23.5")


def test_the_daily_column_settles_a_last_digit(read):
    pv = "843.1 846.5 850.? 853.6 857.2"
    assert "?" in read(pv=pv)
    assert read(pv=pv, daily_pv="- 3.4 3.9 3.2 3.6") == "843.1 846.5 850.4 853.6 857.2"


def test_context_never_overrules_clear_ink(read):
    third = read(pv="843.1 846.5 880.4 853.6 857.2 860.5", daily_pv="- 3.4 3.9 3.2 3.6 3.3").split()[2]
    assert third.endswith("?")


def test_a_value_at_odds_with_both_its_sums_is_doubted_and_the_writer_is_not_blamed(read):
    third = read(pv="843.1 846.5 850.9 853.6 857.2 860.5", daily_pv="- 3.4 3.9 3.2 3.6 3.3").split()[2]
    assert third.endswith("?") and not read.wrong_sums


def test_wrong_totals_and_shares_are_named(read):
    read(
        pv="851 854 858 861",
        gen="20 21 21 24",
        daily_pv="- 3 4 3",
        daily_gen="- 1 0 3",
        generated="- 4 7 6",
        pv_share="- 75 100 60",
    )
    found = [(each.day, each.column, each.correct) for each in read.wrong_sums]
    assert found == [(3, "generated", Decimal(4)), (4, "pv_share", Decimal(50))]
