"""Reading a logbook page that has none of our marks, and deciding whether a person must see it first."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from ocr.decoding.columns import Context
from ocr.logbook.columns import Layout
from ocr.logbook.naming import padded
from ocr.logbook.reader import Table, TableResult, columns_of, read_table
from ocr.logbook.sums import WrongSum
from ocr.results import PageResult
from records.db.logbooks import LogbookPage, State
from records.fields import NUMBERS
from records.month import Month
from records.site import Site
from templates.sheet.code import sheet_code

_TRUSTED_SHARE = 0.5  # with fewer values sure, the columns may not be what they were last time


@dataclass(frozen=True, slots=True)
class ReadLogbook:
    page: LogbookPage  # its state is the one that keeping it will give
    result: PageResult | None = None
    wrong_sums: tuple[WrongSum, ...] = ()
    is_new_layout: bool = False
    picture: bytes | None = field(default=None, repr=False)  # only to name the columns on

    @property
    def is_waiting(self) -> bool:
        return self.page.state is not State.RECORDED


def read_logbook(
    table: Table,
    site: Site,
    month: Month,
    context: Context,
    remembered: Sequence[Layout],
    given: Sequence[str] | None,
    is_confirmed: bool,
) -> ReadLogbook:
    """`given` are a person's names for the columns."""
    count, notes = table.page.grid.columns, []
    columns = padded(given, count) if given else columns_of(table, remembered, site.gauge)
    if too_many := given is not None and len(Layout(tuple(given), ()).named) > count:
        notes.append(f"Only {count} columns were found from the day column on, fewer than were named.")
    if too_many or not set(columns) & set(NUMBERS):
        page = LogbookPage(site.id, str(month), State.UNNAMED, columns, table.edges, tuple(notes))
        return ReadLogbook(page, picture=table.picture(columns))
    read = read_table(table, columns, sheet_code(site, month), context)
    named = Layout(columns, table.edges).named
    is_familiar = any(layout.named == named and layout.fits(table.edges) for layout in remembered)
    sure = sum(value.sure for value in read.page.values)
    doubtful = len(read.page.values) - sure
    is_usual = sure >= _TRUSTED_SHARE * (sure + doubtful) and not read.beyond_month
    state = State.RECORDED if is_confirmed or (is_familiar and is_usual) else State.UNCONFIRMED
    notes += _notes(table, read, month)
    page = LogbookPage(site.id, str(month), state, columns, table.edges, tuple(notes), sure, doubtful)
    return ReadLogbook(page, read.page, read.wrong_sums, is_new_layout=not is_familiar)


def _notes(table: Table, read: TableResult, month: Month) -> Iterator[str]:
    for day in read.beyond_month:
        yield f"Day {day} is filled in, but {month} has no such day. Is the month right?"
    if table.unnumbered:
        yield f"Written rows that were left out because their day cannot be read: {table.unnumbered}."
    for each in read.wrong_sums:
        yield f"Day {each.day}: the sum under {each.column} is {each.written}, but should be {each.correct}."
