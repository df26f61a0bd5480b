"""Causes that the last few days alone hide, found by looking back over the weeks before them.

The generator may make up for dirty panels, or a fault may be older than the battery's answer to it.
Then the totals of 5.2 hardly move, but the operator still needs the cause. All figures here are ours.
"""

from statistics import median

from evaluation.battery import LOW_DAYS, Battery
from evaluation.energy import Energy
from evaluation.findings import Finding, Kind, Severity
from evaluation.panels import dull_weather, weak_panels
from evaluation.trends import ENERGY_ERRORS, ENERGY_FLOOR_KWH, QUICK_STEPS, Change, mean

MORE_LOAD = 1.25  # times the load of the oldest days
GENERATOR_MATTERED = 0.03  # it used to give at least this share of the load
MUCH_LOST = 30.0  # percent of generation; the guide's limit for a month's losses (6.3.6)
MORE_LOST = 10.0  # percentage points over the site's own earlier losses
_RECENT_DAYS = 7


def slow_causes(battery: Battery, energy: Energy, severity: Severity) -> list[Finding]:
    """`severity` is that of the battery's trouble, which its causes share."""
    causes = []
    if change := weak_panels(battery, energy):
        causes.append(Finding(Kind.PANELS_WEAK, max(severity, Severity.NOTE), change.figures, "5.2"))
    if losses := _rising_losses(battery, energy):
        causes.append(losses)
    if not battery.in_trouble:
        return causes
    lasting = battery.falling or (battery.low_run >= LOW_DAYS and not battery.rising)
    generator = _generator_missed(energy) or (_less_generator(energy) if lasting else None)
    changes = {
        Kind.LOAD_UP: _grown_load(energy),
        Kind.POOR_WEATHER: dull_weather(energy),
        Kind.LESS_GENERATOR: generator,
    }
    causes += [Finding(kind, severity, each.figures, "5.2") for kind, each in changes.items() if each]
    if (
        lasting
        and not generator
        and severity >= Severity.WARNING
        and (idle := _idle_days(energy)) >= LOW_DAYS
    ):
        causes.append(Finding(Kind.GENERATOR_IDLE, severity, {"days": idle}, "5.2"))
    return causes


def _grown_load(energy: Energy) -> Change | None:
    """Use rose weeks ago, and the sun covered it until now."""
    recent = [value for day, value in energy.load if day > -_RECENT_DAYS]
    oldest = [value for day, value in energy.load if day <= -_RECENT_DAYS][:_RECENT_DAYS]
    if len(recent) < 4 or len(oldest) < 4:
        return None
    before, now = median(oldest), median(recent)
    scatter = 1.48 * median([abs(each - before) for each in oldest] + [abs(each - now) for each in recent])
    grown = now > before * MORE_LOAD and now - before > max(ENERGY_FLOOR_KWH * 1.01, ENERGY_ERRORS * scatter)
    return Change(before, now, len(recent), 1) if grown else None


def _generator_missed(energy: Energy) -> Change | None:
    """It has stood still for two days or more, and it nearly always ran on days with so little sun."""
    idle = _idle_days(energy)
    lately = [value for day, value in energy.pv if day > -min(idle, 3)]
    if len(lately) < 2:
        return None
    generator, as_dull = dict(energy.gen), mean(lately) * 1.2
    then = [
        generator[day] for day, value in energy.pv if day <= -idle and value <= as_dull and day in generator
    ]
    if len(then) < 2 or sum(map(bool, then)) < 0.7 * len(then):
        return None
    return Change(mean(then), 0.0, idle, -1)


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
