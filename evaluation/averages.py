"""The rows of Template 5: a month's averages, and the year's (guide 6.1)."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from decimal import Decimal

from evaluation.daily import LOADS, SOURCES, json_number, pv_share, rises, total
from evaluation.fuel import fuel_used
from evaluation.zones import Zone, zone_of
from records.month import Month
from records.reading import Reading
from records.site import Site

ENERGY_COLUMNS = ("pv", "gen", "generated", "ac", "dc", "load")
FUEL_COLUMNS = ("fuel", "system_fuel", "generator_fuel")
COLUMNS = ("volts", "soc", *ENERGY_COLUMNS, "pv_share", "pv_yield", "losses", *FUEL_COLUMNS)


@dataclass(slots=True)
class Averages:
    """Figures by the names in `COLUMNS`; what is not known is absent.

    Energy is in kWh a day, shares and losses in percent, yield in kWh/kWp a day, fuel in litres a month
    and litres a kWh.
    """

    length: int  # days in the period
    values: dict[str, Decimal] = field(default_factory=dict)
    days: dict[str, int] = field(default_factory=dict)  # those that each figure rests on
    fuel_method: str | None = None
    fuel_log_impossible: bool = False

    def put(self, name: str, value: Decimal | None, days: int) -> None:
        if value is not None:
            self.values[name], self.days[name] = value, min(days, self.length)

    def derive(self, name: str, value: Decimal | None, *sources: str) -> None:
        self.put(name, value, min((self.days[each] for each in sources if each in self.days), default=0))

    def coverage(self, name: str) -> float | None:
        """Percent of the period's days."""
        return self.days[name] * 100 / self.length if name in self.days else None

    def as_json(self) -> dict[str, object]:
        return {
            **{name: json_number(self.values.get(name)) for name in COLUMNS},
            "fuel_method": self.fuel_method,
            "coverage": {name: json_number(self.coverage(name)) for name in COLUMNS},
        }


def monthly_averages(
    site: Site, readings: Sequence[Reading], months: Iterable[Month]
) -> dict[Month, Averages]:
    """A meter's average is its rise over the days that the rise spans, so skipped days do not skew it."""
    rows = {month: Averages(month.length) for month in months}
    by_month: dict[Month, list[Reading]] = defaultdict(list)
    for reading in readings:
        by_month[Month.of(reading.day)].append(reading)
    for meter in site.meters:
        moves: dict[Month, list[tuple[Decimal, int, int]]] = defaultdict(list)
        for day, days, moved in rises(site, readings, meter):
            moves[Month.of(day)].append((moved, days, min(days, day.day)))
        for month in moves.keys() & rows.keys():
            energy, spanned, inside = zip(*moves[month], strict=True)
            rows[month].put(meter, sum(energy, Decimal(0)) / sum(spanned), sum(inside))
    for month, row in rows.items():
        _add_battery(site, row, by_month[month])
        _add_totals(site, row)
        _add_fuel(site, row, [each for step in (-1, 0, 1) for each in by_month[month.plus(step)]], month)
    return rows


def _add_battery(site: Site, row: Averages, readings: Sequence[Reading]) -> None:
    levels = [each.values[site.gauge] for each in readings if site.gauge in each.values]
    usable = [level for level in levels if zone_of(site, level) is not Zone.ABOVE]
    if usable:
        row.put(site.gauge, sum(usable, Decimal(0)) / len(usable), len(usable))


def _add_totals(site: Site, row: Averages) -> None:
    pv, gen, ac, dc = map(row.values.get, SOURCES + LOADS)
    generated, load = total(site, SOURCES, pv, gen), total(site, LOADS, ac, dc)
    row.derive("generated", generated, *SOURCES)
    row.derive("load", load, *LOADS)
    row.derive("pv_share", pv_share(site, pv, generated), "generated")
    if pv is not None and site.kwp:
        row.derive("pv_yield", pv / site.kwp, "pv")
    all_metered = "gen" in site.meters or not site.unmetered_generator
    if generated and load is not None and all_metered:
        row.derive("losses", (generated - load) * 100 / generated, "generated", "load")


def _add_fuel(site: Site, row: Averages, readings: Sequence[Reading], month: Month) -> None:
    fuel = fuel_used(site, readings, month)
    if fuel is None:
        return
    if fuel.litres < 0:
        row.fuel_log_impossible = True
        return
    row.fuel_method = fuel.method
    row.put("fuel", fuel.litres, fuel.days)
    for name, energy in (("system_fuel", "load"), ("generator_fuel", "gen")):
        if daily := row.values.get(energy):
            row.derive(name, fuel.litres / (daily * fuel.days), "fuel", energy)


def yearly_averages(months: Sequence[Averages]) -> Averages:
    """Each column's plain mean over the months that have it, as the guide has it: fuel is a month's too."""
    year = Averages(sum(month.length for month in months))
    for name in COLUMNS:
        known = [month for month in months if name in month.values]
        if known:
            average = sum((month.values[name] for month in known), Decimal(0)) / len(known)
            year.put(name, average, sum(month.days[name] for month in known))
    methods = {month.fuel_method for month in months}
    year.fuel_method = next((method for method in ("fills", "tank", "meter") if method in methods), None)
    return year
