"""Each kind of graph. Dense ones are reduced to a picture or an outline, so that a year prints quickly."""

from typing import Final

import numpy as np
from matplotlib import dates
from matplotlib.axes import Axes
from matplotlib.colors import LinearSegmentedColormap, LogNorm
from matplotlib.ticker import FuncFormatter

from evaluation.logger import parameter
from evaluation.logger.battery import Balance
from evaluation.logger.series import DAY, Floats, Series
from messaging.language import Language
from templates.logger.summary import extremes, figure, moment

_STRETCHES: Final = 1000  # across a profile: about what a printer resolves
_HEAT = LinearSegmentedColormap.from_list("heat", ["0.93", "0"])  # white is kept for gaps
_DOTS = LinearSegmentedColormap.from_list("dots", ["0.65", "0"])
Span = tuple[float, float]  # by the clock


def profile(axes: Axes, language: Language, series: Series, span: Span) -> None:
    if len(series.values) <= 3 * _STRETCHES:
        breaks = np.flatnonzero(series.gaps) + 1
        days, values = (np.insert(each, breaks, np.nan) for each in (series.clock / DAY, series.values))
        axes.plot(days, values, color="0", linewidth=0.5)
    else:
        width = max(_stretch(span), 2 * series.step)
        starts, low, mean, high = parameter.envelope(series.clock, series.values, width)
        axes.fill_between((starts + width / 2) / DAY, low, high, step="mid", color="0.7", linewidth=0.3)
        axes.plot((starts + width / 2) / DAY, mean, color="0", linewidth=0.6)
    _over_time(axes, language, span, series.unit, extremes(language, series))


def daily_profile(axes: Axes, language: Language, series: Series, span: Span) -> None:
    starts, low, mean, high = parameter.envelope(series.clock, series.values)
    noons, few = starts / DAY + 0.5, len(starts) < 45
    axes.fill_between(noons, low, high, color="0.92", linewidth=0)
    lines = (
        (high, language.say("Highest"), "0.4", 0.7, "-", "^"),
        (mean, language.say("Mean"), "0", 1.4, "-", "o"),
        (low, language.say("Lowest"), "0", 0.7, "--", "v"),
    )
    for values, name, grey, width, dashes, mark in lines:
        axes.plot(
            noons, values, color=grey, lw=width, ls=dashes, marker=mark if few else "", ms=3, label=name
        )
    _over_time(axes, language, span, series.unit, extremes(language, series))
    _legend(axes)


