"""One row of Template 5 against the guide's limits (6.3.4 to 6.3.7) and against the rows before it."""

from collections.abc import Iterator, Sequence

from evaluation.averages import Averages
from evaluation.findings import Finding, Kind, Severity
from evaluation.slow_causes import MUCH_LOST
from evaluation.trends import mean
from records.site import Site

# The guide's
LOWEST_YIELD, HIGHEST_YIELD = 1.0, 7.0  # kWh/kWp a day
GOOD_FUEL = 0.4  # litres a kWh
# Ours
FEWEST_DAYS = 7  # a figure that rests on fewer is shown, but not judged
ENOUGH_COVERAGE = 50  # percent of days
SERIOUS_FUEL = 0.8  # the guide's "approaching 1"
IMPOSSIBLE_FUEL = 0.2  # better than any small generator
LEAST_GENERATED_KWH, LEAST_LITRES = 10, 3  # under these, the error of a tank dip swamps the figure
LOSSES_CLIMB = 8.0  # percentage points over the three rows before: the guide's "increasing fast"
SHARE_MARGIN = 5.0  # percentage points
SYSTEM_FUEL_RISE, SYSTEM_FUEL_FLOOR = 1.25, 0.03


def judged(row: Averages, name: str) -> float | None:
    """The figure, if enough days stand behind it."""
    return float(row.values[name]) if row.days.get(name, 0) >= FEWEST_DAYS else None


def _lately(earlier: Sequence[Averages], name: str) -> float | None:
    values = [value for row in earlier[-3:] if (value := judged(row, name)) is not None]
    return mean(values) if values else None


def limit_findings(site: Site, row: Averages, earlier: Sequence[Averages]) -> Iterator[Finding]:
    yield from _share(site, row)
    yield from _pv_yield(row)
    yield from _losses(row, earlier)
    yield from _fuel(row, earlier)


def _share(site: Site, row: Averages) -> Iterator[Finding]:
    share = judged(row, "pv_share")
    if share is None or site.design_pv_share is None or not site.has_generator:
        return
    figures = {"share": share, "design": float(site.design_pv_share)}
    if share < figures["design"] - SHARE_MARGIN:
        yield Finding(Kind.SHARE_BELOW_DESIGN, Severity.NOTE, figures, "6.3.4")
    else:
        yield Finding(Kind.SHARE_MEETS_DESIGN, Severity.OK, figures, "6.3.4")


def _pv_yield(row: Averages) -> Iterator[Finding]:
    value = judged(row, "pv_yield")
    if value is None:
        return
    if value < LOWEST_YIELD:
        yield Finding(Kind.YIELD_LOW, Severity.WARNING, {"now": value}, "6.3.5")
    elif value > HIGHEST_YIELD:
        yield Finding(Kind.YIELD_HIGH, Severity.NOTE, {"now": value}, "6.3.5")
    else:
        yield Finding(Kind.YIELD_NORMAL, Severity.OK, {"now": value}, "6.3.5")


def _losses(row: Averages, earlier: Sequence[Averages]) -> Iterator[Finding]:
    losses, before = judged(row, "losses"), _lately(earlier, "losses")
    if losses is None:
        return
    figures = {"losses": losses, "limit": MUCH_LOST}
    climbing = before is not None and before >= 0 and losses - before >= LOSSES_CLIMB
    if before is not None and climbing:
        climb = {"losses": losses, "losses_before": before}
        yield Finding(Kind.LOSSES_CLIMBING, Severity.WARNING, climb, "6.3.6", electrician=True)
    if losses > MUCH_LOST:
        yield Finding(Kind.LOSSES_HIGH, Severity.WARNING, figures, "6.3.6", electrician=True)
    elif losses < 0:
        balance = {name: float(row.values[name]) for name in ("generated", "load")}
        yield Finding(Kind.METERS_DISAGREE, Severity.NOTE, balance, "6.3.6")
    elif not climbing:
        yield Finding(Kind.LOSSES_NORMAL, Severity.OK, figures, "6.3.6")


def _fuel(row: Averages, earlier: Sequence[Averages]) -> Iterator[Finding]:
    per_kwh = judged(row, "generator_fuel")
    generated, litres = row.values.get("gen", 0) * row.days.get("gen", 0), row.values.get("fuel", 0)
    if generated < LEAST_GENERATED_KWH and litres < LEAST_GENERATED_KWH:
        per_kwh = None
    burnt_for_nothing = row.values.get("gen") == 0 and litres >= LEAST_LITRES and row.fuel_method != "fills"
    if row.fuel_log_impossible or burnt_for_nothing or (per_kwh is not None and per_kwh < IMPOSSIBLE_FUEL):
        yield Finding(Kind.FUEL_LOG_DOUBTFUL, Severity.NOTE, {}, "6.3.7")
    elif per_kwh is not None and round(per_kwh, 2) <= GOOD_FUEL:
        yield Finding(Kind.FUEL_NORMAL, Severity.OK, {"per_kwh": per_kwh}, "6.3.7")
    elif per_kwh is not None and per_kwh < SERIOUS_FUEL:
        yield Finding(Kind.FUEL_HIGH, Severity.NOTE, {"per_kwh": per_kwh}, "6.3.7")
    elif per_kwh is not None:
        # Without tank levels, one large fill at the month's end would look the same.
        severity = Severity.NOTE if row.fuel_method == "fills" else Severity.WARNING
        yield Finding(Kind.FUEL_VERY_HIGH, severity, {"per_kwh": per_kwh}, "6.3.7")
    now, before = judged(row, "system_fuel"), _lately(earlier, "system_fuel")
    if now and before is not None and now > max(before * SYSTEM_FUEL_RISE, before + SYSTEM_FUEL_FLOOR):
        figures = {"per_kwh": now, "per_kwh_before": before}
        yield Finding(Kind.SYSTEM_FUEL_RISING, Severity.NOTE, figures, "6.3.7")
