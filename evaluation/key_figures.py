"""A year's three key figures (IEA-PVPS T18-02:2022, 6.3), from its sums and not from its months' means."""

import datetime as dt
from collections.abc import Mapping, Sequence
from decimal import Decimal
from typing import NamedTuple

from evaluation.averages import Averages
from evaluation.daily import LOADS, SOURCES, json_number, rises
from records.reading import Reading
from records.site import Site

_ByDay = Mapping[dt.date, Decimal]


class KeyFigures(NamedTuple):
    gfc: Decimal | None  # litres for each kWh from the generator; 0 where there is no generator
    rec: Decimal | None  # percent of all generation that is renewable
    hsep: Decimal | None  # percent of all generation that reaches the loads

    def as_json(self) -> dict[str, float | None]:
        return {name: json_number(value) for name, value in self._asdict().items()}


def key_figures(site: Site, readings: Sequence[Reading], year: int, months: Sequence[Averages]) -> KeyFigures:
    """Each ratio counts only the days that all of its meters cover, so an unread meter does not skew it."""
    if site.unmetered_generator and "gen" not in site.meters:
        return KeyFigures(None, None, None)
    used = {counter: _by_day(site, readings, counter, year) for counter in (*site.meters, "fuel_meter")}
    sources, loads = ([used[name] for name in names if name in used] for names in (SOURCES, LOADS))
    rec = hsep = gfc = None
    if "pv" in used:
        rec, hsep = _ratio([used["pv"]], sources, 100), _ratio(loads, sources, 100)
    if "gen" in used:
        gfc = _ratio([used["fuel_meter"]], [used["gen"]]) or _logged_fuel_rate(months, used["gen"])
    elif rec is not None and not any("fuel" in month.values for month in months):
        gfc = Decimal(0)
    return KeyFigures(gfc, rec, hsep)


def _by_day(site: Site, readings: Sequence[Reading], counter: str, year: int) -> _ByDay:
    shares = (
        (last - dt.timedelta(back), moved / days)
        for last, days, moved in rises(site, readings, counter)
        if last.year >= year
        for back in range(days)
    )
    return {day: share for day, share in shares if day.year == year}


def _ratio(above: Sequence[_ByDay], below: Sequence[_ByDay], scale: int = 1) -> Decimal | None:
    days = set(below[0]).intersection(*above, *below)
    top, bottom = (sum((each[day] for each in side for day in days), Decimal(0)) for side in (above, below))
    return top * scale / bottom if above and bottom else None


def _logged_fuel_rate(months: Sequence[Averages], generated: _ByDay) -> Decimal | None:
    both = [month for month in months if {"fuel", "gen"} <= month.values.keys()]
    if all(month.fuel_method == "fills" for month in both):
        # A fill is burnt in later months too, so all the year's fills stand against all its energy.
        both, energy = [month for month in months if "fuel" in month.values], sum(generated.values())
    else:
        energy = sum(month.values["gen"] * month.days["fuel"] for month in both)
    return sum((month.values["fuel"] for month in both), Decimal(0)) / energy if both and energy else None
