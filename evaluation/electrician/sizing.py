"""Sizing formulas of *Calculating System Components* (Adama Poly Technic College, 2020)."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from records.appliances import Appliance

INVERTER_MARGIN = 1.3
CONTROLLER_MARGIN = 1.2  # the course also allows the reverse; this is the stricter of its two rules
INVERTER_HOURS = 5


class LoadTable(NamedTuple):
    ac_watts: float  # with everything on at once
    dc_watts: float
    ac_wh: float
    dc_wh: float
    day_watts: float
    night_watts: float


def load_table(appliances: Sequence[Appliance]) -> LoadTable:
    return LoadTable(
        sum(each.total_watts for each in appliances if not each.is_dc),
        sum(each.total_watts for each in appliances if each.is_dc),
        sum(each.daily_wh for each in appliances if not each.is_dc),
        sum(each.daily_wh for each in appliances if each.is_dc),
        sum(each.total_watts for each in appliances if each.when != "night"),
        sum(each.total_watts for each in appliances if each.when != "day"),
    )


def chain_efficiency(*factors: float) -> float:
    return math.prod(factors)


def bank_ah(daily_wh: float, days: float, discharge: float, volts: float, inverter: float = 1) -> float:
    """C10. The course's formula has no loss, though its text asks for one: that is `inverter`."""
    return daily_wh * days / (discharge * volts * inverter)


def units_for(needed: float, unit: float) -> int:
    """Whole batteries, strings or panels."""
    return math.ceil(round(needed / unit, 9))


def bank_layout(needed_ah: float, volts: float, unit_ah: float, unit_volts: float) -> tuple[int, int]:
    """In series, and in parallel."""
    return units_for(volts, unit_volts), units_for(needed_ah, unit_ah)


def cost_per_cycle(units: int, unit_price: float, cycles: int) -> float:
    return units * unit_price / cycles


def array_wp(daily_wh: float, sun_hours: float, efficiency: float) -> float:
    return daily_wh / (sun_hours * efficiency)


def array_wh(wp: float, sun_hours: float, efficiency: float) -> float:
    """The daily load that an array carries: the inverse of `array_wp`."""
    return wp * sun_hours * efficiency


def inverter_watts(ac_peak_watts: float) -> float:
    return INVERTER_MARGIN * ac_peak_watts


def bank_for_inverter(inverter_w: float, volts: float) -> float:
    """The smallest C10 that the inverter does not drain too fast."""
    return INVERTER_HOURS * inverter_w / volts


def controller_watts(wp: float) -> float:
    return CONTROLLER_MARGIN * wp
