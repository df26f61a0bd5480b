"""A file of readings, taken through the checking path."""

import dataclasses
import datetime as dt
from collections import defaultdict
from collections.abc import Sequence
from decimal import Decimal

import sqlalchemy as sa

from ingest.checking import check
from ingest.history import History
from ingest.recording import Proposal, Result, record
from ingest.tables.meter_drops import Drop, find_drops
from ingest.tables.options import Options
from ingest.tables.reader import Contents, read_objects, read_tables
from ingest.tables.reading_columns import READINGS, find_columns
from ingest.tables.reading_days import DatedRow, dated_rows, of_this_site
from ingest.tables.reading_values import Given, ValueReader
from ingest.tables.report import Item, Report, why_held
from ingest.tables.table import FileQuestion, Refusal, shown
from records.db.entries import entries_between
from records.db.sites import lock_site
from records.doubt import Doubt
from records.entry import Entry, Source, Status, value_text
from records.errors import JualogError
from records.fields import GAUGES
from records.site import Site

MOST_ROWS_A_DAY = 12  # on average; more is a logger's file
MOST_AMBIGUOUS = 2  # for more, one question beats a review of each
_NO_OPTIONS = Options()


def open_readings(data: bytes, options: Options = _NO_OPTIONS) -> Contents:
    """Unpack a file before the transaction begins, so that a large workbook keeps no text waiting."""
    return read_tables(data, READINGS, encoding=options.encoding, sheet=options.sheet)


def import_readings(
    connection: sa.Connection,
    site: Site,
    data: bytes | Contents,
    source: Source,
    options: Options = _NO_OPTIONS,
    *,
    dry_run: bool = False,
) -> Report:
    """Import CSV, XLSX or JSON. A `FileQuestion`, like any JualogError, comes before anything is saved."""
    contents = data if isinstance(data, Contents) else open_readings(data, options)
    return _import(connection, site, contents, source, options, dry_run)


def import_rows(
    connection: sa.Connection,
    site: Site,
    rows: object,
    source: Source,
    options: Options = _NO_OPTIONS,
    *,
    dry_run: bool = False,
) -> Report:
    """The same for parsed JSON: one object in the export's shape, or a list of them."""
    return _import(connection, site, read_objects(rows, READINGS), source, options, dry_run)


def _import(
    connection: sa.Connection, site: Site, contents: Contents, source: Source, options: Options, dry_run: bool
) -> Report:
    report = Report(site.code, dry_run, remarks=list(contents.remarks))
    today = site.local(source.at).date()
    values = _values(contents, site, options, today, report)
    if values and not dry_run:
        lock_site(connection, site.id)
    if values and not options.trust:
        values = _without_overruled(connection, site, values, source, report)
    if not values:
        return report
    proposals = [given.proposal for given in values]
    days = [proposal.day for proposal in proposals]
    history = History.around(connection, site, min(days), max(days), today)
    drops = list(find_drops(site, history, proposals))
    vouched = {(drop.second, drop.counter) for drop in drops}
    proposals = [
        dataclasses.replace(proposal, confirmed=True)
        if (proposal.day, proposal.field) in vouched or (options.trust and _can_be_trusted(site, proposal))
        else proposal
        for proposal in proposals
    ]
    if any(proposal.or_else for proposal in proposals):
        _ask_about_marks(proposals, record(connection, site, proposals, source, dry_run=True).results)
    results = record(connection, site, proposals, source, dry_run=dry_run).results
    _report_results(report, values, results, drops)
    return report


def _values(contents: Contents, site: Site, options: Options, today: dt.date, report: Report) -> list[Given]:
    tables = of_this_site([find_columns(table, site) for table in contents.tables], site, report.remarks)
    readers = {}
    for columns in tables:
        readers[id(columns)] = ValueReader(columns, site, options, report.refused)
        report.columns |= {columns.heading(name): name for name in columns.indexes}
        report.columns |= {columns.table.headings[index]: "note" for index in columns.notes}
        report.ignored_columns |= columns.ignored
    rows = dated_rows(tables, site, options, report.refused)
    _check_one_series(rows)
    values = []
    for dated in rows:
        if dated.moment.day > today:
            reason, sheet = "That day has not come yet.", dated.columns.table.sheet
            report.refused.append(Refusal(dated.row.line, str(dated.moment.day), reason, sheet=sheet))
        else:
            values += readers[id(dated.columns)].read(dated)
    report.refused.sort(key=lambda refusal: (refusal.sheet, refusal.line))
    return _later_stands(values, report)


