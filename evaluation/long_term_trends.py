"""Battery, load and generation from row to row of Template 5 (guide 6.3.1 to 6.3.3). The figures are ours."""

import datetime as dt
from collections.abc import Iterator, Sequence
from statistics import median

from evaluation.averages import Averages
from evaluation.findings import Finding, Kind, Severity
from evaluation.long_term_limits import judged
from evaluation.trends import Points, mean
from evaluation.zones import step_of, zones_of
from records.site import Site

SUDDEN_STEPS = 2.0  # from one month to the next, in steps of 0.1 V for each 12 V
SLOW_STEPS = 1.0
EARLY_STEPS = 1.5
YOUNG_DAYS = 730  # the guide's "first year or two"
SPENT_MONTHS = 3  # the guide's "several months" in the black area
ENERGY_CHANGE = 0.15
ENERGY_ROWS = 13  # reaches the same month of last year


def _series(rows: Sequence[Averages], name: str) -> Points:
    """Empty unless the last row has the figure."""
    points = [(index, value) for index, row in enumerate(rows) if (value := judged(row, name)) is not None]
    return points if points and points[-1][0] == len(rows) - 1 else []


def _drift(points: Points) -> float:
    """The change from first to last along the median slope, which one odd season cannot move."""
    slopes = [(b - a) / (y - x) for index, (x, a) in enumerate(points) for y, b in points[index + 1 :]]
    return median(slopes) * (points[-1][0] - points[0][0])


def _start(points: Points) -> float:
    return mean([value for _, value in points[: max(1, min(3, len(points) // 3))]])


def _energy_change(rows: Sequence[Averages], name: str) -> tuple[int, dict[str, float]] | None:
    """A slow drift, or else a jump from the last three rows."""
    points = _series(rows[-ENERGY_ROWS:], name)
    if len(points) < 2:
        return None
    now, start = points[-1][1], _start(points)
    lately = median(value for _, value in points[-4:-1])
    for before, moved in ((start, _drift(points)), (lately, now - lately)):
        enough = max(ENERGY_CHANGE * before, 0.05)
        if abs(moved) >= enough and (now - before) * moved > 0 and abs(now - before) >= enough / 2:
            return (1 if moved > 0 else -1), {"before": before, "now": now}
    return 0, {"before": start, "now": now}


def energy_trends(rows: Sequence[Averages]) -> Iterator[Finding]:
    load = _energy_change(rows, "load")
    if load:
        kind = (Kind.LOAD_STEADY, Kind.LOAD_GROWING, Kind.LOAD_SHRINKING)[load[0]]
        yield Finding(kind, Severity.NOTE if load[0] > 0 else Severity.OK, load[1], "6.3.2")
    generated = _energy_change(rows, "generated")
    if not generated:
        return
    direction, figures = generated
    if not direction:
        yield Finding(Kind.GENERATION_STEADY, Severity.OK, figures, "6.3.3")
        return
    gen = _series(rows[-ENERGY_ROWS:], "gen")
    by_generator = 0.0
    if len(gen) >= 2:
        moves = (gen[-1][1] - _start(gen), gen[-1][1] - median(value for _, value in gen[-4:-1]))
        by_generator = max(move * direction for move in moves)
    if by_generator > abs(figures["now"] - figures["before"]) / 2:
        kind = Kind.GENERATOR_GROWING if direction > 0 else Kind.GENERATOR_SHRINKING
    else:
        kind = Kind.PV_GROWING if direction > 0 else Kind.PV_SHRINKING
    # With less load the controller takes less from the panels, which is no fault.
    worrying = kind is Kind.PV_SHRINKING and not (load and load[0] < 0)
    yield Finding(kind, Severity.NOTE if worrying else Severity.OK, figures, "6.3.3")


def battery_trends(
    site: Site, rows: Sequence[Averages], until: dt.date, *, monthly: bool, strained: bool
) -> Iterator[Finding]:
    """`strained` says that more load or less generation can explain a lower battery."""
    points = _series(rows, site.gauge)
    if not points:
        return
    zones, step, now = zones_of(site), step_of(site), points[-1][1]
    trend = _battery_trend(site, points, until, monthly=monthly, strained=strained)
    if trend:
        yield trend
    black = next(
        (count for count, (_, value) in enumerate(reversed(points)) if value >= zones.grey), len(points)
    )
    months = black if monthly else black * 12
    declining = trend is not None and trend.kind in (Kind.BATTERY_FADING, Kind.BATTERY_EARLY_FADE)
    if months >= SPENT_MONTHS:
        figures = {"average": now, "months": months}
        yield Finding(Kind.BATTERY_SPENT, Severity.WARNING, figures, "6.3.1", electrician=True)
    elif declining and not strained and now < float(zones.grey) + step:
        yield Finding(Kind.BATTERY_NEAR_END, Severity.WARNING, {"average": now}, "6.3.1")
    elif now < float(zones.white) - 1e-9:
        figures = {"average": now, "good_from": float(zones.white)}
        yield Finding(Kind.BATTERY_AVERAGE_LOW, Severity.WARNING, figures, "6.3.1")


def _battery_trend(
    site: Site, points: Points, until: dt.date, *, monthly: bool, strained: bool
) -> Finding | None:
    if len(points) < 2:
        return None
    step, now, last = step_of(site) * 0.999, points[-1][1], points[-2][1]
    if monthly and points[-1][0] - points[-2][0] <= 2 and last - now >= SUDDEN_STEPS * step:
        figures = {"average": now, "average_before": last}
        return Finding(Kind.BATTERY_SUDDEN_DROP, Severity.WARNING, figures, "6.3.1", electrician=not strained)
    figures = {"average": now, "average_before": _start(points)}
    # A fade of the last half year must not hide behind the steady years before it.
    for span in (points, points[-6:]):
        start, drift = _start(span), _drift(span)
        if abs(drift) < SLOW_STEPS * step or (now - start) * drift <= 0 or abs(now - start) < step / 2:
            continue
        figures["average_before"] = start
        if drift > 0:
            return Finding(Kind.BATTERY_IMPROVING, Severity.OK, figures, "6.3.1")
        young = (
            site.batteries_installed is not None
            and 0 <= (until - site.batteries_installed).days <= YOUNG_DAYS
        )
        if young and not strained and -drift >= EARLY_STEPS * step:
            return Finding(Kind.BATTERY_EARLY_FADE, Severity.WARNING, figures, "6.3.1")
        return Finding(Kind.BATTERY_FADING, Severity.NOTE, figures, "6.3.1")
    figures["average_before"] = lately = median(value for _, value in points[-4:-1])
    if abs(now - lately) >= SLOW_STEPS * step:
        kind, severity = (
            (Kind.BATTERY_FADING, Severity.NOTE) if now < lately else (Kind.BATTERY_IMPROVING, Severity.OK)
        )
        return Finding(kind, severity, figures, "6.3.1")
    return Finding(Kind.BATTERY_STEADY, Severity.OK, figures, "6.3.1")
