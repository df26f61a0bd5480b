"""A meter's column as one chain: each value follows from an earlier one by a plausible rise.

Two escapes keep the chain from bending clear ink. A value may be a stray (the operator's slip), which the
chain steps over; and the chain may break and start anew (a replaced meter, a rollover). Summing over all
paths, forward and backward, gives each reading's probability and the chance that it is one of those.
"""

from collections.abc import Mapping, Sequence

import numpy as np

from ocr.decoding.candidates import Candidates
from ocr.decoding.rises import Rise

_STRAY = 1e-4  # each in proportion to one over the rise's spread
_BREAK = 2e-6
_RECORDED_STRAY = 3e-7
_LONGEST_STEP = 4


def weigh_counter(cells: Sequence[Candidates], known: Mapping[int, int]) -> list[tuple[np.ndarray, float]]:
    """For each cell, its candidates' probabilities and the chance that it does not fit its neighbours."""
    first, last = cells[0].day, cells[-1].day
    days = {cell.day for cell in cells}
    anchors = sorted(day for day in known if day not in days)
    near = [day for day in anchors if day < first][-2:] + [day for day in anchors if first < day < last]
    near += [day for day in anchors if day > last][:2]
    fixed = [Candidates(day, np.array([known[day]]), np.ones(1), recorded=True) for day in near]
    chain = sorted([*cells, *fixed], key=lambda cell: cell.day)

    series = {cell.day: int(cell.values[cell.ink.argmax()]) for cell in cells if not cell.doubt}
    for _ in range(2):  # the second time with the rise learnt from better readings
        rise = Rise.learn({**series, **known})
        odds, strays, breaks = _forward_backward(chain, rise)
        best = [int(cell.values[chances.argmax()]) for cell, chances in zip(chain, odds, strict=True)]
        series = {c.day: value for c, value, stray in zip(chain, best, strays, strict=True) if stray < 0.5}
    if not known:
        for index in _unclear_alike(chain, best):
            odds[index] = (odds[index] + chain[index].ink) / 2
    misfits = np.minimum(1, strays + breaks)
    for index in np.flatnonzero(breaks > 0.3).tolist():
        misfits[_misread_run(chain, best, strays, index, rise, known)] = 1
    return [(odds[i], float(misfits[i])) for i, cell in enumerate(chain) if cell.day in days]


def _forward_backward(
    chain: Sequence[Candidates], rise: Rise
) -> tuple[list[np.ndarray], np.ndarray, np.ndarray]:
    """Each cell's probabilities, its chance of being a stray, and the chance of a break just before it."""
    count = len(chain)
    # Everything is scaled by the spread, which keeps a month's product well within floating point.
    links = {
        (i, j): rise.spread
        * rise.chance(chain[j].values - chain[i].values[:, None], chain[j].day - chain[i].day)
        for j in range(count)
        for i in range(max(0, j - _LONGEST_STEP), j)
    }
    # A cell that is crossed out or half hidden says little about its neighbours.
    stray = [_RECORDED_STRAY if cell.recorded else 0.05 if cell.doubt else _STRAY for cell in chain]
    skipped = {(i, j): float(np.prod(stray[i + 1 : j])) for j in range(count + 1) for i in range(-1, j)}
    forward: list[np.ndarray] = []
    broken = np.zeros(count)
    for j, cell in enumerate(chain):
        earlier = range(max(0, j - _LONGEST_STEP), j)
        broken[j] = _BREAK * sum(skipped[i, j] * forward[i].sum() for i in range(j))
        linked = sum(skipped[i, j] * forward[i] @ links[i, j] for i in earlier)
        forward.append(cell.ink * (skipped[-1, j] + broken[j] + linked))
    backward = [np.zeros(0)] * count
    for i in reversed(range(count)):
        backward[i] = np.full(len(chain[i].ink), skipped[i, count])
        for j in range(i + 1, count):
            ahead = skipped[i, j] * chain[j].ink * backward[j]
            backward[i] += _BREAK * ahead.sum() + (links[i, j] @ ahead if (i, j) in links else 0)
    total = sum(forward[i].sum() * skipped[i, count] for i in range(count))
    fitting = [before * after / total for before, after in zip(forward, backward, strict=True)]
    strays = np.clip([1 - chances.sum() for chances in fitting], 0, 1)
    odds = [chances + share * cell.ink for chances, share, cell in zip(fitting, strays, chain, strict=True)]
    return (
        odds,
        strays,
        broken * [cell.ink @ after for cell, after in zip(chain, backward, strict=True)] / total,
    )


def _misread_run(
    chain: Sequence[Candidates],
    best: list[int],
    strays: np.ndarray,
    after: int,
    rise: Rise,
    known: Mapping[int, int],
) -> list[int]:
    """The cells to doubt if one wrong digit explains a break.

    A writer whose 4 looks like a 9 repeats it down the page, and those cells agree well with each other.
    """
    if rise.plausible(best[after], days=3):  # a new meter, or a rollover
        return []
    before = next((i for i in reversed(range(after)) if strays[i] < 0.5), after - 1)
    jump, days = best[after] - best[before], chain[after].day - chain[before].day
    for place in (10**power for power in reversed(range(len(str(max(best[before], best[after])))))):
        slip = (best[after] // place % 10 - best[before] // place % 10) * place
        if any(change and rise.plausible(jump - change, days) for change in (slip, slip - place)):
            sides = (range(before + 1), before), (range(after, len(chain)), after)
            runs = [[i for i in side if best[i] // place == best[edge] // place] for side, edge in sides]
            return [i for run in runs if not any(chain[i].day in known for i in run) for i in run]
    return []


def _unclear_alike(chain: Sequence[Candidates], best: list[int]) -> list[int]:
    """The cells to doubt if most of the column has one and the same rival digit.

    The chain counts each cell as fresh evidence, but one hand's odd digit, repeated, is a single doubt.
    """
    rivals: dict[int, list[int]] = {}
    for index, (cell, value) in enumerate(zip(chain, best, strict=True)):
        close = cell.ink > 0.3 * cell.ink[cell.values == value].max()
        for rival in cell.values[close & (cell.values != value)].tolist():
            rivals.setdefault(rival - value, []).append(index)
    return [index for cells in rivals.values() if len(cells) > len(chain) / 2 for index in cells]
