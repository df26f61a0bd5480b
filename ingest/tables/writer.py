"""Rows as the bytes of a CSV, XLSX or JSON file. Text stays text in a spreadsheet."""

import csv
import datetime as dt
import io
import json
import re
from collections.abc import Mapping, Sequence
from decimal import Decimal

from ingest.tables.dialect import FORMULA_LIKE
from records.errors import JualogError

MEDIA_TYPES = {
    "csv": "text/csv; charset=utf-8",
    "json": "application/json",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
}
Written = str | Decimal | dt.date | dt.time | None
Rows = Sequence[Mapping[str, Written]]
# What XML cannot hold, and text that looks like the escape for it.
_NOT_FOR_XML = re.compile(r"[\x00-\x08\x0b-\x1f\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4})")


def write_table(columns: Sequence[str], rows: Rows, file_format: str, *, sheet: str, bom: bool) -> bytes:
    """`bom` is for CSV: Excel needs the mark to show accents, while many scripts trip over it."""
    if file_format == "csv":
        return _csv(columns, rows).encode("utf-8-sig" if bom else "utf-8")
    if file_format == "json":
        lines = ",\n".join(json.dumps(json_row(row), ensure_ascii=False) for row in rows)
        return (f"[\n{lines}\n]\n" if rows else "[]\n").encode()
    if file_format == "xlsx":
        return _xlsx(columns, rows, sheet)
    raise JualogError(f"{file_format!r} is not a format. Use {', '.join(MEDIA_TYPES)}.")


def json_row(row: Mapping[str, Written]) -> dict[str, str | float | None]:
    return {name: None if value is None else _json_value(value) for name, value in row.items()}


def _json_value(value: Written) -> str | float:
    text = _text(value)
    if not isinstance(value, Decimal):
        return text
    return float(text) if "." in text else int(text)


def _text(value: Written) -> str:
    if isinstance(value, Decimal):
        return f"{value:f}"
    if isinstance(value, dt.time):
        return f"{value:%H:%M}"
    return "" if value is None else str(value)


def _csv(columns: Sequence[str], rows: Rows) -> str:
    file = io.StringIO()
    writer = csv.writer(file)
    writer.writerow(columns)
    for row in rows:
        texts = (_text(row[column]) for column in columns)
        writer.writerow("'" + text if FORMULA_LIKE.match(text) else text for text in texts)
    return file.getvalue()


def _xlsx(columns: Sequence[str], rows: Rows, title: str) -> bytes:
    from openpyxl import Workbook
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter

    book = Workbook(write_only=True)
    sheet = book.create_sheet(title)
    sheet.freeze_panes = "B2"
    for number, column in enumerate(columns, 1):
        longest = max([len(column), *(len(_text(row[column])) for row in rows)])
        sheet.column_dimensions[get_column_letter(number)].width = min(longest, 50) + 3

    def cell(value: Written, *, is_heading: bool = False) -> object:
        if value is None or isinstance(value, Decimal):
            return value
        if not isinstance(value, str):
            written = WriteOnlyCell(sheet, value)
            written.number_format = "hh:mm" if isinstance(value, dt.time) else "yyyy-mm-dd"
            return written
        written = WriteOnlyCell(sheet, _NOT_FOR_XML.sub(lambda match: f"_x{ord(match[0]):04X}_", value))
        written.data_type = "s"  # not a formula, whatever it starts with
        if is_heading:
            written.font = Font(bold=True)
        return written

    sheet.append([cell(column, is_heading=True) for column in columns])
    for row in rows:
        sheet.append([cell(row[column]) for column in columns])
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()
