"""Hand-made runs of readings, for the evaluation and what is built on it."""

import datetime as dt
from decimal import Decimal

from records.reading import Reading
from records.site import Site

JUNE = dt.date(2026, 6, 1)


def plain_site(meters="pv,gen,ac,dc", volts=12, **settings):
    return Site("KAP", volts, tuple(filter(None, meters.split(","))), "Africa/Nairobi", "KE", **settings)


def reading(day, **values):
    """`day` is a date as text, or a day of June 2026."""
    day = dt.date.fromisoformat(day) if isinstance(day, str) else JUNE + dt.timedelta(day - 1)
    return Reading(day, {name: Decimal(str(value)) for name, value in values.items()})


def ramp(first, last, days, places=1):
    return [round(first + (last - first) * day / (days - 1), places) for day in range(days)]


def mornings(levels, *, gauge="volts", first=JUNE, weather=None, **daily):
    """A reading a day. Meters are given by what they add each day: one figure, or one for each day."""
    daily = {"pv": 3, "gen": 0, "ac": 2.5, "dc": 0} | daily
    counters = dict.fromkeys(daily, Decimal(100))
    readings = []
    for index, level in enumerate(levels):
        for name, added in daily.items():
            counters[name] += Decimal(str(added[index] if isinstance(added, list) else added))
        sky = weather[index] if isinstance(weather, list) else weather
        values = {gauge: Decimal(str(level)), **counters}
        readings.append(Reading(first + dt.timedelta(index), values, weather=sky))
    return readings


def months(levels, *, first=dt.date(2026, 1, 1), **daily):
    """Whole months of daily readings, from figures given for each month."""
    days = (first + dt.timedelta(index) for index in range(31 * len(levels)))
    places = [(day.year - first.year) * 12 + day.month - first.month for day in days]

    def by_day(figures):
        return (
            [figures[place] for place in places if place < len(levels)]
            if isinstance(figures, list)
            else figures
        )

    return mornings(by_day(levels), first=first, **{name: by_day(each) for name, each in daily.items()})
