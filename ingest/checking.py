"""Whether a number can be what the site's meter showed. Every channel asks here."""

import datetime as dt
from decimal import Decimal
from typing import NamedTuple

from evaluation.daily import rise
from ingest import rise_limits
from ingest.history import History, Neighbour
from records.doubt import Doubt
from records.fields import COUNTERS, METERS, base_field
from records.site import Site

# Of the nominal voltage: 9.0 to 16.2 V on a 12 V bank. Wide, because a real emergency must pass at once.
BATTERY_RANGE = (Decimal("0.75"), Decimal("1.35"))
ORDINARY_LITRES = {"fuel_fill": 200, "tank": 1000}
LITRES_PER_KWP = 50
LARGEST_NUMBER = Decimal(10) ** 9


class Objection(NamedTuple):
    doubt: Doubt
    evidence: dict[str, str]


def check(site: Site, history: History, day: dt.date, field: str, value: Decimal) -> Objection | None:
    name = base_field(field)
    if not 0 <= value < LARGEST_NUMBER:
        return Objection(Doubt.IMPOSSIBLE, {})
    if name in METERS and name not in site.meters:
        return Objection(Doubt.NO_SUCH_METER, {})
    if name == "volts":
        return _check_volts(site, value)
    if name == "soc":
        return _check_charge(value)
    if name in COUNTERS:
        return _check_counter(site, history, day, field, value)
    return _check_litres(site, history, field, value)


def is_vouched_for(history: History, day: dt.date, field: str) -> bool:
    """Whether passing `check` says much: true of a voltage, and of a counter with an earlier value."""
    return field == "volts" or (field in COUNTERS and history.before(day, field) is not None)


def fits_battery(site: Site, volts: Decimal) -> bool:
    return site.volts * BATTERY_RANGE[0] <= volts <= site.volts * BATTERY_RANGE[1]


def _check_volts(site: Site, value: Decimal) -> Objection | None:
    if fits_battery(site, value):
        return None
    for shift in (-1, -2, 1):
        if fits_battery(site, value.scaleb(shift)):
            return Objection(Doubt.MISSING_POINT, {"suggestion": f"{value.scaleb(shift):f}"})
    return Objection(Doubt.UNLIKELY if value < site.volts * Decimal("1.5") else Doubt.IMPOSSIBLE, {})


def _check_charge(value: Decimal) -> Objection | None:
    if 0 < value < 1:
        return Objection(Doubt.MISSING_POINT, {"suggestion": f"{value.scaleb(2):f}"})
    return Objection(Doubt.IMPOSSIBLE, {}) if value > 100 else None


def _check_litres(site: Site, history: History, field: str, value: Decimal) -> Objection | None:
    if value <= max(ORDINARY_LITRES[field], (site.kwp or 0) * LITRES_PER_KWP):
        return None
    is_known = any(value <= 2 * reading.values.get(field, 0) for reading in reversed(history.readings))
    return None if is_known else Objection(Doubt.UNLIKELY, {})


def _check_counter(
    site: Site, history: History, day: dt.date, field: str, value: Decimal
) -> Objection | None:
    counter = base_field(field)
    is_new = counter != field
    this = Neighbour(day, value)
    earlier = None if is_new else history.before(day, counter)
    if earlier and (doubt := _check_step(site, history, counter, earlier, this)):
        return Objection(doubt, _evidence(earlier))
    if earlier is None and counter in METERS and value >= site.rollover:
        return Objection(Doubt.TOO_LONG, {})
    today = history.on(day)
    replaced_today = not is_new and today is not None and counter in today.new_meters
    later = None if replaced_today else history.after(day, counter)
    if later and _check_step(site, history, counter, this, later):
        return Objection(Doubt.AHEAD, _evidence(later))
    return None


def _check_step(
    site: Site, history: History, counter: str, earlier: Neighbour, later: Neighbour
) -> Doubt | None:
    risen = rise(site, earlier.value, later.value)
    if risen is None:
        return Doubt.BACKWARDS
    if rise_limits.fits(site, history.recent(later.day), counter, risen, (later.day - earlier.day).days):
        return None
    return Doubt.JUMP if later.value > earlier.value else Doubt.BACKWARDS


def _evidence(neighbour: Neighbour) -> dict[str, str]:
    return {"other": f"{neighbour.value:f}", "other_day": neighbour.day.isoformat()}
