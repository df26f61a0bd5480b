"""The four views of any one parameter (T18-02, 7.4)."""

from typing import Final, NamedTuple

import numpy as np

from evaluation.logger.series import DAY, Floats, Series

BARS: Final = 25


class Envelope(NamedTuple):
    starts: Floats  # by the clock; a stretch without values is NaN in the others
    low: Floats
    mean: Floats
    high: Floats


class Distribution(NamedTuple):
    edges: Floats
    shares: Floats  # of all values, in each bar
    mean: float
    deviation: float

    def gauss(self, at: Floats) -> Floats:
        """The normal curve of the same mean and deviation, on the bars' scale."""
        density = np.exp(-0.5 * ((at - self.mean) / self.deviation) ** 2) / np.sqrt(2 * np.pi)
        return density / self.deviation * (self.edges[1] - self.edges[0])


def envelope(clock: Floats, values: Floats, width: float = DAY) -> Envelope:
    """The lowest, mean and highest value of each day, or of each stretch of `width` seconds."""
    slots = (clock // width).astype(np.int64)
    first = slots.min()
    slots -= first
    counts = np.bincount(slots)
    low, high = np.full(len(counts), np.nan), np.full(len(counts), np.nan)
    np.fmin.at(low, slots, values)
    np.fmax.at(high, slots, values)
    mean = np.bincount(slots, values) / np.where(counts, counts, np.nan)
    return Envelope((first + np.arange(len(counts))) * float(width), low, mean, high)


def heat_map(series: Series) -> Floats:
    """Mean values, with a column for each day and a row for each time of day, midnight first."""
    rows = next((rows for rows in (288, 144, 96, 72, 48, 24, 12, 8, 4, 2) if DAY / rows >= series.step), 1)
    slots = (series.clock * rows // DAY).astype(np.int64) - int(series.clock.min() // DAY) * rows
    size = (slots.max() // rows + 1) * rows
    counts = np.bincount(slots, minlength=size)
    return (np.bincount(slots, series.values, size) / np.where(counts, counts, np.nan)).reshape(-1, rows).T


def distribution(values: Floats, bars: int = BARS) -> Distribution:
    low, high = float(values.min()), float(values.max())
    if np.isclose(low, high, rtol=1e-9, atol=1e-12):
        margin = abs(low) / 20 or 0.5
        counts, edges = np.histogram(values, bars, (low - margin, high + margin))
        return Distribution(edges, counts / len(values), low, 0.0)
    counts, edges = np.histogram(values, bars)
    return Distribution(edges, counts / len(values), float(values.mean()), float(values.std()))


def turning_differences(series: Series) -> tuple[Floats, Floats]:
    """When each rise or fall ended, and its size. None reaches across a gap."""
    changes = np.diff(series.values)
    moving = np.flatnonzero((changes != 0) & ~series.gaps)
    if not len(moving):
        return np.empty(0), np.empty(0)
    direction, stretch = np.sign(changes[moving]), np.cumsum(series.gaps)[moving]
    starts = np.flatnonzero(np.r_[True, (np.diff(direction) != 0) | (np.diff(stretch) != 0)])
    ends = moving[np.r_[starts[1:], len(moving)] - 1] + 1
    return series.clock[ends], np.add.reduceat(changes[moving], starts)
