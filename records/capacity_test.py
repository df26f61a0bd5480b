"""A battery capacity test as it was measured."""

import dataclasses
import datetime as dt
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Final

from records.equipment import RATINGS, check_bank_volts
from records.rating import N_, Rating
from records.site import Site
from records.site_settings import BadSetting

LONGEST_DISCHARGE: Final = dt.timedelta(days=10)
SHORTEST_DISCHARGE: Final = dt.timedelta(minutes=5)
LONGEST_RECOVERY: Final = dt.timedelta(days=30)
_MOST_BANKS: Final = 2  # no bank gives this many times its rating: it is a slip of the pen
_TOP: Final = 10_000_000

STAGES: Final = {
    "started_at": (
        RATINGS["charge_volts"],
        Rating("celsius", N_("Battery temperature"), "°C", -20, 70),
        Rating("ac_start", N_("AC meter at the start"), "kWh", 0, _TOP),
        Rating("dc_start", N_("DC meter at the start"), "kWh", 0, _TOP),
        Rating("load_amps", N_("Load current at the battery"), "A", 0.05, 5000, "Where there is no meter."),
    ),
    "ended_at": (
        Rating("ac_end", N_("AC meter at the cut-off"), "kWh", 0, _TOP),
        Rating("dc_end", N_("DC meter at the cut-off"), "kWh", 0, _TOP),
        Rating("cutoff_volts", N_("Cut-off voltage"), "V", 8, 60),
        Rating("drawn_ah", N_("Usable capacity"), "Ah", 0.1, 200_000, "If a battery monitor counted it."),
    ),
    "recovered_at": (
        Rating("recharged_ah", N_("Charge put back"), "Ah", 0.1, 400_000, "If a monitor counted it."),
        Rating("recovery_sun_hours", N_("Sun hours to recover"), "h", 0.1, 300, "If they were measured."),
    ),
}
MEASURES: Final = {measure.name: measure for stage in STAGES.values() for measure in stage}


@dataclass(frozen=True, slots=True)
class CapacityTest:
    started_at: dt.datetime
    ended_at: dt.datetime | None = None  # the cut-off
    recovered_at: dt.datetime | None = None  # back at the charge voltage
    values: Mapping[str, float] = field(default_factory=dict, hash=False)  # by the names in MEASURES
    id: int = 0

    @property
    def hours(self) -> float:
        return ((self.ended_at or self.started_at) - self.started_at).total_seconds() / 3600

    def metered_kwh(self, meter: str) -> float:
        start, end = (self.values.get(f"{meter}_{side}") for side in ("start", "end"))
        return 0 if start is None or end is None else end - start

    def next_stage(self, now: dt.datetime) -> str | None:
        """The time that the test still waits for."""
        if self.ended_at is None:
            return "ended_at"
        return "recovered_at" if not self.recovered_at and now - self.ended_at <= LONGEST_RECOVERY else None


def with_measures(site: Site, test: CapacityTest, texts: Mapping[str, str]) -> CapacityTest:
    """Empty texts change nothing."""
    given = {name: float(read) for name, text in texts.items() if (read := MEASURES[name].read(text))}
    for name in given.keys() & {"charge_volts", "cutoff_volts"}:
        check_bank_volts(site, name, given[name])
    return dataclasses.replace(test, values={**test.values, **given})


def check_test(site: Site, test: CapacityTest, now: dt.datetime) -> None:
    for name in STAGES:
        if (moment := getattr(test, name)) and moment > now + dt.timedelta(minutes=5):
            raise BadSetting(name, "this time has not come yet.")
    if test.recovered_at and not (test.ended_at and test.ended_at < test.recovered_at):
        raise BadSetting("recovered_at", "the recovery comes after the cut-off.")
    if test.ended_at is None:
        return
    if not SHORTEST_DISCHARGE <= test.ended_at - test.started_at <= LONGEST_DISCHARGE:
        raise BadSetting("ended_at", "the cut-off comes between 5 minutes and 10 days after the start.")
    check_meters(site, test)
    has_kwh = test.metered_kwh("ac") + test.metered_kwh("dc") > 0
    if not (has_kwh or test.values.keys() & {"drawn_ah", "load_amps"}):
        raise BadSetting("drawn_ah", "give a load meter that moved, the load current, or the Ah drawn.")


def check_meters(site: Site, test: CapacityTest) -> None:
    for meter in ("ac", "dc"):
        if (f"{meter}_start" in test.values) != (f"{meter}_end" in test.values):
            raise BadSetting(f"{meter}_end", "a meter is needed both at the start and at the cut-off.")
        check_rise(site, meter, test.metered_kwh(meter))


def check_rise(site: Site, meter: str, kwh: float) -> None:
    if kwh < 0:
        raise BadSetting(f"{meter}_end", "it is less than at the start.")
    if kwh * 1000 / site.volts > _MOST_BANKS * float(site.equipment.get("bank_ah", "inf")):
        raise BadSetting(f"{meter}_end", f"{kwh:g} kWh is more than twice what the bank holds.")
