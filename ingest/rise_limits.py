"""How far a counter can rise in a day before we ask. These limits are ours; docs/records.md lists them."""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from statistics import median

from evaluation.daily import per_day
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
    beyond_slack = risen - WHOLE_NUMBER_SLACK
    return beyond_slack <= 0 or any(beyond_slack <= limit * days for limit in _limits(site, recent, counter))


def _limits(site: Site, recent: Sequence[Reading], counter: str) -> Iterator[Decimal]:
    """The largest of these holds. The cheap ones come first, since most values pass on them."""
    if fixed := FIXED.get(counter) or site.max_daily_kwh:
        yield fixed
        return
    by_size = site.kwp * PER_KWP[counter] if site.kwp else None
    sun_sets_limit = counter == "pv" and by_size is not None
    if by_size and sun_sets_limit:
        yield by_size
    rises = _daily_rises(site, recent, counter)
    if len(rises) < ENOUGH_RISES:
        yield max([by_size or UNKNOWN_SITE_KWH, *(2 * value for value in rises)])
        return
    high = sorted(rises)[-2]  # not the highest: one confirmed leap should not open the gate for weeks
    if sun_sets_limit:
        yield high * Decimal("1.2")
        return
    yield TIMES_OWN_HIGH * high
    usual = max(median(_daily_rises(site, recent, meter) or [Decimal(0)]) for meter in site.meters)
    yield TIMES_SITE_USUAL[counter] * usual
    if high == 0 and (counter == "gen" or usual == 0):
        yield by_size or UNKNOWN_SITE_KWH  # it has stood still, so the history tells nothing


def _daily_rises(site: Site, recent: Sequence[Reading], counter: str) -> list[Decimal]:
    return list(per_day(site, recent, counter).values())
