"""Where a logger's table starts, and its headings. The rows show it, so headings can be in any words."""

import csv
import io
import re
from collections.abc import Sequence
from itertools import islice
from typing import Final, NamedTuple

from ingest.logger.roles import UNITS, recognise, unit_key
from ingest.logger.stamps import is_count, is_day
from ingest.tables import table
from ingest.tables.decoding import decode, find_encoding, refuse_other_kinds
from ingest.tables.dialect import find_dialect, text_rows
from ingest.tables.table import cell_text, check_column_count, shown
from records.errors import JualogError

_SAMPLE: Final = 65_536
_SAMPLE_ROWS: Final = 200
_HEADER_ROWS: Final = 4  # some loggers write a device, a name, a unit and a method above each column
_NUMBER = re.compile(r"'?[+−-]?[.,]?[0-9][0-9.,eE+' -]*[^0-9]{0,4}")


class Layout(NamedTuple):
    separator: str
    headings: list[str]
    sample: list[list[str]]  # the first rows
    lines_before: int


def file_text(data: bytes, encoding: str | None) -> str:
    """With plain line ends. A workbook gives its longest sheet."""
    if data.startswith(b"PK\3\4"):
        return _workbook_text(data)
    refuse_other_kinds(data)
    text = decode(data, find_encoding(data, encoding))
    if not text or text.isspace():
        raise JualogError("The file is empty.")
    return re.sub("\r+\n?", "\n", text.replace("\r\n", "\n")).replace("\0", "")


def find_layout(text: str) -> Layout:
    separator = find_dialect(text, _is_data).separator
    start = text[: text.rfind("\n", 0, _SAMPLE)] if len(text) > _SAMPLE else text
    rows = list(islice(text_rows(start, separator), _SAMPLE_ROWS))
    cells = [[cell_text(cell) for cell in row.cells] for row in rows]
    first = next((n for n in range(len(rows)) if all(map(_is_data, cells[n : n + 3]))), None)
    if first is None:
        first = next((n for n in range(len(rows)) if _is_data(cells[n])), None)
    if first is None:
        raise JualogError(
            "No rows with a time and a number were found. Write times like 2026-06-05 14:30. "
            f"The file starts {shown(text[:200].strip())}."
        )
    sample = [row for row in cells[first:] if _has_day(row)]
    check_column_count(width := len(sample[0]))
    above = [n for n in range(first) if not _has_day(cells[n])][-_HEADER_ROWS:]
    if not above:
        return Layout(separator, [f"column {n + 1}" for n in range(width)], sample, 0)
    header = max(above, key=lambda n: (*_merit(cells[n], width), n))
    start_row = next(n for n in range(header, first + 1) if n not in above)
    headings = _with_units(cells[header], cells[header + 1 : start_row])
    return Layout(separator, headings, sample, rows[start_row].line - 1)


def _merit(row: Sequence[str], width: int) -> tuple[bool, int, bool]:
    """How much a row looks like the headings."""
    known = sum(bool(recognise(cell).role) for cell in row if unit_key(cell) not in UNITS)
    return sum(map(bool, row)) * 2 > width, known, not _is_units(row)


def _with_units(names: Sequence[str], below: Sequence[list[str]]) -> list[str]:
    headings = [" ".join(name.split()) for name in names]
    for index, unit in enumerate(next(filter(_is_units, below), [])[: len(headings)]):
        if unit := unit.strip("[]()-"):
            headings[index] += f" [{unit}]"
    return headings


def _is_units(row: Sequence[str]) -> bool:
    filled = [cell for cell in row if cell]
    return 2 * sum(unit_key(cell) in UNITS or cell[0] in "[(" for cell in filled) >= len(filled)


def _has_day(cells: Sequence[str]) -> bool:
    return any(is_count(cell) or is_day(cell) for cell in cells[:20])


def _is_data(cells: Sequence[str]) -> bool:
    times = [cell for cell in cells[:20] if is_count(cell) or is_day(cell)]
    return bool(times) and any(_NUMBER.fullmatch(cell[:40]) for cell in cells if cell != times[0])


def _workbook_text(data: bytes) -> str:
    from ingest.tables.workbook import workbook_rows

    if len(data) > table.MAX_BYTES:
        raise JualogError(f"The workbook is larger than {table.MAX_BYTES // 10**6} MB. Save it as CSV.")
    text, rows = io.StringIO(), max(workbook_rows(data, []).values(), key=len, default=[])
    csv.writer(text, lineterminator="\n").writerows(map(cell_text, row.cells) for row in rows)
    return text.getvalue()