def balance(axes: Axes, language: Language, days: Balance, span: Span) -> None:
    index = ((days.days - days.days[0]) // DAY).astype(int)
    charged, discharged = np.full((2, index[-1] + 1), np.nan)
    charged[index], discharged[index] = days.charged, days.discharged
    edges = days.days[0] / DAY + np.arange(len(charged) + 1)
    for values, name, grey in (
        (charged, language.say("Charge"), "0.8"),
        (-discharged, language.say("Discharge"), "0.55"),
    ):
        label = f"{name} (≤ {figure(np.nanmax(np.abs(values)))})"
        axes.stairs(np.nan_to_num(values), edges, fill=True, color=grey, linewidth=0, label=label)
    net, mark = charged - discharged, "o" if len(charged) < 45 else ""
    axes.plot(edges[1:] - 0.5, net, color="0", lw=0.9, marker=mark, ms=3, label=language.say("Balance"))
    _over_time(
        axes, language, span, days.unit, f"{language.say('Mean')} {figure(np.nanmean(net), days.unit)}"
    )
    _legend(axes)


def heat_map(axes: Axes, language: Language, series: Series, span: Span) -> None:
    grid, first = parameter.heat_map(series), series.clock.min() // DAY
    extent = (first, first + grid.shape[1], 0, 24)
    picture = axes.imshow(grid, _HEAT, aspect="auto", origin="lower", extent=extent, interpolation="nearest")
    scale = axes.figure.colorbar(picture, cax=axes.inset_axes((1.01, 0, 0.015, 1)))
    scale.ax.tick_params(labelsize=7, length=2, pad=1)
    axes.set_yticks(range(0, 25, 6))
    axes.grid(False)
    _over_time(axes, language, span, language.say("Hour"), series.unit)


def differences(axes: Axes, language: Language, ends: Floats, sizes: Floats, unit: str, span: Span) -> None:
    starts, _, _, high = parameter.envelope(ends, sizes, _stretch(span))
    known = np.isfinite(high)
    axes.vlines(starts[known] / DAY, 0, high[known], color="0.25", linewidth=0.6)
    if len(ends) < 100:
        axes.plot(starts[known] / DAY, high[known], "o", color="0", markersize=2.5, clip_on=False)
    axes.set_ylim(bottom=0)
    _over_time(axes, language, span, unit, extremes(language, Series(ends, ends, sizes, unit)))


def distribution(axes: Axes, language: Language, values: Floats, unit: str) -> None:
    found = parameter.distribution(values)
    heights = found.shares * 100
    axes.stairs(heights, found.edges, fill=True, color="0.72", linewidth=0)
    axes.vlines(found.edges[1:-1], 0, np.minimum(heights[1:], heights[:-1]), color="1", linewidth=0.5)
    if found.deviation:
        at = np.linspace(found.edges[0], found.edges[-1], 200)
        axes.plot(at, found.gauss(at) * 100, color="0", linewidth=1.1)
    axes.axvline(found.mean, color="0", linewidth=0.6, linestyle="--")
    note = f"{language.say('Mean')} {figure(found.mean, unit)}, σ {figure(found.deviation)}"
    _label(axes, unit, "%", note)


def state_diagram(axes: Axes, volts: Floats, values: Floats, units: tuple[str, str]) -> None:
    """Darker where the battery is more often."""
    if len(volts) <= 5000:
        axes.plot(volts, values, ".", color="0", markersize=2, markeredgewidth=0, alpha=0.6, rasterized=True)
    else:
        counts, across, up = np.histogram2d(volts, values, (_bins(volts), _bins(values)))
        extent = (across[0], across[-1], up[0], up[-1])
        shade = LogNorm(1, max(counts.max(), 2))
        axes.imshow(
            counts.T, _DOTS, shade, aspect="auto", origin="lower", extent=extent, interpolation="nearest"
        )
        axes.images[0].set_zorder(2)  # over the grid
        axes.use_sticky_edges = False
        axes.autoscale()
    _label(axes, *units, "")


def _stretch(span: Span) -> float:
    """Whole days for a long span: parts of a day would beat against the daily cycle."""
    width = (span[1] - span[0]) / _STRETCHES
    return width if width < DAY / 8 else float(np.ceil(width / DAY) * DAY)


def _bins(values: Floats) -> int:
    """No finer than the logger's steps, which would show as stripes."""
    return min(160, len(np.unique(values)))


def _over_time(axes: Axes, language: Language, span: Span, unit: str, note: str) -> None:
    months, days = language.month_names(short=True), (span[1] - span[0]) / DAY

    def name(day: float, _: int) -> str:
        at = moment(round(day * DAY))
        if days > 150:
            return f"{months[at.month - 1]} {at.year}"
        return f"{at:%H:%M}" if at.hour or at.minute else language.day(at.date())

    axes.set_xlim(span[0] / DAY, span[1] / DAY)
    axes.xaxis.set_major_locator(dates.AutoDateLocator(minticks=4, maxticks=10))
    axes.xaxis.set_major_formatter(FuncFormatter(name))
    _label(axes, "", unit, note)


def _label(axes: Axes, across: str, up: str, note: str) -> None:
    axes.set_xlabel(across, size=7, labelpad=1)
    axes.set_ylabel(up, size=7, labelpad=2)
    axes.annotate(note, (0, 1), (0, 3), xycoords="axes fraction", textcoords="offset points", size=7)


def _legend(axes: Axes) -> None:
    axes.legend(loc="lower right", bbox_to_anchor=(1, 1), ncols=3, fontsize=7, frameon=False, borderaxespad=0)
