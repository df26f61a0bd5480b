"""What the meters say of a run of days, as the electrician's formulas need it."""

import datetime as dt
from collections.abc import Sequence
from dataclasses import dataclass, field
from decimal import Decimal

from evaluation.daily import LOADS, rises
from evaluation.electrician.charge import depth_of_discharge
from records.generator_service import Service
from records.reading import Reading
from records.site import Site

RECENT_DAYS = 30
FEWEST_DAYS = 7  # the hybrid guideline wants a week of load data


@dataclass(frozen=True, slots=True)
class Usage:
    first: dt.date
    last: dt.date
    daily: dict[str, float] = field(default_factory=dict)  # mean rise a day, by counter, and "load"
    levels: dict[dt.date, Decimal] = field(default_factory=dict)
    discharges: dict[dt.date, float] = field(default_factory=dict)  # percent, each morning
    running_kw: float | None = None  # the generator's mean output while it ran


def usage_between(site: Site, readings: Sequence[Reading], first: dt.date, last: dt.date) -> Usage:
    daily = {}
    for counter in (*site.meters, "gen_hours"):
        moves = [(days, moved) for day, days, moved in rises(site, readings, counter) if first <= day <= last]
        if (spanned := sum(days for days, _ in moves)) >= FEWEST_DAYS:
            daily[counter] = float(sum(moved for _, moved in moves)) / spanned
    loads = [meter for meter in LOADS if meter in site.meters]
    if loads and all(meter in daily for meter in loads):
        daily["load"] = sum(daily[meter] for meter in loads)
    levels = {
        r.day: r.values[site.gauge] for r in readings if first <= r.day <= last and site.gauge in r.values
    }
    depths = {day: depth_of_discharge(site, level) for day, level in levels.items()}
    known = {day: depth for day, depth in depths.items() if depth is not None}
    return Usage(first, last, daily, levels, known, _running_kw(site, readings, first, last))


def _running_kw(site: Site, readings: Sequence[Reading], first: dt.date, last: dt.date) -> float | None:
    """Only spans that both meters cover count, since the hour meter is often read less often."""
    both = [each for each in readings if each.new_meters or {"gen", "gen_hours"} <= each.values.keys()]
    energy, hours = (
        {(day, days): moved for day, days, moved in rises(site, both, counter) if first <= day <= last}
        for counter in ("gen", "gen_hours")
    )
    spans = energy.keys() & hours.keys()
    ran = sum(hours[span] for span in spans)
    return float(sum(energy[span] for span in spans)) / float(ran) if ran >= 1 else None


def hours_since(site: Site, readings: Sequence[Reading], service: Service, last: dt.date) -> float | None:
    """Across a replaced hour meter too. None if it was not read since, or stands below the service's."""
    start = Reading(service.day, {"gen_hours": Decimal(str(service.hour_meter))})
    later = [each for each in readings if service.day < each.day <= last]
    read = [each for each in later if "gen_hours" in each.values]
    if not read:
        return 0 if (last - service.day).days < FEWEST_DAYS else None
    moves = list(rises(site, [start, *later], "gen_hours"))
    if not any(day == read[0].day for day, _, _ in moves) and not any(each.new_meters for each in later):
        return None
    return float(sum(moved for _, _, moved in moves))
