"""Decode a column, and decide which of its values are sure."""

import datetime as dt
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal

import numpy as np

from ocr.decoding.candidates import Candidates
from ocr.decoding.counters import weigh_counter
from ocr.decoding.levels import weigh_levels
from ocr.results import Doubt
from records.fields import COUNTERS, GAUGES
from records.month import Month
from records.reading import Reading
from records.site import Site

SURE = 0.93  # chosen on the tuning writers: about 0.3% of sure values were then wrong
_LEAST_INK = 0.02  # context may not pick a reading with less of the best reading's ink than this
_MISFIT = 0.3
_TEXTED = 200  # how much likelier the paper is to repeat that day's text than to give one other value
_DAYS_AROUND = 60


@dataclass(frozen=True, slots=True)
class Context:
    """What is known beside the ink: the site, its history, and what was texted in or after the month."""

    site: Site | None = None
    readings: Sequence[Reading] = ()
    ink_only: bool = False  # read each cell by itself, to measure what context is worth

    def known(self, month: Month, field: str, decimals: int) -> dict[int, int]:
        """A column's recorded values in the form of `Candidates`, by days from the month's day 0."""
        known = {}
        for reading in self.readings:
            day = (reading.day - month.first).days + 1
            if not -_DAYS_AROUND <= day <= month.length + _DAYS_AROUND:
                continue
            if field == "time" and reading.time:
                known[day] = reading.time.hour * 100 + reading.time.minute
            elif (value := reading.carried(field)) is not None:
                known[day] = round(value.scaleb(decimals))
        return known


@dataclass(frozen=True, slots=True)
class Verdict:
    """A cell's readings, most probable first."""

    values: np.ndarray
    chances: np.ndarray
    doubt: Doubt | None


def decode_column(
    cells: Sequence[Candidates],
    field: str,
    decimals: int,
    known: Mapping[int, int],
    volts: int | None = None,
    sure: float = SURE,
) -> list[Verdict]:
    """`cells` are the written ones, by day. `known` comes from `Context.known`; `volts` is the bank's."""
    if not cells:
        return []
    leaning = [_with_text(cell, known.get(cell.day)) for cell in cells]
    if field in COUNTERS:
        weighed = weigh_counter(leaning, known)
    elif field in (*GAUGES, "time"):
        weighed = weigh_levels(leaning, known, field, decimals, volts)
    else:
        weighed = [(cell.ink, 0.0) for cell in leaning]
    verdicts = []
    for cell, (chances, misfit) in zip(cells, weighed, strict=True):
        order = np.argsort(-chances)
        doubt = cell.doubt
        if not doubt and (misfit > _MISFIT or cell.ink[order[0]] < _LEAST_INK * cell.ink.max()):
            doubt = Doubt.DOES_NOT_FIT
        elif not doubt and chances[order[0]] < sure:
            doubt = Doubt.UNCLEAR
        verdicts.append(Verdict(cell.values[order], chances[order], doubt))
    return verdicts


def as_value(number: int, field: str, decimals: int) -> Decimal | dt.time | None:
    """A candidate as the records hold it. None for a time that no clock shows."""
    if field != "time":
        return Decimal(int(number)).scaleb(-decimals)
    hour, minute = divmod(int(number), 100)
    return dt.time(hour, minute) if hour < 24 and minute < 60 else None


def _with_text(cell: Candidates, texted: int | None) -> Candidates:
    if texted is None:
        return cell
    odds = cell.ink * np.where(cell.values == texted, _TEXTED, 1)
    return replace(cell, ink=odds / odds.sum())
