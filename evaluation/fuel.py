"""A month's fuel in litres, from a fuel meter or from fills and tank levels (guide 6.1)."""

import datetime as dt
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal

from evaluation.daily import rises
from records.month import Month
from records.reading import Reading
from records.site import Site

NEAR_DAYS = 3  # a level or meter read this close to the first of a month stands for it


@dataclass(frozen=True, slots=True)
class Fuel:
    litres: Decimal  # under 0 if the tank rose by more than was put in
    days: int  # between the two readings
    method: str  # "meter", "tank", or "fills" where nobody dips the tank


def fuel_used(site: Site, readings: Sequence[Reading], month: Month) -> Fuel | None:
    return _metered(site, readings, month) or _logged(readings, month)


def _ends(readings: Sequence[Reading], month: Month, field: str) -> tuple[Reading, Reading] | None:
    def nearest(first: dt.date) -> Reading | None:
        near = [
            reading
            for reading in readings
            if abs((reading.day - first).days) <= NEAR_DAYS and reading.carried(field) is not None
        ]
        return min(near, key=lambda reading: abs(reading.day - first), default=None)

    start, end = nearest(month.first), nearest(month.plus(1).first)
    return (start, end) if start and end else None


def _metered(site: Site, readings: Sequence[Reading], month: Month) -> Fuel | None:
    if not (ends := _ends(readings, month, "fuel_meter")):
        return None
    start, end = (reading.day for reading in ends)
    known = list(rises(site, [each for each in readings if start <= each.day <= end], "fuel_meter"))
    days = sum(span for _, span, _ in known)
    if days != (end - start).days:
        return None  # the meter was replaced unread, or stepped back
    return Fuel(sum((litres for _, _, litres in known), Decimal(0)), days, "meter")


def _logged(readings: Sequence[Reading], month: Month) -> Fuel | None:
    def fills(first: dt.date, until: dt.date) -> Decimal:
        days = (each for each in readings if first <= each.day < until)
        return sum((each.values.get("fuel_fill", Decimal(0)) for each in days), Decimal(0))

    # A fill on the day of a dip is taken to come after it, so it belongs to the month that begins.
    if ends := _ends(readings, month, "tank"):
        start, end = ends
        litres = fills(start.day, end.day) + start.values["tank"] - end.values["tank"]
        return Fuel(litres, (end.day - start.day).days, "tank")
    around = (
        each for each in readings if month.plus(-1).first <= each.day <= month.plus(1).day(NEAR_DAYS + 1)
    )
    if any("tank" in each.values for each in around):
        return None
    litres = fills(month.first, month.plus(1).first)
    return Fuel(litres, month.length, "fills") if litres else None
