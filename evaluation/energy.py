"""The load and generation graph up to today, and the faults that it shows whatever the battery does."""

import datetime as dt
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from statistics import median

from evaluation.daily import Daily, per_day
from evaluation.findings import Finding, Kind, Severity
from evaluation.trends import Points
from records.reading import Reading
from records.site import Site

NO_PV_SHARE = 0.02  # of the usual day's energy: the guide's "very close to 0"
NO_PV_DAYS = 3  # the guide's "a few days", after which an electrician is called
RAN_HOURS, RAN_LITRES = 0.3, 0.5  # the generator has surely run


@dataclass
class Energy:
    """Series of (day, kWh), where today is day 0."""

    site: Site
    readings: Sequence[Reading]
    dailies: Sequence[Daily]
    day: dt.date

    def _series(self, name: str) -> Points:
        today = self.day.toordinal()
        return [
            (daily.day.toordinal() - today, float(value))
            for daily in self.dailies
            if (value := getattr(daily, name)) is not None
        ]

    @cached_property
    def pv(self) -> Points:
        return self._series("pv")

    @cached_property
    def gen(self) -> Points:
        return self._series("gen")

    @cached_property
    def generated(self) -> Points:
        return self._series("generated")

    @cached_property
    def load(self) -> Points:
        return self._series("load")

    @cached_property
    def weather(self) -> dict[int, str]:
        return {(each.day - self.day).days: each.weather for each in self.readings if each.weather}


def no_pv(energy: Energy) -> Finding | None:
    """A day without PV energy is always reported (2.4)."""
    if not energy.pv or energy.pv[-1][0] != 0:
        return None
    usual = median([value for _, value in energy.pv if value] or [0.0])
    days = 0
    for _, value in reversed(energy.pv):
        if value > usual * NO_PV_SHARE:
            break
        days += 1
    if not days:
        return None
    # A meter that shows only whole units stands still on a small system's dull day.
    coarse = days == 1 and 0 < usual < 2 and all(value.is_integer() for _, value in energy.pv)
    figures = {"now": energy.pv[-1][1], "before": usual, "days": days}
    severity = Severity.NOTE if coarse else Severity.WARNING
    return Finding(Kind.NO_PV, severity, figures, "2.4", electrician=days >= NO_PV_DAYS)


def generator_not_delivering(energy: Energy) -> Finding | None:
    """The hour meter or the fuel meter moved while the generator's energy meter stood still (5.2, 1b)."""
    if not energy.gen or energy.gen[-1] != (0, 0):
        return None
    for counter, least in (("gen_hours", RAN_HOURS), ("fuel_meter", RAN_LITRES)):
        if counter not in energy.readings[-1].values:
            continue
        earlier = [each.day for each in energy.readings[:-1] if each.carried(counter) is not None]
        if not earlier:
            continue
        days = (energy.day - earlier[-1]).days
        moved = float(per_day(energy.site, energy.readings, counter).get(energy.day, 0)) * days
        watched = energy.gen[0][0] <= 1 - days
        if moved >= least and watched and not any(value for day, value in energy.gen if day > -days):
            return Finding(Kind.GENERATOR_NOT_DELIVERING, Severity.WARNING, {counter: moved}, "5.2")
    return None
