"""The seven battery scenarios (guide 5.1)."""

import datetime as dt
from collections.abc import Sequence
from dataclasses import dataclass, field
from statistics import median

from evaluation.findings import Finding, Kind, Severity
from evaluation.trends import FEWEST_POINTS, Trend, battery_trend
from evaluation.zones import LOW_ZONES, Zone, step_of, zone_of, zones_of
from records.reading import Reading
from records.site import Site

LOW_DAYS = 3  # the guide's: more than two days running is no longer a dip
MOST_BLACK_DIPS, MOST_DIPS = 2, 4  # the guide's, in a month
DIP_WINDOW_DAYS = 30
LONGEST_GAP_DAYS = 3  # low readings further apart than this are not one run
WORN_DAYS = 14  # low for so long that the advice has evidently not helped
ABOVE_DAYS = 3  # mornings running above the scale before an electrician is called
_SECTION = "5.1"


@dataclass(slots=True)
class Battery:
    """The battery graph up to today. Days count from today, which is 0."""

    step: float
    white_line: float
    value: float | None = None
    zone: Zone | None = None
    points: list[tuple[int, float]] = field(default_factory=list)  # without those above the scale
    zones: list[Zone] = field(default_factory=list)  # of the points
    above_run: int = 0
    low_run: int = 0
    trend: Trend | None = None

    @property
    def rising(self) -> bool:
        return self.trend is not None and self.trend.rising

    @property
    def falling(self) -> bool:
        return self.trend is not None and not self.trend.rising

    @property
    def in_trouble(self) -> bool:
        return self.low_run > 0 or self.falling

    @property
    def steady_and_high(self) -> bool:
        week = [value for day, value in self.points[-7:] if day > -10]
        if self.zone is not Zone.WHITE or self.trend or len(week) < 5:
            return False
        return min(week) >= self.white_line and median(week) >= self.white_line + self.step * 0.99

    def onset(self) -> int:
        """The last day on which the battery stood where it has since moved from."""
        sign = -1 if self.rising else 1
        points = [(day, sign * value) for day, value in self.points if day > (-14 if self.rising else -28)]
        earlier = points[: -max(1, 0 if self.rising else self.low_run)]
        if not earlier:
            return points[0][0]
        values = sorted(value for _, value in earlier)
        level = values[-1] if self.rising or len(values) < 8 else values[len(values) * 3 // 4]
        return max(day for day, value in earlier if value >= level - self.step * 0.49)


def read_battery(site: Site, readings: Sequence[Reading], day: dt.date) -> Battery:
    battery = Battery(step_of(site), float(zones_of(site).white))
    for reading in readings:
        value = reading.values.get(site.gauge)
        if value is None:
            continue
        zone = zone_of(site, value)
        if zone is Zone.ABOVE:
            battery.above_run += 1
        else:
            battery.above_run = 0
            battery.points.append(((reading.day - day).days, float(value)))
            battery.zones.append(zone)
        if reading.day == day:
            battery.value, battery.zone = float(value), zone
    if battery.zone not in (None, Zone.ABOVE):
        battery.trend = battery_trend(battery.points, battery.step)
        if battery.zone in LOW_ZONES:
            battery.low_run = len(low_runs(battery.points, battery.zones)[-1])
    return battery


def low_runs(points: Sequence[tuple[int, float]], zones: Sequence[Zone]) -> list[list[Zone]]:
    """Each stay out of the white area, as the zones of its readings."""
    runs: list[list[Zone]] = []
    last_low = None
    for (day, _), zone in zip(points, zones, strict=True):
        if zone not in LOW_ZONES:
            last_low = None
            continue
        if last_low is None or day - last_low > LONGEST_GAP_DAYS:
            runs.append([])
        runs[-1].append(zone)
        last_low = day
    return runs


def frequent_dips(points: Sequence[tuple[int, float]], zones: Sequence[Zone]) -> Finding | None:
    runs = low_runs(points, zones)
    black = sum(any(zone is not Zone.GREY for zone in run) for run in runs)
    if black <= MOST_BLACK_DIPS and len(runs) <= MOST_DIPS:
        return None
    return Finding(Kind.FREQUENT_DIPS, Severity.WARNING, {"dips": len(runs), "black": black}, _SECTION)


def battery_scenarios(battery: Battery) -> tuple[list[int], list[Finding]]:
    """The numbers of the scenarios that hold today, and their findings."""
    if battery.value is None:
        return [], []
    number, finding = _level(battery, battery.value)
    numbers, findings = [number], [finding]
    if trend := battery.trend:
        figures = {"start": trend.start, "value": trend.end, "days": trend.days}
        if trend.rising:
            findings.append(Finding(Kind.BATTERY_RISING, Severity.OK, figures, _SECTION))
        else:
            near_grey = battery.value < battery.white_line + battery.step * 1.01
            severity = Severity.WARNING if near_grey else Severity.NOTE
            findings.append(Finding(Kind.BATTERY_FALLING, severity, figures, _SECTION))
        numbers.append(5 if trend.rising else 4)
    elif battery.zone is not Zone.ABOVE and sum(day > -14 for day, _ in battery.points) < FEWEST_POINTS:
        findings.append(Finding(Kind.TOO_FEW_DAYS, Severity.OK, {"needed": FEWEST_POINTS}, _SECTION))
    if battery.low_run:
        count = sum(day > -DIP_WINDOW_DAYS for day, _ in battery.points)
        if dips := frequent_dips(battery.points[-count:], battery.zones[-count:]):
            findings.append(dips)
    if battery.low_run >= WORN_DAYS and not battery.rising:
        days = {"days": battery.low_run}
        findings.append(Finding(Kind.BATTERY_WORN, Severity.WARNING, days, _SECTION, electrician=True))
    return sorted(numbers), findings


def _level(battery: Battery, value: float) -> tuple[int, Finding]:
    if battery.zone is Zone.WHITE:
        return 1, Finding(Kind.BATTERY_GOOD, Severity.OK, {"value": value}, _SECTION)
    if battery.zone is Zone.ABOVE:
        lasting = battery.above_run >= ABOVE_DAYS
        severity = Severity.WARNING if lasting else Severity.NOTE
        above = {"value": value, "days": battery.above_run}
        return 7, Finding(Kind.ABOVE_SCALE, severity, above, _SECTION, electrician=lasting)
    figures = {"value": value, "days": battery.low_run, "good_from": battery.white_line}
    if battery.zone is Zone.BELOW:
        return 6, Finding(Kind.BELOW_SCALE, Severity.DANGER, figures, _SECTION, electrician=True)
    if battery.low_run >= LOW_DAYS:
        return 3, Finding(Kind.BATTERY_LOW, Severity.WARNING, figures, _SECTION)
    severity = Severity.WARNING if battery.zone is Zone.BLACK else Severity.NOTE
    return 2, Finding(Kind.BATTERY_DIP, severity, figures, _SECTION)