def _check_one_series(rows: Sequence[DatedRow]) -> None:
    sheets: dict[dt.date, dict[str, set[str]]] = defaultdict(dict)
    for dated in rows:
        names = dated.columns.indexes.keys() - {"date", "day", "time"}
        sheets[dated.moment.day].setdefault(dated.columns.table.sheet, set()).update(names)
    shared = [
        day for day, on in sheets.items() if sum(map(len, on.values())) > len(set().union(*on.values()))
    ]
    # A sheet for each month may repeat the day at which they meet.
    if len(shared) * 10 > len(sheets):
        names_of_sheets = {dated.columns.table.sheet: dated.columns.table.sheet for dated in rows}
        question = f"Several sheets hold readings of {shared[0]}. Which one is to be read?"
        raise FileQuestion(question, "sheet", names_of_sheets)
    if len({dated.moment for dated in rows}) > MOST_ROWS_A_DAY * len(sheets):
        raise JualogError("The file has many rows for each day, like a logger's. Give one reading a day.")


def _later_stands(values: Sequence[Given], report: Report) -> list[Given]:
    standing: dict[tuple[dt.date, str], Given] = {}
    lines: dict[dt.date, dict[tuple[str, int], None]] = defaultdict(dict)
    for given in values:
        key = given.proposal.day, given.proposal.field
        if earlier := standing.get(key):
            lines[key[0]] |= {(earlier.sheet, earlier.line): None, (given.sheet, given.line): None}
        standing[key] = given
    for day, places in lines.items():
        listed = ", ".join(str(line) for _, line in list(places)[:10])
        report.remarks.append(f"{day} has more than one row (lines {listed}). The later values stand.")
    return list(standing.values())


def _without_overruled(
    connection: sa.Connection, site: Site, values: list[Given], source: Source, report: Report
) -> list[Given]:
    """Importing a file again must not undo what a person has since corrected or struck out."""
    days = [given.proposal.day for given in values]
    past: dict[tuple[dt.date, str], list[Entry]] = defaultdict(list)
    for entry in entries_between(connection, site.id, min(days), max(days)):
        past[entry.day, entry.field].append(entry)
    kept = []
    for given in values:
        day, field, value = given.proposal.day, given.proposal.field, given.proposal.value
        if _is_overruled(given.proposal, past.get((day, field), []), source.channel):
            report.unchanged.append(Item(given.line, day, field, value, given.sheet))
            what = f"{day} {field} {shown(value_text(value))}"
            report.remarks.append(f"{what} was imported before and has since been put right. That stands.")
        else:
            kept.append(given)
    return kept


def _is_overruled(proposal: Proposal, past: Sequence[Entry], channel: str) -> bool:
    ways = (proposal.value, *proposal.or_else)
    ours = [entry for entry in past if entry.source.channel == channel]
    if not ours or ours[-1].value not in ways:
        return False
    recorded = [entry for entry in past if entry.status is Status.RECORDED]
    if recorded and recorded[-1].value in ways:
        return False
    is_superseded = bool(recorded) and recorded[-1].id > ours[-1].id
    return is_superseded or ours[-1].status in (Status.WITHDRAWN, Status.SETTLED)


def _can_be_trusted(site: Site, proposal: Proposal) -> bool:
    """Trust cannot choose between two readings of a number, nor make 126 V right."""
    if proposal.field in GAUGES and isinstance(proposal.value, Decimal):
        objection = check(site, History([]), proposal.day, proposal.field, proposal.value)
        if objection and objection.doubt is Doubt.MISSING_POINT:
            return False
    return not proposal.or_else


def _ask_about_marks(proposals: Sequence[Proposal], results: Sequence[Result]) -> None:
    open_ones = [p for p, r in zip(proposals, results, strict=True) if p.or_else and r.is_held]
    if len(open_ones) > MOST_AMBIGUOUS and any(r.entry.doubt == Doubt.AMBIGUOUS for r in results):
        text = open_ones[0].original
        small, large = sorted([Decimal(value_text(open_ones[0].value)), *open_ones[0].or_else])
        decimal, other = ("comma", "point") if "," in text else ("point", "comma")
        choices = {decimal: f"{small:f}, with decimals", other: f"{large:f}, a whole number"}
        raise FileQuestion(
            f"What is the decimal mark? Which number is {shown(text)}?", "decimal_mark", choices
        )


def _report_results(
    report: Report, values: Sequence[Given], results: Sequence[Result], drops: Sequence[Drop]
) -> None:
    dropped = {(drop.first, drop.counter) for drop in drops}
    for given, result in zip(values, results, strict=True):
        entry = result.entry
        item = Item(given.line, entry.day, entry.field, entry.value, given.sheet, replaced=result.replaced)
        if result.is_held:
            reason = why_held(entry)
            if (entry.day, entry.field) in dropped:
                reason += " The rows after it go on from there and were taken. Was the meter replaced?"
            report.held.append(item._replace(reason=reason))
        elif not result.is_new:
            report.unchanged.append(item)
        else:
            (report.recorded if result.replaced is None else report.corrected).append(item)
