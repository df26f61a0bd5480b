"""Finding the headings among a sheet's rows, and reading a heading."""

import re
from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import NamedTuple

from anyascii import anyascii

from ingest.tables.table import Cell, Row, Table, cell_text

TITLE_ROWS = 50  # the headings stand within so many filled rows
IsHeader = Callable[[Sequence[str]], bool]

_BRACKETS = re.compile(r"[\[(]([^\[\]()]*)[\])]")
_UNIT = r"[kmg]?wh?|kwp|v|vdc|volts?|%|percent|pct|l|litres?|liters?|h|hh ?: ?mm|a|ah|gal"
_LAST_WORD_A_UNIT = re.compile(rf"(.*[a-z].*?)(?:[ _,/-]+(?:in )?|(?=%))({_UNIT})")
_ONLY_A_UNIT = re.compile(rf"[\[(].*[\])]|({_UNIT})(/\w+)?", re.IGNORECASE)


class Heading(NamedTuple):
    name: str  # small letters and digits only
    unit: str


@lru_cache(maxsize=1000)
def read_heading(text: str) -> Heading:
    """`E_PV [kWh]` and `epv kwh` are both ("epv", "kwh")."""
    text = " ".join(anyascii(text[:100]).lower().split())
    unit = "".join(_BRACKETS.findall(text))
    text = _BRACKETS.sub("", text).strip()
    if not unit and (match := _LAST_WORD_A_UNIT.fullmatch(text)):
        text, unit = match.groups()
    return Heading(re.sub("[^a-z0-9]", "", text), unit.replace(" ", ""))


def find_header(rows: Sequence[Row], is_header: IsHeader) -> int | None:
    return next((index for index, row in enumerate(rows[:TITLE_ROWS]) if is_header(_texts(row))), None)


def split_tables(rows: Sequence[Row], is_header: IsHeader) -> list[Table]:
    """The tables among filled rows. Repeated headings are dropped; other ones start another table."""
    if (start := find_header(rows, is_header)) is None:
        return []
    header = _texts(rows[start])
    tables = [Table(header, [], list(rows[:start]))]
    under_header = True
    for row in rows[start + 1 :]:
        table = tables[-1]
        if under_header and all(_is_unit(cell) for cell in row.cells if cell != ""):
            units = [cell_text(row.cell(index)).strip("[]()") for index in range(len(header))]
            table.headings = [f"{h} [{u}]" if u else h for h, u in zip(header, units, strict=True)]
        elif under_header := _has_only_words(row) and is_header(_texts(row)):
            if _texts(row) != header:
                header = _texts(row)
                tables.append(Table(header, []))
        else:
            table.rows.append(row)
    return tables


def _texts(row: Row) -> list[str]:
    return [cell_text(cell) for cell in row.cells]


def _is_unit(cell: Cell) -> bool:
    return isinstance(cell, str) and _ONLY_A_UNIT.fullmatch(cell) is not None


def _has_only_words(row: Row) -> bool:
    return all(isinstance(cell, str) and not cell[:1].isdigit() for cell in row.cells)
