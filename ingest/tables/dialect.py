"""Separated text: which separator it uses, and its rows."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from ingest.tables.header import TITLE_ROWS, IsHeader, find_header
from ingest.tables.table import Row, Table, text_cell
from records.errors import JualogError

SEPARATORS = ",;\t|"
# A spreadsheet would run these as formulas. Export puts an apostrophe before them, and import takes it off.
FORMULA_LIKE = re.compile(r"'*[=+\-@\t\r]")
_DECLARED = re.compile(r'"?sep=([^\r\n"])"?[,;\t]*(?=[\r\n])', re.IGNORECASE)
_SAMPLE = 65_536


class Dialect(NamedTuple):
    separator: str
    header_line: int | None  # from 1; None if no separator shows the headings


def find_dialect(text: str, is_header: IsHeader) -> Dialect:
    """The separator under which the headings appear. Counting marks would trip over decimal commas."""
    declared = _DECLARED.match(text)
    separators = declared[1] if declared else SEPARATORS
    found = []
    for separator in separators:
        rows = list(islice(text_rows(text[:_SAMPLE], separator), TITLE_ROWS))
        if (index := find_header(rows, is_header)) is not None:
            found.append((len(rows[index].cells), Dialect(separator, rows[index].line)))
    return max(found)[1] if found else Dialect(max(separators, key=text[:_SAMPLE].count), None)


def text_rows(text: str, separator: str) -> Iterator[Row]:
    """The filled rows."""
    lines = io.StringIO(text, newline="").readlines()
    start = 1 if _DECLARED.match(text) else 0
    while start < len(lines):
        offset = start
        rest = map(lines.__getitem__, range(offset, len(lines)))
        reader = csv.reader(rest, delimiter=separator, skipinitialspace=separator != " ", strict=True)
        try:
            for cells in reader:
                if any(map(str.strip, cells)):
                    yield _row(start + 1, cells)
                start = offset + reader.line_num
        except csv.Error:  # a stray quotation mark must not swallow the rows after it
            yield _lone_row(start + 1, lines[start], separator)
            start += 1


def mark_overlong_rows(table: Table) -> None:
    """A separator inside an unquoted value moves every cell after it under the wrong heading."""
    width = len(table.headings)
    lengths = Counter(len(row.cells) for row in table.rows)
    usual = max([width, *(length for length, _ in lengths.most_common(1))])
    for index, row in enumerate(table.rows):
        if any(row.cells[width:]) or (len(row.cells) > usual and _may_hold_a_split_number(table, row)):
            fault = (
                f"The row has {len(row.cells)} cells for {width} headings. "
                f"Put a value that holds {table.separator!r} in quotation marks."
            )
            table.rows[index] = row._replace(fault=fault)


def _may_hold_a_split_number(table: Table, row: Row) -> bool:
    whole = "".join("9" if str(cell).isdigit() else " " for cell in row.cells)
    return table.separator == "," and "99" in whole


def _lone_row(number: int, line: str, separator: str) -> Row:
    try:
        cells = next(csv.reader([line.rstrip("\r\n")], delimiter=separator, skipinitialspace=True), [])
    except csv.Error as error:
        raise JualogError(f"Line {number} is too long to be a row of a table.") from error
    fault = "A quotation mark is not closed." if line.count('"') % 2 else ""
    return _row(number, cells)._replace(fault=fault)


def _row(line: int, cells: list[str]) -> Row:
    return Row(line, [_unguarded(text_cell(cell)) for cell in cells])


def _unguarded(text: str) -> str:
    if text.startswith("'") and FORMULA_LIKE.match(text):
        return text[1:]
    if text.startswith('="') and text.endswith('"') and text[2:-1].lstrip("+").isdigit():
        return text[2:-1]  # how other programs keep a number's leading zero from Excel
    return text
