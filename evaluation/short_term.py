"""One day's evaluation (guide 5). It runs for every message, so it is plain Python over seven weeks."""

import datetime as dt
from collections.abc import Sequence
from dataclasses import dataclass
from statistics import median_low

from evaluation.battery import battery_scenarios, read_battery
from evaluation.daily import Daily, daily_figures
from evaluation.energy import Energy
from evaluation.findings import Finding, Kind, Severity, most_urgent_first, worst
from evaluation.load_generation import load_generation_scenarios
from evaluation.trends import mean
from evaluation.zones import Zone
from records.reading import Reading
from records.site import Site

__all__ = ["HISTORY_DAYS", "DayEvaluation", "Severity", "evaluate_day"]

HISTORY_DAYS = 49
ON_TIME_MINUTES = 30  # the guide's (4.1)
_DAY_MINUTES = 24 * 60


@dataclass(frozen=True, slots=True)
class DayEvaluation:
    day: dt.date
    daily: Daily
    level: float | None  # volts or percent of charge
    zone: Zone | None
    battery: list[int]
    load_generation: list[str]
    findings: tuple[Finding, ...]  # the most urgent first
    week_generated: float | None = None  # kWh a day over the last seven days
    week_load: float | None = None

    @property
    def severity(self) -> Severity:
        return worst(self.findings)

    @property
    def needs_electrician(self) -> bool:
        return any(finding.electrician for finding in self.findings)

    def find(self, kind: Kind) -> Finding | None:
        return next((finding for finding in self.findings if finding.kind is kind), None)

    def as_json(self) -> dict[str, object]:
        return {
            "daily": self.daily.as_json(),
            "zone": self.zone and self.zone.value,
            "battery": self.battery,
            "load_generation": self.load_generation,
            "severity": self.severity.name.lower(),
            "electrician": self.needs_electrician,
            "findings": [finding.as_json() for finding in self.findings],
        }


def evaluate_day(site: Site, readings: Sequence[Reading], day: dt.date) -> DayEvaluation:
    """Needs the last `HISTORY_DAYS` and each counter's last value before them. Later days are ignored."""
    known = [reading for reading in readings if reading.day <= day]
    recent = [reading for reading in known if (day - reading.day).days < HISTORY_DAYS]
    older = known[: len(known) - len(recent)]
    dailies = daily_figures(site, _last_values(site, older) + recent)
    dailies = dailies[len(dailies) - len(recent) :]

    battery = read_battery(site, recent, day)
    numbers, findings = battery_scenarios(battery)
    energy = Energy(site, recent, dailies, day)
    trouble = worst(findings) if battery.in_trouble else Severity.OK
    scenarios, causes = load_generation_scenarios(battery, energy, trouble)
    read_today = bool(recent) and recent[-1].day == day
    if read_today and (late := _odd_time(site, recent)):
        findings.append(late)
    generated = [value for when, value in energy.generated[-7:] if when > -7]
    load = [value for when, value in energy.load[-7:] if when > -7]
    return DayEvaluation(
        day,
        dailies[-1] if read_today else Daily(day),
        battery.value,
        battery.zone,
        numbers,
        scenarios,
        most_urgent_first(findings + causes),
        mean(generated) if generated else None,
        mean(load) if load else None,
    )


def _last_values(site: Site, older: Sequence[Reading]) -> list[Reading]:
    """The shortest tail that holds each meter's last value."""
    missing = set(site.meters)
    start = len(older)
    while missing and start:
        start -= 1
        missing -= {*older[start].values, *older[start].new_meters}
    return list(older[start:])


def _odd_time(site: Site, recent: Sequence[Reading]) -> Finding | None:
    time = recent[-1].time
    if time is None or site.gauge not in recent[-1].values:
        return None
    usual = site.usual_time
    if usual is None:
        earlier = [reading.time for reading in recent[-15:-1] if reading.time is not None]
        if len(earlier) < 3:
            return None
        usual = median_low(earlier)
    usual_minute = usual.hour * 60 + usual.minute
    apart = (
        time.hour * 60 + time.minute - usual_minute + _DAY_MINUTES // 2
    ) % _DAY_MINUTES - _DAY_MINUTES // 2
    if abs(apart) <= ON_TIME_MINUTES:
        return None
    return Finding(Kind.ODD_TIME, Severity.NOTE, {"minutes": apart, "usual_minute": usual_minute}, "4.1")
