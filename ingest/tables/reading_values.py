"""The values in rows of readings, as proposals for the checking path."""

import datetime as dt
import re
from collections.abc import Iterator, Sequence
from decimal import Decimal
from typing import NamedTuple

from ingest.recording import Proposal
from ingest.sms.keywords import Role, vocabulary
from ingest.sms.plain_text import plain
from ingest.tables.options import Options
from ingest.tables.quantities import DECIMAL_MARKS, decimal_marks, is_nothing, read_quantity
from ingest.tables.reading_columns import NEW_METERS, Columns, column_name
from ingest.tables.reading_days import DatedRow
from ingest.tables.table import Cell, Refusal, cell_text
from ingest.tables.times import read_time
from messaging.language import language
from records.errors import JualogError
from records.fields import COUNTERS, FIELDS, NUMBERS, WEATHERS, new_meter_field
from records.site import Site

LONGEST_NOTE = 4000


class Given(NamedTuple):
    proposal: Proposal
    line: int
    sheet: str


class ValueReader:
    """Reads the rows of one table. What it cannot read goes to `refused`."""

    def __init__(self, columns: Columns, site: Site, options: Options, refused: list[Refusal]) -> None:
        self.columns, self.refused = columns, refused
        self.marks = _column_marks(columns, options.decimal_mark)
        self.words = vocabulary(language(site.language))
        self.names = [name for name in (*FIELDS, NEW_METERS) if name in columns.indexes]

    def read(self, dated: DatedRow) -> list[Given]:
        row, (day, time) = dated.row, dated.moment
        found = {"time": Proposal(day, "time", time)} if time else {}
        for name in self.names:
            if not is_nothing(cell := row.cell(self.columns.indexes[name])):
                try:
                    found |= {proposal.field: proposal for proposal in self._proposals(day, name, cell)}
                except ValueError as error:
                    self._refuse(row.line, cell, str(error), self.columns.heading(name))
        found |= {proposal.field: proposal for proposal in self._logbook(dated)}
        for counter in COUNTERS:
            new = found.get(new_meter_field(counter))
            if new and counter in found and found[counter].value == new.value:
                del found[counter]  # the old meter was not read
        return [Given(proposal, row.line, self.columns.table.sheet) for proposal in found.values()]

    def _proposals(self, day: dt.date, name: str, cell: Cell) -> Sequence[Proposal]:
        text = cell_text(cell)
        if name in NUMBERS:
            ways = read_quantity(cell, name, self.columns.unit(name), self.marks[name])
            return [Proposal(day, name, ways[0], text, ways[1:])]
        if name == NEW_METERS:
            return [
                Proposal(day, new_meter_field(counter), ways[0], text, ways[1:])
                for counter, ways in self._new_meters(text)
            ]
        if name == "time":
            if (time := read_time(cell)) is None:
                raise ValueError("It is not a time like 05:10.")
            return [Proposal(day, name, time, text)]
        if (weather := self._weather(text)) is None:
            raise ValueError(f"The weather is one of {', '.join(WEATHERS)}.")
        return [Proposal(day, name, weather, text)]

    def _new_meters(self, text: str) -> Iterator[tuple[str, tuple[Decimal, ...]]]:
        for part in re.split(r"[\s;,]+(?=[A-Za-z])", " ".join(text[:200].split())):
            name, _, number = part.replace(":", "=").partition("=")
            if (counter := column_name(name)) not in COUNTERS or not counter or not number:
                raise ValueError("Give each new meter and its first value, like pv=0.0 ac=1.5.")
            mark = "." if "," not in number else self.marks.get(counter)
            yield counter, read_quantity(number.strip(), counter, mark=mark)

    def _logbook(self, dated: DatedRow) -> Iterator[Proposal]:
        row, day, headings = dated.row, dated.moment.day, self.columns.table.headings
        note = "\n".join(filter(None, (cell_text(row.cell(index)) for index in self.columns.notes)))
        if len(note) > LONGEST_NOTE:
            reason = f"A note has at most {LONGEST_NOTE:,} characters."
            self._refuse(row.line, note, reason, headings[self.columns.notes[0]])
        elif note:
            yield Proposal(day, "note", note)
            # The guide's table has no column for the weather: it opens the logbook entry.
            is_logbook = headings[self.columns.notes[0]].lower() == "logbook" and "weather" not in self.names
            if is_logbook and (weather := self._weather(re.split("[,.;\n]", note)[0])):
                yield Proposal(day, "weather", weather, note)

    def _weather(self, text: str) -> str | None:
        meaning = self.words.get(re.sub(r"[\s'.-]", "", plain(text)))
        return meaning.value if meaning and meaning.role is Role.WEATHER else None

    def _refuse(self, line: int, cell: Cell, reason: str, heading: str) -> None:
        self.refused.append(Refusal(line, cell_text(cell), reason, heading, self.columns.table.sheet))


def _column_marks(columns: Columns, told: str | None) -> dict[str, str | None]:
    """Each column's decimal mark, by its own cells or else the others'. None leaves it to the history."""
    names = [name for name in NUMBERS if name in columns.indexes]
    if told:
        if told not in DECIMAL_MARKS:
            raise JualogError(f"{told!r} is not a decimal mark. Use point or comma.")
        return dict.fromkeys(names, DECIMAL_MARKS[told])
    rows = [row for row in columns.table.rows if not row.fault]
    own = {name: decimal_marks(row.cell(columns.indexes[name]) for row in rows) for name in names}
    shared = set().union(*own.values())
    marks: dict[str, str | None] = {}
    for name in names:
        found = own[name] or shared
        if not found and columns.table.separator == ",":
            has_commas = any("," in str(row.cell(columns.indexes[name])) for row in rows)
            found = set() if has_commas else {"."}
        marks[name] = next(iter(found)) if len(found) == 1 else None
    return marks
