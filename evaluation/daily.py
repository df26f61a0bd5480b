"""Daily figures from meters that only count up (guide 4.3). Energy is in kWh a day."""

import datetime as dt
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal

from records.reading import Reading
from records.site import Site

FIGURES = ("pv", "gen", "generated", "ac", "dc", "load", "pv_share")
SOURCES = ("pv", "gen")
LOADS = ("ac", "dc")


@dataclass(slots=True)
class Daily:
    """The energy of the time before `day`'s reading. None is not known, or not metered."""

    day: dt.date
    pv: Decimal | None = None
    gen: Decimal | None = None
    generated: Decimal | None = None
    ac: Decimal | None = None
    dc: Decimal | None = None
    load: Decimal | None = None
    pv_share: Decimal | None = None  # percent

    def as_json(self) -> dict[str, float | None]:
        return {name: json_number(getattr(self, name)) for name in FIGURES}


def json_number(value: Decimal | float | None) -> float | None:
    return None if value is None else round(float(value), 4)


def rise(site: Site, earlier: Decimal, later: Decimal) -> Decimal | None:
    """How far a counter moved. A step back is None, unless it passed its top and began again."""
    if later >= earlier:
        return later - earlier
    top = site.rollover
    over_the_top = top - earlier + later
    near = max(top / 100, min(top / 10, Decimal(500)))
    return over_the_top if earlier < top and over_the_top <= near else None


def rises(site: Site, readings: Sequence[Reading], counter: str) -> Iterator[tuple[dt.date, int, Decimal]]:
    """Each known rise of one counter: the day on which it was read, the days it spans, and its size."""
    last_day, last = dt.date.min, None
    for reading in readings:
        value = reading.values.get(counter)
        if value is not None and last is not None:
            moved = value - last if value >= last else rise(site, last, value)
            if moved is not None:
                yield reading.day, (reading.day - last_day).days, moved
        if reading.new_meters:
            value = reading.carried(counter)
        if value is not None:
            last_day, last = reading.day, value


def per_day(site: Site, readings: Sequence[Reading], counter: str) -> dict[dt.date, Decimal]:
    """A rise is shared among the days it spans, and stands on the last of them."""
    return {day: moved if days == 1 else moved / days for day, days, moved in rises(site, readings, counter)}


def total(
    site: Site, meters: tuple[str, str], first: Decimal | None, second: Decimal | None
) -> Decimal | None:
    """A meter that the site lacks counts as nothing; one that it has but did not read hides the total."""
    if meters[0] not in site.meters:
        return second
    if meters[1] not in site.meters:
        return first
    return None if first is None or second is None else first + second


def pv_share(site: Site, pv: Decimal | None, generated: Decimal | None) -> Decimal | None:
    """Percent. Nobody can tell it where a generator runs without a meter."""
    if pv is None or not generated or (site.unmetered_generator and "gen" not in site.meters):
        return None
    return pv * 100 / generated


def daily_figures(site: Site, readings: Sequence[Reading]) -> list[Daily]:
    """One `Daily` for each reading, in the same order."""
    pvs, gens, acs, dcs = (
        per_day(site, readings, meter) if meter in site.meters else {} for meter in SOURCES + LOADS
    )
    figures = []
    for reading in readings:
        day = reading.day
        pv, gen, ac, dc = pvs.get(day), gens.get(day), acs.get(day), dcs.get(day)
        generated, load = total(site, SOURCES, pv, gen), total(site, LOADS, ac, dc)
        figures.append(Daily(day, pv, gen, generated, ac, dc, load, pv_share(site, pv, generated)))
    return figures
