"""The rows of an XLSX workbook."""

import datetime as dt
import io
import re
import warnings
import zipfile
from typing import Any

from ingest.tables.decoding import SAVE_AS
from ingest.tables.table import (
    MAX_COLUMNS,
    MAX_UNPACKED_BYTES,
    Cell,
    Row,
    check_column_count,
    check_row_count,
    number_cell,
    text_cell,
)
from records.errors import JualogError

_ESCAPED = re.compile(r"_x([0-9A-Fa-f]{4})_")  # how XLSX holds what XML cannot
_FORMULA_WITHOUT_RESULT = re.compile(rb"</f>(<v ?/>|<v></v>)?</c>")
_LAST_ROW = 1_048_576


def workbook_rows(data: bytes, remarks: list[str]) -> dict[str, list[Row]]:
    """The filled rows of each visible sheet."""
    try:
        _inspect_archive(data, remarks)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions that we do not read
            return _sheets(data)
    except JualogError:
        raise
    except Exception as error:  # zipfile, the XML parser and openpyxl each have errors of their own
        raise JualogError(f"The workbook is damaged or incomplete. {SAVE_AS}") from error


def _inspect_archive(data: bytes, remarks: list[str]) -> None:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        names = archive.namelist()
        if sum(member.file_size for member in archive.infolist()) > MAX_UNPACKED_BYTES:
            raise JualogError(
                f"The workbook unpacks to more than {MAX_UNPACKED_BYTES // 10**6} MB. Split it."
            )
        if "content.xml" in names:
            raise JualogError(f"This is an OpenDocument file (.ods). {SAVE_AS}")
        if not any(re.fullmatch(r"xl/workbook\d*\.xml", name) for name in names):
            raise JualogError(f"This is a ZIP archive or a document, not an XLSX workbook. {SAVE_AS}")
        sheets = (archive.read(name) for name in names if name.startswith("xl/worksheets/"))
        if any(_FORMULA_WITHOUT_RESULT.search(sheet) for sheet in sheets):
            remarks.append(
                "Some formulas have no saved result and were read as empty. "
                "To get their values, open the file in a spreadsheet and save it."
            )


def _sheets(data: bytes) -> dict[str, list[Row]]:
    from openpyxl import load_workbook

    book = load_workbook(io.BytesIO(data), read_only=True, data_only=True, keep_links=False)
    sheets: dict[str, list[Row]] = {}
    count = 0
    for sheet in book.worksheets:
        if sheet.sheet_state != "visible":
            continue
        sheet.reset_dimensions()  # some programs state them wrongly
        rows = sheets[sheet.title] = []
        for line, found in zip(range(1, _LAST_ROW + 1), sheet.iter_rows(), strict=False):
            cells = [_cell(cell) for cell in found[: MAX_COLUMNS + 1]]
            while cells and cells[-1] == "":
                cells.pop()
            if cells:
                count += 1
                check_row_count(count)
                check_column_count(len(cells))
                rows.append(Row(line, cells))
    return sheets


def _cell(cell: Any) -> Cell:
    match value := cell.value:
        case None:
            return ""
        case bool():
            return "yes" if value else "no"
        case int() | float():
            is_percent = re.search(r"[0#] ?%", cell.number_format or "")
            # Fifteen digits are what a spreadsheet shows; the rest is binary noise.
            return number_cell(f"{value * 100 if is_percent else value:.15g}")
        case dt.datetime() | dt.time():
            return value
        case dt.timedelta():
            return "{}:{:02}".format(*divmod(round(value.total_seconds() / 60), 60))
    return text_cell(_ESCAPED.sub(lambda match: chr(int(match[1], 16)), str(value)))
