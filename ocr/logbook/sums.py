"""The columns that the writer calculated: evidence for the meters, and a check on the writer."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from decimal import ROUND_HALF_UP, Decimal
from itertools import pairwise

import numpy as np

from ocr.decoding.candidates import Candidates
from ocr.logbook.columns import DAILY, TOTALS

_SLIP = 0.004  # of any one wrong result, against the right one
_ROUNDED = 0.03  # a result one place off, as from a meter with more decimals than were noted
_CLEAR = 0.98


@dataclass(frozen=True, slots=True)
class Calculated:
    """A calculated cell's readings, in its own unit."""

    values: np.ndarray
    ink: np.ndarray
    decimals: int

    @property
    def best(self) -> Decimal:
        return Decimal(f"{self.values[self.ink.argmax()]:.{self.decimals}f}")

    def support(self, results: np.ndarray) -> np.ndarray:
        """How well the ink agrees with each true result."""
        places = np.abs(results[..., None] - self.values) * 10**self.decimals
        return np.asarray(np.where(places < 0.51, 1, _ROUNDED * (places < 1.01)) @ self.ink + _SLIP)


Sums = Mapping[tuple[int, str], Calculated]  # by day and column


@dataclass(frozen=True, slots=True)
class WrongSum:
    day: int
    column: str
    written: Decimal
    correct: Decimal


def with_totals(sums: Sums) -> Sums:
    """The daily cells, each weighed by its row's total and share."""
    weighed = dict(sums)
    for (day, name), total in sums.items():
        parts = [(day, DAILY[meter]) for meter in TOTALS.get(name, ()) if (day, DAILY[meter]) in sums]
        if not parts:
            continue
        first = sums[parts[0]]
        second = sums[parts[1]] if len(parts) > 1 else Calculated(np.zeros(1), np.ones(1), 0)
        both = first.values[:, None] + second.values
        odds = np.outer(first.ink, second.ink) * (total.support(both) + 0.02)
        if name == "generated" and len(parts) > 1 and (share := sums.get((day, "pv_share"))):
            odds *= share.support(100 * first.values[:, None] / np.maximum(both, 1e-9)) + 0.1
        for key, axis in zip(parts, (1, 0), strict=False):
            weighed[key] = replace(sums[key], ink=odds.sum(axis=axis) / odds.sum())
    return weighed


def with_dailies(cells: Sequence[Candidates], meter: str, decimals: int, sums: Sums) -> list[Candidates]:
    """A meter's cells, each weighed by the written rises that lead to it and from it."""
    links, agreeing = [], []
    for before, cell in pairwise(cells):
        rises = (cell.values - before.values[:, None]) / 10**decimals / (cell.day - before.day)
        daily = sums.get((cell.day, DAILY[meter]))
        links.append(daily.support(rises) if daily else np.ones(rises.shape))
        if daily:
            agreeing.append(before.ink @ links[-1] @ cell.ink > 0.1)
    if not agreeing or np.mean(agreeing) < 0.3:  # the column is not what the guide means by it
        return list(cells)
    forward, backward = [cells[0].ink], [np.ones(len(cells[-1].ink))]
    for link, cell in zip(links, cells[1:], strict=True):
        odds = forward[-1] @ link * cell.ink
        forward.append(odds / odds.sum())
    for link, cell in zip(links[::-1], cells[:0:-1], strict=True):
        odds = link @ (backward[0] * cell.ink)
        backward.insert(0, odds / odds.sum())
    return [replace(c, ink=a * b / (a @ b)) for c, a, b in zip(cells, forward, backward, strict=True)]


def implied(best: Mapping[int, int], meter: str, decimals: int, sums: Sums) -> dict[int, set[int]]:
    """For each day, the values that its neighbours and the written rises lead to."""
    expected: dict[int, set[int]] = {day: set() for day in best}
    for before, day in pairwise(sorted(best)):
        if daily := sums.get((day, DAILY[meter])):
            for rise in daily.values[np.argsort(-daily.ink)[:2]].tolist():
                step = round(rise * 10**decimals * (day - before))
                expected[day].add(best[before] + step)
                expected[before].add(max(0, best[day] - step))
    return expected


def wrong_sums(meters: Mapping[str, Mapping[int, Decimal | None]], sums: Sums) -> list[WrongSum]:
    """`meters` has each written day's value, or None where it is not sure. Only clear ink is accused."""
    wrong: list[WrongSum] = []
    rises: dict[tuple[int, str], Decimal] = {}
    for meter, column in meters.items():
        for before, day in pairwise(sorted(column)):
            earlier, later = column[before], column[day]
            if earlier is not None and later is not None and later >= earlier:
                rises[day, meter] = (later - earlier) / (day - before)
                wrong += _checked(day, DAILY[meter], rises[day, meter], sums)
    # A total that follows from a wrong daily figure is the same mistake.
    for day in sorted({day for day, _ in rises} - {each.day for each in wrong}):
        for name, parts in TOTALS.items():
            keys = [(day, meter) for meter in parts if meters.get(meter)]
            if not keys or not all(key in rises and _agrees(key, rises[key], sums) for key in keys):
                continue
            total = sum((sums[day, DAILY[meter]].best for _, meter in keys), Decimal(0))
            found = list(_checked(day, name, total, sums))
            if name == "generated" and total and not found and (day, "pv") in keys:
                found += _checked(day, "pv_share", 100 * sums[day, "daily_pv"].best / total, sums)
            wrong += found
    return sorted(wrong, key=lambda each: each.day)


def contradicted(days: Sequence[int], meter: str, wrong: Sequence[WrongSum]) -> list[int]:
    """The days at odds with the sums on each side that has one. One misreading is likelier than two slips."""
    odd = {each.day for each in wrong if each.column == DAILY[meter]}
    return [
        day
        for index, day in enumerate(days)
        if len(days) > 1 and all(link in odd for link in days[max(index, 1) : index + 2])
    ]


def _agrees(key: tuple[int, str], rise: Decimal, sums: Sums) -> bool:
    daily = sums.get((key[0], DAILY[key[1]]))
    return daily is not None and abs(daily.best - rise) <= Decimal(1).scaleb(-daily.decimals)


def _checked(day: int, column: str, correct: Decimal, sums: Sums) -> Iterator[WrongSum]:
    cell = sums.get((day, column))
    if cell and cell.ink.max() >= _CLEAR:
        place = Decimal(1).scaleb(-cell.decimals)
        if abs(cell.best - correct) > place:
            yield WrongSum(day, column, cell.best, correct.quantize(place, ROUND_HALF_UP))
