"""JSON objects as the rows of a table."""

import json
from collections.abc import Mapping
from decimal import Decimal

from ingest.tables.table import Cell, Row, Table, check_column_count, check_row_count, number_cell, text_cell
from records.errors import JualogError


def parse_json(text: str) -> object:
    """One document, or one object to a line. Numbers keep their digits."""
    decoder = json.JSONDecoder(
        parse_float=number_cell, parse_int=number_cell, parse_constant=lambda _: None, strict=False
    )
    documents: list[object] = []
    position, text = 0, text.rstrip()
    try:
        while position < len(text):
            while text[position].isspace():
                position += 1
            document, position = decoder.raw_decode(text, position)
            documents.append(document)
            check_row_count(len(documents))
    except json.JSONDecodeError as error:
        raise JualogError(
            f"The JSON is not valid at line {error.lineno}, column {error.colno}: {error.msg}."
        ) from error
    except RecursionError as error:
        raise JualogError("The JSON is nested too deeply to be a table.") from error
    return documents[0] if len(documents) == 1 else documents


def json_table(document: object) -> Table:
    """From a list of objects, an object that holds one such list, or a single object."""
    items = _items(document)
    check_row_count(len(items))
    columns: dict[str, int] = {}
    headings: list[str] = []
    rows = []
    for number, item in enumerate(items, 1):
        if not isinstance(item, Mapping):
            rows.append(Row(number, [_cell(item)], "It is not an object with named values."))
            continue
        cells = {}
        for key, value in item.items():
            heading = text_cell(str(key))
            if (index := columns.setdefault(heading.lower(), len(headings))) == len(headings):
                headings.append(heading)
                check_column_count(len(headings))
            cells[index] = _cell(value)
        rows.append(Row(number, [cells.get(index, "") for index in range(len(headings))]))
    return Table(headings, rows)


def _items(document: object) -> list[object]:
    if isinstance(document, list):
        return document
    if not isinstance(document, Mapping):
        raise JualogError("The JSON is not a list of objects.")
    lists = [v for v in document.values() if isinstance(v, list) and v and isinstance(v[0], Mapping)]
    if len(lists) > 1:
        raise JualogError("The JSON holds several lists of objects. Give only the one to import.")
    return lists[0] if lists else [document]


def _cell(value: object, *, nested: bool = False) -> Cell:
    match value:
        case None:
            return ""
        case bool():
            return "yes" if value else "no"
        case int() | float() | Decimal():
            return number_cell(str(value))
        case Mapping() | list() if nested:
            return "..."
        case Mapping():
            return text_cell(" ".join(f"{key}={_cell(item, nested=True)}" for key, item in value.items()))
        case list():  # not by commas alone, which would make one number of [12, 6]
            return ", ".join(str(_cell(item, nested=True)) for item in value)
    return text_cell(str(value))
