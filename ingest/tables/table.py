"""A table as it was read from a file, whatever the format."""

import datetime as dt
import re
from dataclasses import dataclass, field
from decimal import Decimal
from typing import NamedTuple

from records.errors import JualogError

MAX_BYTES = 10_000_000
MAX_UNPACKED_BYTES = 50_000_000
MAX_ROWS = 50_000
MAX_COLUMNS = 200

# Text is trimmed, and empty text is an empty cell. The other types come from XLSX and JSON.
Cell = str | Decimal | dt.datetime | dt.time

_SUMMARY = re.compile(
    r"(grand |sub-? ?|monthly )?(totals?|totaux|sum|average|avg|mean|min(imum)?|max(imum)?|moyenne|jumla)\b",
    re.IGNORECASE,
)


class Row(NamedTuple):
    line: int  # as an editor or a spreadsheet numbers it; in JSON, the item's number
    cells: list[Cell]
    fault: str = ""  # why its cells cannot be matched with the headings

    def cell(self, index: int | None) -> Cell:
        return self.cells[index] if index is not None and index < len(self.cells) else ""

    @property
    def text(self) -> str:
        return " ".join(cell_text(cell) for cell in self.cells if cell != "")


@dataclass(slots=True)
class Table:
    headings: list[str]
    rows: list[Row]
    title: list[Row] = field(default_factory=list)  # what stands above the headings
    sheet: str = ""
    separator: str = ""  # of a text file


class Refusal(NamedTuple):
    """A row that was left out or, if `column` is given, one value of it."""

    line: int
    value: str
    reason: str
    column: str = ""
    sheet: str = ""

    def __str__(self) -> str:
        column = f", {shown(self.column)}" if self.column else ""
        return f"{place(self.sheet, self.line)}{column}: {shown(self.value)} refused. {self.reason}"

    def as_json(self) -> dict[str, object]:
        return self._asdict() | {"column": self.column or None, "sheet": self.sheet or None}


class FileQuestion(JualogError):
    """The file can be read in more than one way. Import it again with the answer as the option named."""

    def __init__(self, question: str, option: str, choices: dict[str, str]) -> None:
        super().__init__(question)
        self.question, self.option = question, option
        self.choices = choices  # what each answer means; empty if the answer is typed


def cell_text(cell: Cell) -> str:
    if isinstance(cell, dt.datetime):
        return cell.isoformat(" ").removesuffix(" 00:00:00")
    if isinstance(cell, dt.time):
        return f"{cell:%H:%M}"
    return cell if isinstance(cell, str) else f"{cell:f}"


def number_cell(text: str) -> Cell:
    """A number that the file marks as one. One too long to write out stays text."""
    try:
        number = Decimal(text)
    except ArithmeticError:
        return text
    return number if number.is_finite() and len(text) < 40 and abs(number.adjusted()) < 30 else text


def text_cell(text: str) -> str:
    """Trimmed, and as the database will store it, so that a second import finds it unchanged."""
    if not text.isprintable():
        text = (
            text.replace("\r\n", "\n").strip("\0").replace("\0", "\ufffd").encode(errors="replace").decode()
        )
    return text.strip()


def is_summary(text: str) -> bool:
    """Whether a row that starts so holds totals or averages."""
    return _SUMMARY.match(text) is not None


def place(sheet: str, line: int) -> str:
    return f"Sheet {shown(sheet)}, line {line}" if sheet else f"Line {line}"


def shown(text: str) -> str:
    """A piece of the file, short and safe to print."""
    return repr(text if len(text) <= 60 else text[:57] + "...")


def check_row_count(count: int) -> None:
    if count > MAX_ROWS:
        raise JualogError(f"The file has more than {MAX_ROWS:,} rows. Split it.")


def check_column_count(count: int) -> None:
    if count > MAX_COLUMNS:
        raise JualogError(f"The file has more than {MAX_COLUMNS} columns. Delete those that are not needed.")
