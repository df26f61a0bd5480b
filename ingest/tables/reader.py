"""A file's bytes as tables. The content tells the format, never the file's name."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path

from ingest.tables.decoding import decode, find_encoding, refuse_other_kinds
from ingest.tables.dialect import find_dialect, mark_overlong_rows, text_rows
from ingest.tables.header import IsHeader, split_tables
from ingest.tables.json_table import json_table, parse_json
from ingest.tables.table import MAX_BYTES, Row, Table, check_column_count, check_row_count, shown
from ingest.tables.workbook import workbook_rows
from records.errors import JualogError

_JSON = re.compile(r"\s*(\{|\[\s*([\[\]{\"]|[0-9]+\s*[,\]]|$))")


@dataclass(frozen=True, slots=True)
class Wanted:
    """How to know the table that an importer looks for."""

    is_header: IsHeader
    description: str  # completes "The headings must name ..."


@dataclass(slots=True)
class Contents:
    tables: list[Table]  # at least one
    remarks: list[str] = field(default_factory=list)


def read_file(path: Path) -> bytes:
    """No more than it takes to see that the file is too large."""
    with path.open("rb") as file:
        return file.read(MAX_BYTES + 1)


def read_tables(
    data: bytes, wanted: Wanted, *, encoding: str | None = None, sheet: str | None = None
) -> Contents:
    if len(data) > MAX_BYTES:
        raise JualogError(f"The file is larger than {MAX_BYTES // 10**6} MB. Split it.")
    if data.startswith((b"PK\3\4", b"PK\5\6")):
        return _from_workbook(data, wanted, sheet)
    refuse_other_kinds(data)
    found = find_encoding(data, encoding)
    text = decode(data, found)
    if not text.strip():
        raise JualogError("The file is empty.")
    contents = read_objects(parse_json(text), wanted) if _JSON.match(text) else _from_text(text, wanted)
    if found.is_guess:
        contents.remarks.append(
            f"The file is not valid UTF-8 and was read as {found.name}. Check the accents in names and notes."
        )
    return contents


def read_objects(document: object, wanted: Wanted) -> Contents:
    """The same for JSON that is already parsed."""
    table = json_table(document)
    if not table.rows:
        raise JualogError("The JSON list is empty.")
    if not wanted.is_header(table.headings):
        found = shown(", ".join(table.headings))
        raise JualogError(
            f"The JSON must be a list of objects that name {wanted.description}. Found: {found}."
        )
    return Contents([table])


def _from_text(text: str, wanted: Wanted) -> Contents:
    separator = find_dialect(text, wanted.is_header).separator
    rows: list[Row] = []
    for row in text_rows(text, separator):
        rows.append(row)
        check_row_count(len(rows))
        check_column_count(len(row.cells) - row.cells.count(""))
    if not (tables := split_tables(rows, wanted.is_header)):
        raise _no_headings(wanted, rows)
    for table in tables:
        table.separator = separator
        mark_overlong_rows(table)
    return Contents(tables)


def _from_workbook(data: bytes, wanted: Wanted, only: str | None) -> Contents:
    contents = Contents([])
    sheets = workbook_rows(data, contents.remarks)
    if only:
        names = ", ".join(map(shown, sheets))
        sheets = {name: rows for name, rows in sheets.items() if name.strip().lower() == only.strip().lower()}
        if not sheets:
            raise JualogError(f"The workbook has no sheet {shown(only)}. It has {names}.")
    for name, rows in sheets.items():
        tables = split_tables(rows, wanted.is_header)
        for table in tables:
            table.sheet = name
        if rows and not tables:
            contents.remarks.append(f"Sheet {shown(name)} was left out: it has no headings that are known.")
        contents.tables += tables
    if not contents.tables:
        raise _no_headings(wanted, (row for rows in sheets.values() for row in rows))
    return contents


def _no_headings(wanted: Wanted, rows: Iterable[Row]) -> JualogError:
    if (first := next(iter(rows), None)) is None:
        return JualogError("The file is empty.")
    return JualogError(
        f"No row of headings was found. It must name {wanted.description}. "
        f"The file starts {shown(first.text)}."
    )
