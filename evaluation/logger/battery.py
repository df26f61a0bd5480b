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
    volts, flow, wrong_bank = log.series("volts"), _flow(log), False
    if volts and bank.volts and bank.lead_acid:
        wrong_bank = not 0.7 < np.median(volts.values) / bank.volts < 1.4
        volts = volts if wrong_bank else volts.scaled(2 / bank.volts, "V/cell")
    if flow and flow.unit == "A" and bank.amp_hours:
        flow = flow.scaled(1 / bank.amp_hours, "A/Ah")
    balance = daily_balance(flow) if flow else None
    return Battery(volts, flow, log.series("soc"), log.series("temperature"), balance, wrong_bank)


def daily_balance(flow: Series) -> Balance | None:
    factor, unit = {"A": (1, "Ah"), "A/Ah": (1, "Ah/Ah"), "W": (0.001, "kWh")}[flow.unit]
    days, index = np.unique(flow.clock // DAY, return_inverse=True)
    amounts = flow.values * flow.spans / 3600 * factor
    whole = np.bincount(index, flow.spans) >= WHOLE_DAY * DAY
    charged, discharged = (np.bincount(index, np.maximum(sign * amounts, 0))[whole] for sign in (1, -1))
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


def _flow(log: Log) -> Series | None:
    if (amps := _net(log, "amps", "A")) is not None:
        return log.of(amps, "A")
    if (watts := _net(log, "power", "W")) is None:
        return None
    volts = log.column("volts")
    return log.of(watts / volts.values, "A") if volts else log.of(watts, "W")


def _net(log: Log, kind: str, unit: str) -> Floats | None:
    found = {column.role: column.values for column in log.columns if column.unit == unit}
    if f"charge_{kind}" in found and f"discharge_{kind}" in found:
        return found[f"charge_{kind}"] - np.abs(found[f"discharge_{kind}"])
    return found.get("amps" if kind == "amps" else "battery_power")
