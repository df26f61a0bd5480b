"""A long column of numbers, without the values that no sensor measured."""

import re
from collections.abc import Iterable
from typing import Final

import numpy as np
import pandas as pd

from evaluation.logger.series import Floats
from ingest.logger.roles import ROLES, UNITS, Meaning
from ingest.numbers import ways_to_read
from ingest.sms.plain_text import plain
from ingest.tables.quantities import decimal_marks, is_nothing
from ingest.tables.table import FileQuestion, shown
from records.fields import METERS

# What loggers write for a sensor that did not answer.
_SENTINELS: Final = (
    *(-99999, -32768, -32767, -9999, -999.9, -999, -99.9),
    *(655.35, 999, 999.9, 6553.5, 9999, 32767, 65535, 99999, 2**31 - 1, 2**32 - 1),
)
_LARGEST: Final = 1e12
_POSSIBLE: Final[dict[str, tuple[float, float]]] = {
    "volts": (0.5, 1500),
    "soc": (0, 105),
    "temperature": (-50, 100),
}
_POSSIBLE.update(dict.fromkeys(METERS, (0, _LARGEST)))
_CELL = re.compile(r"'?([+-]?)([0-9.,]+)(E[+-]?[0-9]{1,2})? ?(?:[A-Z]{1,3}|%)?")


def proven_mark(cells: Iterable[str]) -> str | None:
    marks = decimal_marks(cell.lstrip("+-−") for cell in cells)
    return marks.pop() if len(marks) == 1 else None


def read_numbers(column: pd.Series, mark: str | None) -> tuple[Floats, int]:
    """The values, and how many cells held something else."""
    if column.dtype.kind in "fiu":
        return column.to_numpy(float), 0
    codes, found = pd.factorize(column)
    texts = [str(cell).strip() for cell in found]
    mark = mark or proven_mark(texts[:2000])
    numbers = np.array([*(_number(text, mark) for text in texts), np.nan])
    filled = np.array([*(not is_nothing(text) for text in texts), False])
    return numbers[codes], int((np.isnan(numbers) & filled)[codes].sum())


def cleaned(values: Floats, meaning: Meaning) -> tuple[Floats, str]:
    """In our unit, which comes too. Power and energy get none unless the heading has one."""
    values = np.where(np.abs(values) < _LARGEST, values, np.nan)
    suspect = np.isin(values, _SENTINELS)
    others = np.abs(values[np.isfinite(values) & ~suspect])
    values[suspect & (np.abs(values) > 1.5 * others.max(initial=0))] = np.nan
    usual = ROLES.get(meaning.role, "")
    unwritten = "" if usual in ("W", "kWh") else usual
    unit, factor, offset = UNITS.get(meaning.unit, (unwritten, 1.0, 0.0)) if usual else ("", 1.0, 0.0)
    if meaning.role == "soc" and not meaning.unit and others.max(initial=0) <= 1:
        factor = 100
    values = values * factor + offset
    low, high = _POSSIBLE.get(meaning.role, (-np.inf, np.inf))
    values[(values < low) | (values > high)] = np.nan
    if meaning.role in METERS:
        _blank_dropouts(values)
    return values, unit


def _blank_dropouts(counter: Floats) -> None:
    """A zero after which the counter goes on where it was."""
    counted = pd.Series(np.where(counter > 0, counter, np.nan))
    counter[(counter == 0) & (counted.bfill() >= counted.ffill()).to_numpy()] = np.nan


def _number(text: str, mark: str | None) -> float:
    text = re.sub(r"(?<=[0-9])[ '](?=[0-9]{3})", "", plain(text[:40].replace("°", "").replace("’", "'")))
    if not (match := _CELL.fullmatch(text.strip())) or not (ways := ways_to_read(match[2].rstrip("."))):
        return np.nan
    if len(ways) > 1 and not mark and not match[3]:
        if "," in text:
            choices = {"comma": f"{min(ways):f}, with decimals", "point": f"{max(ways):f}, a whole number"}
            question = f"What is the decimal mark? Which number is {shown(text)}?"
            raise FileQuestion(question, "decimal_mark", choices)
        mark = "."
    number = min(ways) if match[3] or str(mark) in text else max(ways)
    return float(f"{match[1]}{number:f}{match[3] or ''}")
