"""The battery's views (T18-02, 8.3). Charging is positive."""

from dataclasses import dataclass
from typing import Final, NamedTuple

import numpy as np

from evaluation.logger.series import DAY, Floats, Log, Series

BEST_CELSIUS: Final = 20
HALVING_KELVIN: Final = 10  # so much warmer halves the life (7.5)
CELL_VOLTS: Final = (1.75, 2.6)  # what a lead-acid cell should stay between (8.3.1)
WHOLE_DAY: Final = 0.95  # a day with less of its time logged is left out of the balance


class Bank(NamedTuple):
    """None is not known."""

    volts: int | None = None  # nominal
    amp_hours: float | None = None
    lead_acid: bool = True


class Balance(NamedTuple):
    """Whole days only. Both amounts are positive."""

    days: Floats  # each one's midnight
    charged: Floats
    discharged: Floats
    unit: str

    @property
    def surplus(self) -> float | None:
        """Percent by which more went in than came out (8.3.5)."""
        out = self.discharged.sum()
        return float((self.charged.sum() / out - 1) * 100) if out else None


@dataclass(frozen=True, slots=True)
class Battery:
    """For each cell and each Ah where the bank is known; otherwise as measured."""

    volts: Series | None
    flow: Series | None  # current, or power where the current cannot be had
    soc: Series | None
    temperature: Series | None
    balance: Balance | None
    wrong_bank: bool  # the logged voltage cannot be that of the bank that was named


def battery_of(log: Log, bank: Bank) -> Battery:
    volts, wrong_bank = log.series("volts"), False
    if volts and bank.volts and bank.lead_acid:
        wrong_bank = not 0.7 < np.median(volts.values) / bank.volts < 1.4
        volts = volts if wrong_bank else volts.scaled(2 / bank.volts, "V/cell")
    flow = balance = None
    if flows := _flows(log):
        inward, outward, unit = flows
        if unit == "A" and bank.amp_hours:
            inward, outward, unit = inward / bank.amp_hours, outward / bank.amp_hours, "A/Ah"
        known = np.isfinite(inward - outward)
        if flow := log.of(inward - outward, unit):
            balance = _daily_balance(flow, inward[known], outward[known])
    return Battery(volts, flow, log.series("soc"), log.series("temperature"), balance, wrong_bank)


def _daily_balance(flow: Series, inward: Floats, outward: Floats) -> Balance | None:
    factor, unit = {"A": (1, "Ah"), "A/Ah": (1, "Ah/Ah"), "W": (0.001, "kWh")}[flow.unit]
    days, index = np.unique(flow.clock // DAY, return_inverse=True)
    whole = np.bincount(index, flow.spans) >= WHOLE_DAY * DAY
    charged, discharged = (
        np.bincount(index, each * flow.spans)[whole] / 3600 * factor for each in (inward, outward)
    )
    return Balance(days[whole] * DAY, charged, discharged, unit) if whole.any() else None


def life_share(mean_celsius: float) -> float:
    """The part of its life at 20 °C that a battery can expect. Cold earns nothing."""
    return float(min(1.0, 0.5 ** ((mean_celsius - BEST_CELSIUS) / HALVING_KELVIN)))


def paired(first: Series, second: Series) -> tuple[Floats, Floats]:
    """The values of the moments that both have."""
    _, left, right = np.intersect1d(first.seconds, second.seconds, assume_unique=True, return_indices=True)
    return first.values[left], second.values[right]


def counts_discharge_as_positive(log: Log, flow: Floats) -> bool:
    """Whether the charge, or else the voltage, clearly falls while the flow is positive."""
    soc, volts = log.column("soc"), log.column("volts")
    if soc:
        other = np.append(np.diff(soc.values), np.nan)
    elif volts:
        other = volts.values
    else:
        return False
    known = np.isfinite(flow) & np.isfinite(other)
    if known.sum() < 24 or not np.ptp(flow[known]) or not np.ptp(other[known]):
        return False
    return bool(np.corrcoef(flow[known], other[known])[0, 1] < -0.2)


def _flows(log: Log) -> tuple[Floats, Floats, str] | None:
    """Into the battery and out of it. An hour's means can hold both, so they are not netted."""
    volts = log.column("volts")
    for kind, net, unit in (("amps", "amps", "A"), ("power", "battery_power", "W")):
        found = {column.role: column.values for column in log.columns if column.unit == unit}
        if f"charge_{kind}" in found and f"discharge_{kind}" in found:
            inward, outward = np.abs(found[f"charge_{kind}"]), np.abs(found[f"discharge_{kind}"])
        elif net in found:
            inward, outward = np.maximum(found[net], 0), np.maximum(-found[net], 0)
        else:
            continue
        if unit == "W" and volts:
            return inward / volts.values, outward / volts.values, "A"
        return inward, outward, unit
    return None
