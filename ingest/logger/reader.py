"""A logger's file as a `Log`: sorted, each moment once, in our units."""

import io
import re
from collections.abc import Callable, Mapping
from typing import Final

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from evaluation.logger.battery import counts_discharge_as_positive
from evaluation.logger.series import DAY, Column, Log
from ingest.logger import stamps
from ingest.logger.layout import Layout, file_text, find_layout
from ingest.logger.options import MAX_CELLS, MAX_DAYS, MAX_ROWS, LoggerOptions, check_size
from ingest.logger.roles import TIME_ROLES, Meaning, chosen_columns, recognise
from ingest.logger.values import cleaned, proven_mark, read_numbers
from ingest.tables.quantities import DECIMAL_MARKS
from ingest.tables.table import check_column_count, shown
from records.errors import JualogError

MOST_OTHER_COLUMNS: Final = 8  # that are drawn though nobody knows what they measure
_OPEN_QUOTE = re.compile(r'^[^"\n]*+(?:"[^"\n]*+"[^"\n]*+)*+"[^"\n]*+$', re.MULTILINE)
_NO_OPTIONS = LoggerOptions()


def read_log(data: bytes, options: LoggerOptions = _NO_OPTIONS) -> Log:
    """Raises FileQuestion where dates or numbers can be read in two ways."""
    check_size(len(data))
    text = file_text(data, options.encoding)
    layout = find_layout(text)
    chosen = chosen_columns(options.columns, layout.headings)
    timed = _time_columns(layout, chosen)
    cells = (cell for row in layout.sample for index, cell in enumerate(row) if index not in timed)
    mark = DECIMAL_MARKS.get(options.decimal_mark or "") or proven_mark(cells)
    frame, lines = _frame(text, layout, timed, mark)
    del text
    times = _times(frame, layout, timed, options)
    rows = _usable_rows(times)
    heading = " + ".join(layout.headings[index] for index in timed)
    log = Log(times.seconds[rows], times.clock[rows], [], heading, times.zone)
    readable = int(np.isfinite(times.seconds).sum())
    log.unreadable_rows, log.repeated_rows = lines - readable, readable - len(rows)
    _add_columns(log, frame.iloc[rows].drop(columns=timed), _meanings(layout, chosen), layout, mark)
    return log


def _time_columns(layout: Layout, chosen: Mapping[int, Meaning]) -> list[int]:
    """One column, or that of the date and that of the time."""

    def holds(index: int, test: Callable[[str], bool]) -> bool:
        cells = [row[index] for row in layout.sample[:9] if index < len(row)]
        return 2 * sum(map(test, cells)) > len(cells)

    named = [index for index, meaning in chosen.items() if meaning.role in TIME_ROLES]
    indexes = [*named, *(index for index in range(len(layout.headings)) if index not in chosen)]
    clocks = [index for index in indexes if holds(index, _is_clock)]
    if named and holds(named[0], stamps.is_count):
        return named[:1]
    if days := [index for index in indexes if holds(index, stamps.is_day)]:
        if full := [index for index in days if holds(index, stamps.has_time)]:
            return [days[0], clocks[0]] if clocks and clocks[0] in named else full[:1]
        dotted = [index for index in (*named, days[0] + 1) if holds(index, stamps.is_time_of_day)]
        dotted = [index for index in dotted if index in named or _names_a_time(layout.headings[index])]
        return [days[0], *[*clocks, *dotted][:1]]
    counts = [index for index in indexes if holds(index, stamps.is_count)]
    if counts := [index for index in counts if _names_a_time(layout.headings[index])] or counts:
        return counts[:1]
    raise JualogError(
        "No column of times was found. Each row needs one like 2026-06-05 14:30 under a heading."
    )


def _is_clock(cell: str) -> bool:
    return ":" in cell and stamps.is_time_of_day(cell)


def _names_a_time(heading: str) -> bool:
    return re.search("time|date|epoch|unix|heure|zeit|saa|hh", heading.lower()) is not None


