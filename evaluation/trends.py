"""What "rising" and "falling" mean. The guide leaves that to the eye, so these figures are ours."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from statistics import median

Points = Sequence[tuple[int, float]]  # (days after today, so 0 or less; value), oldest first

FEWEST_POINTS = 4
BATTERY_STEPS = 1.5  # a trend moves the battery this far, so one flickering last digit is never one
QUICK_STEPS = 2.5  # and this far if only four readings show it
BATTERY_ERRORS = 3.0  # and by this many standard deviations of the site's earlier flicker
AGREEMENT = 0.5  # Kendall's tau: how steadily the readings go one way
ENERGY_CHANGE = 0.10  # load or generation has changed if it moved by this share,
ENERGY_FLOOR_KWH = 0.1  # by more than a meter's last digit,
ENERGY_ERRORS = 2.0  # and by this many standard errors of its day-to-day scatter
_TINY = 1e-6


@dataclass(frozen=True, slots=True)
class Trend:
    start: float
    end: float
    days: int

    @property
    def rising(self) -> bool:
        return self.end > self.start


@dataclass(frozen=True, slots=True)
class Change:
    before: float
    now: float
    days: int  # behind `now`
    direction: int  # 1 up, -1 down, 0 within the usual scatter

    @property
    def figures(self) -> dict[str, float]:
        figures = {"before": self.before, "now": self.now, "days": self.days}
        if self.before:
            figures["percent"] = abs(self.now / self.before - 1) * 100
        return figures


def mean(values: Sequence[float]) -> float:
    return sum(values) / len(values)


def battery_trend(points: Points, step: float) -> Trend | None:
    """The trend over the last four readings, week or fortnight: the shortest that shows one."""
    week = [point for point in points if point[0] > -7]
    fortnight = [point for point in points if point[0] > -14]
    if len(fortnight) < FEWEST_POINTS:
        return None
    flicker = BATTERY_ERRORS * _flicker([value for _, value in points[: len(points) - len(week)]])
    least, quick = max(BATTERY_STEPS * step, flicker), max(QUICK_STEPS * step, flicker * 1.3)
    found = _quick_trend(fortnight, step, quick) or _fitted_trend(week, step, least)
    if found or len(fortnight) == len(week):
        return found
    found = _fitted_trend(fortnight, step, least)
    if found and len(week) >= FEWEST_POINTS:
        # A change that ended a week ago is no longer a trend.
        moved = week[-1][1] + week[-2][1] - week[0][1] - week[1][1]
        if (moved if found.rising else -moved) < step / 2:
            return None
    return found


def _flicker(values: Sequence[float]) -> float:
    """The standard deviation of reading noise, from the moves that were taken back the next day."""
    moves = [later - earlier for earlier, later in pairwise(values)]
    if len(moves) < 6:
        return 0.0
    return (max(0.0, -sum(first * second for first, second in pairwise(moves))) / (len(moves) - 1)) ** 0.5


def _quick_trend(points: Points, step: float, least: float) -> Trend | None:
    """The last four readings all move one way. The trend reaches back for as long as they did."""
    sign = 1 if points[-1][1] > points[-2][1] else -1
    first = len(points) - 1
    while first and sign * (points[first][1] - points[first - 1][1]) >= step / 2 - _TINY:
        first -= 1
    if len(points) - first < FEWEST_POINTS or abs(points[-1][1] - points[-FEWEST_POINTS][1]) < least - _TINY:
        return None
    return Trend(points[first][1], points[-1][1], points[-1][0] - points[first][0])


def _fitted_trend(points: Points, step: float, least: float) -> Trend | None:
    """Theil-Sen: the median slope of all pairs, which one or two odd mornings cannot move."""
    if len(points) < FEWEST_POINTS:
        return None
    start, end = median(value for _, value in points[:3]), points[-1][1]
    if abs(end - start) < step - _TINY and abs(end - points[0][1]) < BATTERY_STEPS * step - _TINY:
        return None
    slopes = [(b - a) / (y - x) for index, (x, a) in enumerate(points) for y, b in points[index + 1 :]]
    days = points[-1][0] - points[0][0]
    moved = median(slopes) * days
    sign = 1 if end > start else -1
    agreeing = sum((slope > 0) - (slope < 0) for slope in slopes) * sign / len(slopes)
    turned_back = max(sign * (value - end) for _, value in points) > step + _TINY
    if moved * sign < least - _TINY or agreeing < AGREEMENT or turned_back:
        return None
    return Trend(points[0][1] if sign * (start - points[0][1]) > 0 else start, end, days)


def split(points: Points, onset: int) -> tuple[list[float], list[float]]:
    """Up to a fortnight of values until `onset`, and those since. A short record gives its first days."""
    count = sum(day <= onset for day, _ in points)
    count = min(max(count, min(3, len(points) // 2)), len(points) - 1)
    values = [value for _, value in points]
    return values[max(0, count - 14) : count], values[count:]


def energy_change(points: Points, onset: int) -> Change | None:
    """Energy since the battery began to move, against before. None if the record cannot tell."""
    if len(points) < 3 or points[-1][0] < -3:
        return None
    before, since = split(points, onset)
    if len(before) < 2:
        before, since = before + since[:1], since[1:]
    scatter = _scatter(before if len(before) > 4 else before + since)
    fortnight = [value for day, value in points if day > -14]
    comparisons = [(before, since[-3:]), (before, since[-7:])]
    if len(fortnight) >= 6 and len(before) < 14:
        # In a young record the change may be older than the battery's answer to it.
        comparisons.append((fortnight[:3], fortnight[-3:]))
    changes = [_compare(earlier, later, scatter) for earlier, later in comparisons]
    return next((change for change in changes if change.direction), changes[0])


def _scatter(values: Sequence[float]) -> float:
    """The standard deviation about a steady ramp, from day-to-day moves, so that a step does not count."""
    moves = [later - earlier for earlier, later in pairwise(values)]
    ramp = median(moves) if min(moves) >= 0 or max(moves) <= 0 else 0.0
    return median(abs(move - ramp) for move in moves) * 1.05


def _compare(earlier: Sequence[float], later: Sequence[float], scatter: float) -> Change:
    # The first three days of a young record may already hold one day of the change.
    before, now = median(earlier) if len(earlier) == 3 else mean(earlier), mean(later)
    error = scatter * (1 / len(earlier) + 1 / len(later)) ** 0.5
    enough = max(ENERGY_CHANGE * before, ENERGY_FLOOR_KWH + _TINY, ENERGY_ERRORS * error)
    direction = 0 if abs(now - before) < enough else 1 if now > before else -1
    return Change(before, now, len(later), direction)
