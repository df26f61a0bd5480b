"""How much of a fall in PV energy is the weather's, and how much the panels'. All figures here are ours.

The site's own record says what each kind of weather can give. A full battery holds the panels back,
so a low day is evidence against them only if their energy was wanted.
"""

from itertools import pairwise
from statistics import median

from evaluation.battery import Battery
from evaluation.energy import NO_PV_SHARE, Energy
from evaluation.trends import ENERGY_ERRORS, Change, mean
from records.fields import WEATHERS

MUCH_LESS = 0.75  # of the PV energy that such weather gave, or that bright days give
CLEARLY_LESS = 0.8  # will do on dull days, if the site's weather notes are consistent
LESS = 0.9  # a day that gave more than this share speaks for the panels
DULL = ("cloudy", "rain")
_RECENT_DAYS, _DULL_DAYS = 7, 12

_Day = tuple[int, str, float]  # day, weather, kWh


def weak_panels(battery: Battery, energy: Energy) -> Change | None:
    """PV is well under what the same or duller weather gave before."""
    wanted = _wanted_days(energy)
    if not battery.in_trouble and (len(wanted) < 3 or max(wanted) < -1):
        return None
    if not (days := _single_days(energy)):
        return None
    last_earlier = max(-_RECENT_DAYS, days[0][0] // 2 - 1)
    earlier = [each for each in days if each[0] <= last_earlier]
    expected = _usual_by_weather(earlier)
    judged = [
        (day, sky, value)
        for day, sky, value in days
        if expected[sky] and (day in wanted or (battery.in_trouble and day > -5))
    ]
    fewest = 2 if battery.in_trouble else 3
    latest = [each for each in judged if each[0] > max(-5, last_earlier)][-3:]
    error = ENERGY_ERRORS * _scatter(earlier) * (2 / 3) ** 0.5  # of three days against three
    share = MUCH_LESS if battery.in_trouble else min(MUCH_LESS, 1 - error)
    if change := _shortfall(latest, expected, fewest, share):
        return change
    # Bright days used to be held back, so weak panels may still match them. Dull days hide nothing.
    dull = [each for each in judged if each[1] in DULL and each[0] > max(-_DULL_DAYS, days[0][0] // 2)][-3:]
    if len(dull) < fewest or _recovered(days, dull[-1][0], earlier):
        return None
    return _shortfall(dull, expected, fewest, min(CLEARLY_LESS, 1 - error))


def dull_weather(energy: Energy) -> Change | None:
    recent = [(energy.weather[day], value) for day, value in energy.pv[-3:] if day in energy.weather]
    dull = [value for weather, value in recent if weather in DULL]
    if len(dull) < 2 or recent[-1][0] == "sunny":
        return None
    bright = _bright_day(energy)
    return Change(bright, mean(dull), len(dull), -1) if mean(dull) < bright * MUCH_LESS else None


def share_of_clouds(energy: Energy, clouded: float, weak: float) -> Change | None:
    """What clouds would have cost sound panels, where panels that give the share `weak` made `clouded`."""
    bright, sound = _bright_day(energy), clouded / weak
    return Change(bright, sound, 0, -1) if sound < bright * MUCH_LESS else None


def _bright_day(energy: Energy) -> float:
    return sorted(value for _, value in energy.pv)[len(energy.pv) * 3 // 4]


def _wanted_days(energy: Energy) -> set[int]:
    """The recent days on which the generator ran, or PV did not cover the load."""
    loads = dict(energy.load[-_DULL_DAYS:])
    short = {day for day, value in energy.pv[-_DULL_DAYS:] if value < loads.get(day, 0)}
    return short | {day for day, value in energy.gen[-_DULL_DAYS:] if value}


def _recovered(days: list[_Day], since: int, earlier: list[_Day]) -> bool:
    """A later day beat the best that its weather ever gave: the panels have been cleaned."""
    best = {sky: value for _, sky, value in sorted(earlier, key=lambda each: each[2])}
    return any(value >= best.get(sky, float("inf")) * 1.1 for day, sky, value in days if day > since)


def _scatter(days: list[_Day]) -> float:
    """By what share days with the same dull weather differ: a standard deviation that ignores slow change."""
    moves = [
        2 * abs(first - second) / (first + second)
        for name in DULL
        for first, second in pairwise(value for _, sky, value in days if sky == name and value)
    ]
    return 1.05 * median(moves) if moves else 0.15


def _single_days(energy: Energy) -> list[_Day]:
    """After a skipped morning the figure is a mean of days, and the weather is only the last one's."""
    read, weather = {day for day, _ in energy.pv}, energy.weather
    days = [(day, weather[day], value) for day, value in energy.pv if day in weather]
    single = [each for each in days if each[0] - 1 in read or each[0] == energy.pv[0][0]]
    return single if len(single) * 2 > len(days) else days


def _usual_by_weather(days: list[_Day]) -> dict[str, float]:
    """Dirt gathers slowly, so the oldest days count if they were better. Brighter weather gives no less."""
    best, usual = 0.0, {}
    for name in reversed(WEATHERS):
        if values := [value for _, weather, value in days if weather == name]:
            best = max(best, median(values), median(values[:3]))
        usual[name] = best
    return usual


def _shortfall(days: list[_Day], expected: dict[str, float], fewest: int, share: float) -> Change | None:
    if len(days) < fewest or any(not NO_PV_SHARE < now / expected[sky] < LESS for _, sky, now in days):
        return None
    before, now = mean([expected[sky] for _, sky, _ in days]), mean([value for _, _, value in days])
    return Change(before, now, len(days), -1) if now < before * share else None
