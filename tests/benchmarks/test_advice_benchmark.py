"""A small sample of the benchmark, so that a change to the rules cannot quietly undo it."""

import pytest

from benchmarks.advice import WITHIN_DAYS, healthy_days, trial
from jualog.demo.simulation import Fault


def test_healthy_sites_are_seldom_warned():
    counts = healthy_days(range(12))
    assert counts["warning"] <= 0.02 * counts["days"]


@pytest.mark.parametrize("fault", list(Fault))
def test_a_planted_fault_is_named_in_time(fault):
    trials = [each for seed in range(6) if (each := trial(fault, seed))]
    assert len(trials) >= 2
    assert all(each.delay is not None and each.delay <= WITHIN_DAYS for each in trials)
