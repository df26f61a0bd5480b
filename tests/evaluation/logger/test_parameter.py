from statistics import NormalDist

import numpy as np
import pytest

from evaluation.logger.parameter import distribution, envelope, heat_map, turning_differences
from evaluation.logger.series import Series


def series(values, minutes=None):
    seconds = np.array(minutes or range(0, 10 * len(values), 10)) * 60.0
    return Series(seconds, seconds, np.array(values, float))


def test_the_turning_points_of_table_1():
    minutes = [0, 10, 30, 70, 130, 140, 160, 290]  # from 09:10
    celsius = [18.1, 17.9, 18.4, 18.0, 18.2, 18.1, 18.2, 17.9]
    ends, changes = turning_differences(series(np.interp(range(0, 291, 10), minutes, celsius)))
    assert list(ends / 60) == minutes[1:]
    assert changes == pytest.approx([-0.2, 0.5, -0.4, 0.2, -0.1, 0.1, -0.3])


def test_a_plateau_is_no_turning_point_and_a_gap_ends_a_swing():
    _, changes = turning_differences(series([1, 2, 2, 4, 9, 10], [0, 10, 20, 30, 500, 510]))
    assert list(changes) == [3, 1]
    assert len(turning_differences(series([5, 5, 5]))[1]) == 0


def test_bars_and_their_gauss_curve():
    found = distribution(np.array([10.0, 10, 20, 25]), 45)
    assert found.edges[1] - found.edges[0] == pytest.approx(0.333, abs=0.001)  # as in 7.4.3
    assert (found.shares[0], found.shares.sum(), found.mean) == (0.5, 1, 16.25)
    assert found.gauss(np.array([12.0]))[0] == pytest.approx(NormalDist(16.25, 42.1875**0.5).pdf(12) / 3)


def test_days_and_hours_that_were_not_logged_stay_empty():
    hourly = series([1, 3, 5, 7], [0, 60, 120, 2 * 1440 + 180])
    grid, days = heat_map(hourly), envelope(hourly.clock, hourly.values)
    assert (grid.shape, grid[1, 0], grid[3, 2], np.isfinite(grid).sum()) == ((24, 3), 3, 7, 4)
    np.testing.assert_array_equal(days[1:], [[1, np.nan, 7], [3, np.nan, 7], [5, np.nan, 7]])
