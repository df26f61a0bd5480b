"""How far a counter can rise in a day before we ask. These limits are ours; docs/records.md lists them."""

from collections.abc import Sequence
from decimal import Decimal
from statistics import median

from evaluation.daily import rise
from records.fields import METERS
from records.reading import Reading
from records.site import Site

FIXED = {"gen_hours": Decimal(24), "fuel_meter": Decimal(1000)}
ENOUGH_RISES = 3
UNKNOWN_SITE_KWH = Decimal(300)
# kWh a day for each kWp. The sun gives 7 at best (guide 6.3.5); the others hold until a history exists.
PER_KWP = {"pv": 10, "gen": 40, "ac": 25, "dc": 25}
TIMES_OWN_HIGH = 3
# A generator that mostly stands still may one day carry the load and fill the bank.
TIMES_SITE_USUAL = {"pv": 2, "gen": 10, "ac": 2, "dc": 2}
WHOLE_NUMBER_SLACK = Decimal(1)  # people leave out the decimals


def fits(site: Site, recent: Sequence[Reading], counter: str, risen: Decimal, days: int) -> bool:
    return risen <= daily_limit(site, recent, counter) * days + WHOLE_NUMBER_SLACK


def daily_limit(site: Site, recent: Sequence[Reading], counter: str) -> Decimal:
    if counter not in METERS:
        return FIXED[counter]
    if site.max_daily_kwh:
        return site.max_daily_kwh
    by_size = site.kwp * PER_KWP[counter] if site.kwp else None
    rises = _daily_rises(site, recent, counter)
    if len(rises) < ENOUGH_RISES:
        return max([by_size or UNKNOWN_SITE_KWH, *(2 * value for value in rises)])
    high = sorted(rises)[-2]  # not the highest: one confirmed leap should not open the gate for weeks
    if counter == "pv" and by_size:
        return max(by_size, high * Decimal("1.2"))
    usual = max(median(_daily_rises(site, recent, meter) or [Decimal(0)]) for meter in site.meters)
    limit = max(TIMES_OWN_HIGH * high, TIMES_SITE_USUAL[counter] * usual)
    if high == 0 and (counter == "gen" or usual == 0):
        return max(limit, by_size or UNKNOWN_SITE_KWH)  # it has stood still, so the history tells nothing
    return limit


def _daily_rises(site: Site, recent: Sequence[Reading], counter: str) -> list[Decimal]:
    rises = []
    start = None
    for reading in recent:
        value = reading.values.get(counter)
        if start and value is not None and (risen := rise(site, start[1], value)) is not None:
            rises.append(risen / (reading.day - start[0]).days)
        if (carried := reading.carried(counter)) is not None:
            start = (reading.day, carried)
    return rises