def _frame(text: str, layout: Layout, timed: list[int], mark: str | None) -> tuple[pd.DataFrame, int]:
    """The rows that fit the headings, and the number of all filled ones."""
    width = max(len(layout.headings), len(layout.sample[0]))
    check_column_count(width)
    if (lines := text.count("\n")) > MAX_ROWS or lines * width > MAX_CELLS:
        raise JualogError(
            f"The file has more than {MAX_ROWS:,} rows or {MAX_CELLS:,} cells. Split it, or delete columns."
        )
    body = text.split("\n", layout.lines_before)[-1]
    if '"' in body:
        body = _OPEN_QUOTE.sub("?", body)  # it would swallow the rows after it
    filled = len(re.findall(r'(?m)^[ \t,;|"]*+[^\n]', body))
    empty_row = layout.separator * width + "\n"  # settles the width, whatever the first row holds
    try:
        frame = pd.read_csv(
            io.BytesIO((empty_row + body).encode(errors="replace")),
            sep=layout.separator,
            header=None,
            names=range(width + 1),
            dtype=dict.fromkeys(timed, object),
            decimal="," if mark == "," else ".",
            skipinitialspace=True,
            on_bad_lines="skip",
            low_memory=False,
        )
    except ValueError as error:
        raise JualogError("The file's rows cannot be read as a table. Save it again as CSV.") from error
    # A separator inside an unquoted value moves every cell after it under the wrong heading.
    surplus = frame.iloc[:, len(layout.headings) :].notna().any(axis=1)
    if surplus.sum() * 2 > filled:
        raise JualogError(
            f"The rows have more cells than the {len(layout.headings)} headings. "
            f"Put a value that holds {layout.separator!r} in quotation marks."
        )
    return frame[~surplus].iloc[:, : len(layout.headings)], filled


def _times(frame: pd.DataFrame, layout: Layout, timed: list[int], options: LoggerOptions) -> stamps.Stamps:
    cells = frame[timed[0]].fillna("")
    if len(timed) > 1:
        cells = (cells + " " + frame[timed[1]]).fillna("")
    texts = cells.tolist()
    if len(timed) == 1 and sum(stamps.is_count(text.strip()) for text in texts[:20]) * 2 >= len(texts[:20]):
        return stamps.read_counts(texts, options.timezone)
    heading = " ".join(layout.headings[index] for index in timed)
    return stamps.read_stamps(texts, heading, options.date_order, options.timezone)


def _usable_rows(times: stamps.Stamps) -> NDArray[np.intp]:
    """In the order of time. Of two rows for one moment, the later stands."""
    rows = np.flatnonzero(np.isfinite(times.seconds))[::-1]
    rows = rows[np.unique(times.seconds[rows], return_index=True)[1]]
    if len(rows) < 2:
        raise JualogError("The file has fewer than two rows with a time that can be read.")
    first, last = (np.datetime64(int(times.clock[row] // DAY), "D") for row in (rows[0], rows[-1]))
    if last - first > np.timedelta64(MAX_DAYS, "D"):
        raise JualogError(
            f"The file runs from {first} to {last}, over ten years. "
            "Split it, or delete the rows from when the logger's clock was wrong."
        )
    return rows


def _meanings(layout: Layout, chosen: Mapping[int, Meaning]) -> dict[int, Meaning]:
    meanings, taken = dict(chosen), {meaning.role for meaning in chosen.values()}
    for index, heading in enumerate(layout.headings):
        if index not in chosen:
            meaning = recognise(heading)
            meanings[index] = Meaning("", meaning.unit) if meaning.role in taken else meaning
            taken.add(meaning.role)
    return meanings


def _add_columns(
    log: Log, frame: pd.DataFrame, meanings: Mapping[int, Meaning], layout: Layout, mark: str | None
) -> None:
    for index in frame.columns:
        heading, meaning = layout.headings[index], meanings[index]
        is_full = sum(not column.role for column in log.columns) >= MOST_OTHER_COLUMNS
        if not heading or meaning.role in TIME_ROLES or (is_full and not meaning.role):
            log.unused += [heading] if heading else []
            continue
        raw, wordy = read_numbers(frame[index], mark)
        values, unit = cleaned(raw, meaning)
        known = int(np.isfinite(values).sum())
        if known < 2 or (wordy > known and not meaning.role):
            log.unused.append(heading)
            continue
        log.bad_values += wordy + int((~np.isnan(raw)).sum()) - known
        log.columns.append(Column(heading, meaning.role, values, unit))
    if not log.columns:
        raise JualogError(f"No column beside {shown(log.time_heading)} holds numbers that can be drawn.")
    for column in log.columns:
        if column.role in ("amps", "battery_power") and counts_discharge_as_positive(log, column.values):
            np.negative(column.values, out=column.values)
            log.sign_turned = True
