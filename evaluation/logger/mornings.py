"""What an operator would have read each morning. Moments are by the local clock; NaN is not known."""

from typing import Final

import numpy as np

from evaluation.logger.series import Floats, Series

NEAR: Final = 1800  # seconds; the guide's tolerance for the time of a reading
RESET: Final = 0.05  # a counter that falls under this part of its value has begun again from zero


def values_at(series: Series, moments: Floats) -> Floats:
    """Read between the neighbouring values, if one of them is near enough."""
    at = _elapsed(series, moments)
    after = np.searchsorted(series.seconds, at).clip(0, len(series.seconds) - 1)
    before = (after - 1).clip(0)
    back, ahead = np.abs(at - series.seconds[before]), np.abs(series.seconds[after] - at)
    nearest = series.values[np.where(back < ahead, before, after)]
    values = np.where(back + ahead <= 2 * NEAR, np.interp(at, series.seconds, series.values), nearest)
    return np.where(np.minimum(back, ahead) <= NEAR, values, np.nan)


def energy_from_power(watts: Series, moments: Floats) -> Floats:
    """The kWh between each moment and the next. A gap anywhere in that time leaves it unknown."""
    at, power = _elapsed(watts, moments), np.maximum(watts.values, 0)
    index = (np.searchsorted(watts.seconds, at, side="right") - 1).clip(0)
    into = (at - watts.seconds[index]).clip(0, watts.spans[index])
    joules = np.r_[0, np.cumsum(power * watts.spans)][index] + power[index] * into
    logged = np.r_[0, np.cumsum(watts.spans)][index] + into
    return np.where(np.diff(logged) >= np.diff(at) - 1, np.diff(joules) / 3.6e6, np.nan)


def energy_from_counter(counter: Series, moments: Floats) -> Floats:
    """The same from a kWh counter, which may begin again each day. A step back leaves it unknown."""
    rises = counter_rises(counter)
    total = Series(counter.seconds, counter.clock, np.r_[0, np.cumsum(np.nan_to_num(rises))])
    breaks = np.interp(_elapsed(counter, moments), counter.seconds, np.r_[0, np.cumsum(np.isnan(rises))])
    return np.where(np.diff(breaks) > 0, np.nan, np.diff(values_at(total, moments)))


def counter_rises(counter: Series) -> Floats:
    rises, later = np.diff(counter.values), counter.values[1:]
    resets = (rises < 0) & (later <= RESET * counter.values[:-1])
    rises = np.where(resets, later, np.where(rises < 0, np.nan, rises))
    # A gap may hide a reset, but only of a counter that has them.
    return np.where(counter.gaps, np.nan, rises) if resets.any() else rises


def _elapsed(series: Series, moments: Floats) -> Floats:
    index = np.searchsorted(np.maximum.accumulate(series.clock), moments).clip(0, len(series.clock) - 1)
    return moments + (series.seconds - series.clock)[index]
