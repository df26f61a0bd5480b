"""Causes that the last few days alone hide, found by looking back over the weeks before them.

The generator may make up for dirty panels, or a fault may be older than the battery's answer to it.
Then the totals of 5.2 hardly move, but the operator still needs the cause. All figures here are ours.
"""

from statistics import median

from evaluation.battery import LOW_DAYS, Battery
from evaluation.energy import NO_PV_SHARE, Energy
from evaluation.findings import Finding, Kind, Severity
from evaluation.trends import ENERGY_ERRORS, QUICK_STEPS, Change, mean
from records.fields import WEATHERS

MUCH_LESS = 0.75  # of the PV energy that such weather gave, or that bright days give
GENERATOR_MATTERED = 0.03  # it used to give at least this share of the load
MUCH_LOST = 30.0  # percent of generation; the guide's limit for a month's losses (6.3.6)
MORE_LOST = 10.0  # percentage points over the site's own earlier losses
_RECENT_DAYS = 7
_DULL = ("cloudy", "rain")


def slow_causes(battery: Battery, energy: Energy, severity: Severity) -> list[Finding]:
    """`severity` is that of the battery's trouble, which its causes share."""
    causes = []
    if change := _weak_panels(battery, energy):
        causes.append(Finding(Kind.PANELS_WEAK, max(severity, Severity.NOTE), change.figures, "5.2"))
    if losses := _rising_losses(battery, energy):
        causes.append(losses)
    if battery.in_trouble and (change := _dull_weather(energy)):
        causes.append(Finding(Kind.POOR_WEATHER, severity, change.figures, "5.2"))
    if battery.falling or (battery.low_run >= LOW_DAYS and not battery.rising):
        if change := _less_generator(energy):
            causes.append(Finding(Kind.LESS_GENERATOR, severity, change.figures, "5.2"))
        elif (idle := _idle_days(energy)) >= LOW_DAYS:
            causes.append(Finding(Kind.GENERATOR_IDLE, severity, {"days": idle}, "5.2"))
    return causes


def _weak_panels(battery: Battery, energy: Energy) -> Change | None:
    """PV is well under what the same or duller weather gave before.

    A full battery also holds the panels back, so a day counts only if their energy was wanted.
    """
    ran = {day for day, value in energy.gen[-4:] if value}
    if not battery.in_trouble and len(ran) < 3:
        return None
    weather = energy.weather
    recent = [(day, value) for day, value in energy.pv[-4:] if day > -5 and day in weather]
    recent = [(day, value) for day, value in recent if battery.in_trouble or day in ran][-3:]
    earlier: dict[str, list[float]] = {}
    for day, value in energy.pv:
        if day <= -_RECENT_DAYS and day in weather:
            earlier.setdefault(weather[day], []).append(value)
    best, expected = 0.0, {}
    for name in reversed(WEATHERS):
        best = expected[name] = max(best, median(earlier.get(name, [0.0])))
    pairs = [(expected[weather[day]], value) for day, value in recent if expected.get(weather[day])]
    if len(pairs) < (2 if battery.in_trouble else 3) or any(
        not NO_PV_SHARE < now / before < 0.9 for before, now in pairs
    ):
        return None
    before, now = mean([pair[0] for pair in pairs]), mean([pair[1] for pair in pairs])
    return Change(before, now, len(pairs), -1) if now < before * MUCH_LESS else None


def _dull_weather(energy: Energy) -> Change | None:
    recent = [(energy.weather[day], value) for day, value in energy.pv[-3:] if day in energy.weather]
    dull = [value for weather, value in recent if weather in _DULL]
    if len(dull) < 2 or recent[-1][0] == "sunny":
        return None
    brighter = sorted(value for _, value in energy.pv)[len(energy.pv) * 3 // 4]
    return Change(brighter, mean(dull), len(dull), -1) if mean(dull) < brighter * MUCH_LESS else None


def _less_generator(energy: Energy) -> Change | None:
    recent = [value for day, value in energy.gen if day > -4]
    earlier = [value for day, value in energy.gen if day <= -4]
    demand = energy.load or energy.generated
    if len(recent) < 3 or len(earlier) < _RECENT_DAYS or not demand:
        return None
    before, now = mean(earlier), mean(recent)
    mattered = before > GENERATOR_MATTERED * median(value for _, value in demand)
    return Change(before, now, len(recent), -1) if mattered and now < before / 3 else None


def _idle_days(energy: Energy) -> int:
    if not energy.gen or energy.gen[-1][0] != 0:
        return 0
    return -max((day for day, value in energy.gen if value), default=energy.gen[0][0] - 1)


def _rising_losses(battery: Battery, energy: Energy) -> Finding | None:
    """Far more is lost than before, or the battery drains on a surplus that used to keep it full."""
    levels = [value for day, value in battery.points if day <= -_RECENT_DAYS]
    if battery.value is None or len(levels) < _RECENT_DAYS or battery.points[-1][0] != 0:
        return None
    # Unless the battery is in trouble, one low reading may be only a flicker of the last digit.
    lately = battery.value if battery.in_trouble else max(value for _, value in battery.points[-3:])
    if lately > median(levels) - battery.step * 0.99:
        return None
    loads = dict(energy.load)
    both = [(day, value, loads[day]) for day, value in energy.generated if day in loads]
    earlier = [each for each in both if each[0] <= -_RECENT_DAYS]
    before = _losses(earlier) if len(earlier) >= _RECENT_DAYS else None
    if before is None:
        return None
    surpluses = [generated - load for _, generated, load in earlier]
    usual = mean(surpluses)
    scatter = 1.48 * median(abs(surplus - usual) for surplus in surpluses)
    for start, level in reversed(battery.points[-8:-2]):
        recent = [each for each in both if each[0] > start]
        now, fall = _losses(recent), (level - battery.value) / battery.step
        if now is None or len(recent) < 2 or fall < -0.5:  # what went into the battery is not lost
            continue
        more = mean([generated - load for _, generated, load in recent]) - usual
        beyond_chance = battery.falling or more > ENERGY_ERRORS * scatter / len(recent) ** 0.5
        if len(recent) >= 3 and now > max(MUCH_LOST, before + MORE_LOST) and beyond_chance:
            figures = {"losses": now, "losses_before": max(0.0, before), "days": -start}
            return Finding(Kind.LOSSES_UP, Severity.WARNING, figures, "5.2", electrician=True)
        if (
            battery.falling
            and fall >= QUICK_STEPS
            and now > max(before, 0.0) + 1
            and not _had_deficit(recent)
        ):
            figures = {
                "generated": mean([day[1] for day in recent]),
                "load": mean([day[2] for day in recent]),
            }
            return Finding(Kind.SUDDEN_LOSSES, Severity.WARNING, figures, "5.2", electrician=True)
    return None


def _had_deficit(days: list[tuple[int, float, float]]) -> bool:
    return any(generated <= load for _, generated, load in days)


def _losses(days: list[tuple[int, float, float]]) -> float | None:
    generated = sum(each[1] for each in days)
    return (1 - sum(each[2] for each in days) / generated) * 100 if generated else None
