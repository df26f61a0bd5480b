"""Columns that keep to a band from day to day: volts, state of charge and the time of the reading."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from ocr.decoding.candidates import Candidates

_IMPOSSIBLE = 1e-4


@dataclass(frozen=True, slots=True)
class Band:
    low: float
    high: float
    blur: float  # how far from other days' values a usual value lies
    surprise: float  # the share of values that lie anywhere in the band


def weigh_levels(
    cells: Sequence[Candidates], known: Mapping[int, int], field: str, decimals: int, volts: int | None
) -> list[tuple[np.ndarray, float]]:
    """For each cell, its candidates' probabilities and the chance that it is out of the band."""
    levels = [_minutes(cell.values) if field == "time" else cell.values / 10**decimals for cell in cells]
    past = np.array(list(known.values()), np.int64)
    seen = np.array([level[cell.ink.argmax()] for level, cell in zip(levels, cells, strict=True)])
    seen = np.concatenate([seen, _minutes(past) if field == "time" else past / 10**decimals])
    days = np.array([*(cell.day for cell in cells), *known])
    band = _band(field, volts, seen)
    weighed = []
    for cell, level in zip(cells, levels, strict=True):
        others = days != cell.day
        weights = 1 / (4 + np.abs(days[others] - cell.day))
        near = np.exp(-0.5 * ((level[:, None] - seen[others]) / band.blur) ** 2) / (2.5 * band.blur)
        usual = near @ weights / (weights.sum() + 0.2) * (band.high - band.low)
        inside = (band.low <= level) & (level <= band.high)
        odds = cell.ink * np.where(inside, band.surprise + (1 - band.surprise) * usual, _IMPOSSIBLE)
        odds /= odds.sum()
        weighed.append((odds, float(odds[~inside].sum())))
    return weighed


def _minutes(times: np.ndarray) -> np.ndarray:
    """Since midnight; far below zero for what is no time of day."""
    return np.where((times // 100 < 24) & (times % 100 < 60), times // 100 * 60 + times % 100, -1000)


def _band(field: str, volts: int | None, seen: np.ndarray) -> Band:
    if field == "time":
        return Band(0, 24 * 60, blur=25, surprise=0.1)
    if field == "soc":
        return Band(0, 100, blur=9, surprise=0.25)
    blocks = (volts or min((12, 24, 48), key=lambda bank: abs(bank * 1.04 - np.median(seen)))) / 12
    return Band(9 * blocks, 16 * blocks, blur=0.25 * blocks, surprise=0.15)
