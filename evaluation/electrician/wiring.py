"""Strings, cables and fuses, after *Calculating System Components* (Adama Poly Technic College, 2020)."""

import math
from collections.abc import Sequence

CONDUCTIVITY = {"copper": 56, "aluminium": 34}  # m/(Ω·mm²)
BATTERY_DROP, ARRAY_DROP, LOAD_DROP = 0.01, 0.03, 0.05
CABLE_SIZES = (1.5, 2.5, 4, 6, 10, 16, 25, 35, 50, 70, 95, 120, 150, 185, 240, 300)
STRING_FUSES = (2, 6, 8, 10, 12, 15, 20, 25)


def at_temperature(count: float, rated: float, percent_per_kelvin: float, celsius: float) -> float:
    """The volts of panels in series, or the amps of strings in parallel."""
    return count * rated * (1 + percent_per_kelvin / 100 * (celsius - 25))


def string_lengths(min_volts: float, max_volts: float, vmp: float, voc: float) -> tuple[int, int]:
    """The fewest and the most panels in a string."""
    return math.ceil(min_volts / vmp), math.floor(max_volts / voc)


def voltage_drop(amps: float, one_way_m: float, ohms_per_m: float) -> float:
    return amps * 2 * one_way_m * ohms_per_m


def cable_mm2(one_way_m: float, watts: float, volts: float, loss: float, metal: str) -> float:
    """For the voltage drop alone: the cable must also be rated for the current."""
    return 2 * one_way_m * watts / (loss * volts**2 * CONDUCTIVITY[metal])


def next_size(needed: float, sizes: Sequence[float]) -> float:
    """Beyond the largest size, the need itself."""
    return next((size for size in sizes if size >= round(needed, 9)), needed)


def battery_fuse_amps(watts: float, volts: float) -> float:
    return 1.2 * watts / volts


def string_fuse_amps(isc: float) -> float:
    """The course's rule. Its own example slips to 1.2."""
    return 1.4 * isc


def string_fuse_volts(series: float, voc: float) -> float:
    return 1.2 * series * voc
