"""The day of each row of readings, from a date or from a day's number and the month above it."""

import dataclasses
import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple
from zoneinfo import ZoneInfo

from ingest.tables.dates import NOT_A_DATE, Moment, month_in, read_dates
from ingest.tables.options import Options
from ingest.tables.quantities import is_nothing
from ingest.tables.reading_columns import Columns
from ingest.tables.table import Cell, FileQuestion, Refusal, Row, cell_text, is_summary
from records.errors import JualogError
from records.month import Month
from records.site import Site

_DAY_NUMBER = re.compile(r"([0-9]{1,2})(\.0?|st|nd|rd|th)?")
_DAY_AND_MONTH = re.compile(r"[0-9]{1,2}[ /.-]+([0-9]{1,2}|[^\W\d]{3,9})\.?|[^\W\d]{3,9}\.? [0-9]{1,2}")
_NOT_VALUES = ("date", "day", "month", "year", "site")
_RESTART = 15  # a day's number that falls by more belongs to another month


class DatedRow(NamedTuple):
    columns: Columns
    row: Row
    moment: Moment


def dated_rows(
    tables: Sequence[Columns], site: Site, options: Options, refused: list[Refusal]
) -> list[DatedRow]:
    told = Month.parse(options.month) if options.month else None
    found = []
    for columns in tables:
        # Among several tables, the month that we are told is for the one without a title.
        month = told if told and len(tables) == 1 else _month_of_title(columns) or told
        found += [(columns, row, cell) for row, cell in _date_cells(columns, month, refused)]
    moments = read_dates([cell for _, _, cell in found], ZoneInfo(site.timezone), options.date_order)
    rows = []
    for (columns, row, cell), moment in zip(found, moments, strict=True):
        if moment:
            rows.append(DatedRow(columns, row, moment))
        else:
            reason = "The row has no date." if cell == "" else NOT_A_DATE
            refused.append(Refusal(row.line, cell_text(cell) or row.text, reason, sheet=columns.table.sheet))
    return rows


def _date_cells(columns: Columns, month: Month | None, refused: list[Refusal]) -> Iterator[tuple[Row, Cell]]:
    """The rows that hold values, each with its date written out in full."""
    table, indexes = columns.table, columns.indexes
    date_index = indexes.get("date", indexes.get("day"))
    values = [index for name, index in indexes.items() if name not in _NOT_VALUES] + columns.notes
    highest, counts_up = 0, _counts_up(table.rows, date_index)
    for row in table.rows:
        cell = row.cell(date_index)
        text = cell_text(cell)
        number = _DAY_NUMBER.fullmatch(text)
        is_empty = all(is_nothing(row.cell(index)) for index in values)
        if not number and _is_title(row, text, is_empty) and (named := month_in(row.text)):
            month, highest = named, highest if named == month else 0
        elif is_summary(text or row.text) or (is_empty and not row.fault and _is_harmless(text or row.text)):
            continue
        elif row.fault:
            refused.append(Refusal(row.line, row.text, row.fault, sheet=table.sheet))
        elif number and "month" in indexes:
            month_text, year = (cell_text(row.cell(indexes.get(name))) for name in ("month", "year"))
            own = month_in(f"Month {month_text} {year}") or month_in(month_text[:7])
            yield row, f"{own}-{number[1]}" if own else f"{number[1]} {month_text}"
        elif number and int(number[1]) < highest - _RESTART:
            reason = "The day numbers start again. Put a line like 'July 2026' above the new month."
            refused.append(Refusal(row.line, text, reason, sheet=table.sheet))
        elif number:
            highest = max(highest, int(number[1]) if int(number[1]) <= 31 and counts_up else 0)
            yield row, f"{_require(month)}-{int(number[1]):02}"
        else:
            yield row, f"{text} {month.year}" if month and _DAY_AND_MONTH.fullmatch(text) else cell


def _month_of_title(columns: Columns) -> Month | None:
    title = columns.table.title
    texts = [*(row.text for row in reversed(title)), " ".join(row.text for row in title), columns.table.sheet]
    # "Printed 2 July 2026" names a day, and need not be of the table's month.
    months = {month_in(text) for text in texts if not re.search(r"(?i)print|export|creat|updat", text)}
    months.discard(None)
    return months.pop() if len(months) == 1 else None


def _is_title(row: Row, date_text: str, is_empty: bool) -> bool:
    """Words before a month, or a month alone; not a day's date."""
    pieces = re.findall(r"[0-9]+", row.text)
    is_labelled = re.match(r"(?i)(year|month|ann[eé]e|mois|mwaka|mwezi)\b", row.text)
    return bool(is_labelled) or (
        is_empty and len(pieces) <= 2 and not re.match(r"\d\d?\W+[^\W\d]", date_text)
    )


def _is_harmless(text: str) -> bool:
    """A day left blank, or a footer. Not a whole row that another separator has left in one cell."""
    return not (re.search("[0-9]", text) and re.search(r"[;\t|]|,.*,.*,|[0-9],[0-9]", text))


def _counts_up(rows: Sequence[Row], index: int | None) -> bool:
    matches = (_DAY_NUMBER.fullmatch(cell_text(row.cell(index))) for row in rows[:5])
    numbers = [int(match[1]) for match in matches if match]
    return len(numbers) < 2 or not 0 < numbers[0] - numbers[1] <= _RESTART


def _require(month: Month | None) -> Month:
    if month is None:
        raise FileQuestion("The rows give only the day. Which month is this, like 2026-06?", "month", {})
    return month


def of_this_site(tables: list[Columns], site: Site, remarks: list[str]) -> list[Columns]:
    """A file may hold several sites, in a sheet each or told apart by a column."""
    names = {site.code.lower(), site.name.lower()} - {""}
    if own := [columns for columns in tables if columns.table.sheet.strip().lower() in names]:
        if len(own) < len(tables):
            remarks.append(f"Only the sheet named after {site.code} was read.")
        tables = own
    others = 0
    for columns in tables:
        if (index := columns.indexes.get("site")) is not None:
            rows, kept, code = columns.table.rows, [], ""
            for row in rows:
                code = cell_text(row.cell(index)).lower() or code  # merged cells name it once
                if not code or code in names:
                    kept.append(row)
            columns.table = dataclasses.replace(columns.table, rows=kept)
            others += len(rows) - len(kept)
    if others and not any(columns.table.rows for columns in tables):
        raise JualogError(f"The file's site column names other sites than {site.code}.")
    if others:
        remarks.append(f"Rows of other sites were left out: {others}.")
    return tables
