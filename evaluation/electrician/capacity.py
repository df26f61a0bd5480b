"""Formulas of NREL/TP-520-29185 (2000), a test of small stand-alone systems that sets no pass marks."""

from collections.abc import Sequence
from itertools import pairwise
from statistics import fmean
from typing import NamedTuple

# Volts for each 12 V. The upper ends are the report's. The lower ends are ours: its flooded batteries did
# well from 14.15 V, and its tubular ones gave a third of their rating just under 14 V.
CHARGE_VOLTS = {"sealed": (13.8, 14.4), "flooded": (14.1, 15.3), "tubular": (14.4, 15.3)}
EMPTY_VOLTS = 10.5  # for each 12 V: where a lead-acid battery's rating ends
TEST_CELSIUS = (20, 40)
DULL_DAY, BRIGHT_DAY = 2, 5  # sun hours


class LoggedDay(NamedTuple):
    sun_hours: float
    highest_volts: float
    lowest_volts: float
    lowest_celsius: float
    mean_celsius: float
    highest_celsius: float


def timed_ah(hours: float, amps: float) -> float:
    return hours * amps


def metered_ah(ac_kwh: float, dc_kwh: float, volts: float, inverter: float) -> float:
    """Our stand-in for an Ah counter: the load meters' rise, at the bank's nominal voltage."""
    return (ac_kwh / inverter + dc_kwh) * 1000 / volts


def capacity_loss(first_ah: float, latest_ah: float) -> float:
    """Negative for a gain."""
    return first_ah - latest_ah


def percent_of(usable_ah: float, reference_ah: float) -> float:
    return 100 * usable_ah / reference_ah


def autonomy_hours(usable_ah: float, load_amps: float) -> float:
    return usable_ah / load_amps


def nameplate_autonomy_hours(rated_ah: float, load_amps: float) -> float:
    return rated_ah / 2 / load_amps


def expected_array_to_load(array: float, sun_hours: float, daily_load: float) -> float:
    """A and Ah, or kWp and kWh."""
    return array * sun_hours / daily_load


def actual_array_to_load(accepted: float, used: float) -> float:
    return accepted / used


def days_to_recover(sun_hours_needed: float, daily_sun_hours: float) -> float:
    return sun_hours_needed / daily_sun_hours


def charge_volts_range(battery_type: str, volts: int) -> tuple[float, float] | None:
    """None for a type that the report did not try."""
    if battery_type not in CHARGE_VOLTS:
        return None
    low, high = CHARGE_VOLTS[battery_type]
    return low * volts / 12, high * volts / 12


def dull_and_bright_days(sun_hours: Sequence[float]) -> tuple[int, int]:
    return sum(day <= DULL_DAY for day in sun_hours), sum(day >= BRIGHT_DAY for day in sun_hours)


def meets_weather_rule(sun_hours: Sequence[float]) -> bool:
    """A functional test needs a week with two dull days running and any two bright ones."""
    dull_pair = any(max(pair) <= DULL_DAY for pair in pairwise(sun_hours))
    return len(sun_hours) >= 7 and dull_pair and dull_and_bright_days(sun_hours)[1] >= 2


def log_summary(days: Sequence[LoggedDay]) -> LoggedDay:
    """A functional test's days as one: the means of the means, and the extremes of the extremes."""
    sun, highest, lowest, coldest, mean, hottest = zip(*days, strict=True)
    return LoggedDay(fmean(sun), max(highest), min(lowest), min(coldest), fmean(mean), max(hottest))
