"""From the pictures of a table's cells to its values, with each column as context."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import cache

import numpy as np

from ocr.decoding.candidates import Candidates
from ocr.decoding.columns import Context, Verdict, as_value, decode_column
from ocr.freehand import CellReading, Form, read_cells, second_look
from ocr.logbook import sums
from ocr.logbook.columns import CALCULATED, DAILY, RECORDED
from ocr.logbook.notation import MARK_MISSED, Notation, learn_notation, number_candidates, time_candidates
from ocr.results import Alternative, Doubt, ReadValue
from records.fields import COUNTERS, METERS
from records.month import Month

Key = tuple[int, str]  # day and column

SECOND_LOOKS = 85  # the slow reader's share of a page's time
# Chosen on the tuning writers. A meter has its neighbours to vouch for it.
_SURE, _METER_SURE = 0.95, 0.9
_LEAST_INK = 0.02  # no context may pick a reading with less of the best reading's ink than this
_ALTERNATIVES = 3
_MOST_EXPECTED = 60


@dataclass(frozen=True, slots=True)
class _Column:
    notation: Notation
    cells: dict[int, Candidates]  # by their ink alone
    verdicts: dict[int, Verdict]

    @property
    def is_erratic(self) -> bool:
        """Then it is not what its name says, and the values that fit do so by chance."""
        return sum(verdict.doubt is Doubt.DOES_NOT_FIT for verdict in self.verdicts.values()) > max(
            3, 0.35 * len(self.cells)
        )


def read_values(
    pictures: Mapping[Key, np.ndarray], month: Month, context: Context
) -> tuple[dict[Key, ReadValue], list[sums.WrongSum]]:
    """`pictures` are the cells that hold ink, in columns named as in `columns.NAMES`."""
    keys = sorted(key for key in pictures if key[1] in (*RECORDED, *CALCULATED))
    forms = [Form.TIME if name == "time" else Form.NUMBER for _, name in keys]
    readings = dict(zip(keys, read_cells([pictures[key] for key in keys], forms, 0), strict=True))
    page = _Page(readings, month, context)
    columns = page.decode({})
    # A sum that looks wrong may only be misread.
    certain = {key: replace(cell, ink=np.eye(len(cell.ink))[0]) for key, cell in page.calculated.items()}
    suspects = [(each.day, each.column) for each in _wrong_sums(_values(columns, readings), certain)]
    for key in (suspects[: SECOND_LOOKS // 5] + _worth_another_look(readings, columns))[:SECOND_LOOKS]:
        readings[key] = second_look(pictures[key], readings[key])
    page = _Page(readings, month, context)
    columns = page.decode(page.decode(columns))
    values = _values(columns, readings)
    days = {name: list(columns[name].verdicts) for name in METERS if name in columns}
    wrong = _wrong_sums(values, page.calculated)
    for name, column in days.items():
        for day in sums.contradicted(column, name, wrong):
            values[day, name] = replace(values[day, name], doubt=Doubt.DOES_NOT_FIT)
    return values, _wrong_sums(values, page.calculated)


class _Page:
    def __init__(self, readings: Mapping[Key, CellReading], month: Month, context: Context) -> None:
        self.month, self.context = month, context
        self.written: dict[str, dict[int, CellReading]] = {}
        for (day, name), reading in readings.items():
            if reading.candidates and reading.empty_probability < 0.9:
                self.written.setdefault(name, {})[day] = reading
        self.mark_missed = self._mark_missed()
        self._notation = cache(self._learn_notation)
        self.calculated = {
            (day, name): cell for name in CALCULATED for day, cell in self._calculated(name).items()
        }
        self.sums = sums.with_totals(self.calculated)

    def decode(self, earlier: Mapping[str, _Column]) -> dict[str, _Column]:
        """An earlier round tells which other values are worth holding against the ink."""
        return {name: self._column(name, earlier.get(name)) for name in RECORDED if name in self.written}

    def _column(self, name: str, earlier: _Column | None) -> _Column:
        written, site = self.written[name], self.context.site
        notation = Notation(0) if name == "time" else self._notation(name)
        known = self.context.known(self.month, name, notation.decimals)
        if name == "time":
            cells = [time_candidates(day, reading) for day, reading in written.items()]
        else:
            is_same = earlier is not None and earlier.notation.decimals == notation.decimals
            expected = self._expected(name, earlier, known) if earlier and is_same else {}
            cells = [number_candidates(d, r, notation, expected.get(d, ())) for d, r in written.items()]
        field = "" if self.context.ink_only else name
        weighed = sums.with_dailies(cells, name, notation.decimals, self.sums) if field in METERS else cells
        sure = _METER_SURE if field in METERS else _SURE
        verdicts = decode_column(weighed, field, notation.decimals, known, site.volts if site else None, sure)
        return _Column(
            notation, dict(zip(written, cells, strict=True)), dict(zip(written, verdicts, strict=True))
        )

    def _learn_notation(self, name: str) -> Notation:
        site, level = self.context.site, None
        if name == "volts" and site:
            level = site.volts * 1.04
        elif name in COUNTERS and (known := self.context.known(self.month, name, 3)):
            level = known[min(known, key=lambda day: abs(day - 15))] / 1000
        usual = 1 if name == "volts" else 0 if name in ("soc", "pv_share", "fuel_fill", "tank") else None
        decimals = usual if usual is not None else site.decimals if site else 1
        # Rises with decimals come from a meter with decimals.
        has_decimals = (
            len(self.written.get(DAILY.get(name, ""), ())) > 4 and self._notation(DAILY[name]).decimals > 0
        )
        readings = list(self.written[name].values())
        return learn_notation(readings, decimals, level, self.mark_missed, has_decimals)

    def _mark_missed(self) -> float:
        """A voltage shows where its point belongs, and so how often this pen's points go unseen."""
        texts = [reading.candidates[0].text for reading in self.written.get("volts", {}).values()]
        missed = sum("." not in text and len(text) > 2 for text in texts)
        return max(MARK_MISSED, missed / (len(texts) + 1))

    def _calculated(self, name: str) -> dict[int, sums.Calculated]:
        if name not in self.written:
            return {}
        notation = self._notation(name)
        cells = (number_candidates(day, reading, notation) for day, reading in self.written[name].items())
        places = notation.decimals
        return {
            cell.day: sums.Calculated(cell.values[:12] / 10**places, cell.ink[:12], places) for cell in cells
        }

    def _expected(self, name: str, earlier: _Column, known: Mapping[int, int]) -> dict[int, set[int]]:
        best = {day: int(verdict.values[0]) for day, verdict in earlier.verdicts.items()}
        decimals = earlier.notation.decimals
        expected = (
            sums.implied(best, name, decimals, self.sums) if name in METERS else {d: set() for d in best}
        )
        sure = {day: best[day] for day, verdict in earlier.verdicts.items() if not verdict.doubt} | dict(
            known
        )
        for day, values in expected.items():
            values.add(best[day])
            if day in known:
                values.add(known[day])
            near = sorted((other for other in sure if other != day), key=lambda other: abs(other - day))
            if name not in COUNTERS:
                values.update(sure[other] for other in near[: 12 * (day not in sure)])
                continue
            # The cell's own last digits after a neighbour's first ones.
            for other in near[:2]:
                for place in (1, 10, 100, 1000, 10000):
                    values.add(sure[other] // place * place + best[day] % place)
            low = max((sure[other] for other in near if other < day), default=None)
            high = min((sure[other] for other in near if other > day), default=None)
            if day not in sure and low is not None and high is not None and high - low <= _MOST_EXPECTED:
                values.update(range(low, high + 1))
        return expected


def _worth_another_look(readings: Mapping[Key, CellReading], columns: Mapping[str, _Column]) -> list[Key]:
    """The doubtful cells, then those that are sure by the least ink."""
    risks = {}
    for key, reading in readings.items():
        day, name = key
        if name in columns and (verdict := columns[name].verdicts.get(day)):
            unchecked = 1 if name in METERS else 5
            risks[key] = bool(verdict.doubt) + unchecked * (1 - reading.confidence) / 5
        elif name in RECORDED:
            risks[key] = 2  # ink in which the quick reader saw no number
    return sorted(risks, key=lambda key: -risks[key])


def _values(columns: Mapping[str, _Column], readings: Mapping[Key, CellReading]) -> dict[Key, ReadValue]:
    return {
        (day, name): _value(day, name, column, readings[day, name])
        for name, column in columns.items()
        for day in column.verdicts
    }


def _value(day: int, name: str, column: _Column, reading: CellReading) -> ReadValue:
    verdict, cell, decimals = column.verdicts[day], column.cells[day], column.notation.decimals
    options = [
        Alternative(value, float(chance))
        for number, chance in zip(verdict.values[: _ALTERNATIVES + 1], verdict.chances, strict=False)
        if (value := as_value(number, name, decimals)) is not None
    ]
    doubt, text = verdict.doubt, reading.candidates[0].text
    if not doubt and cell.ink[cell.values == verdict.values[0]].max() < _LEAST_INK * cell.ink.max():
        doubt = Doubt.DOES_NOT_FIT
    is_lone_stroke = len(text) == 1 and len(column.cells) < 3
    if not doubt and (
        reading.empty_probability > 0.1 or is_lone_stroke or column.is_erratic or _is_odd(name, day, column)
    ):
        doubt = Doubt.UNCLEAR
    if not doubt and name != "time" and "." not in text and not column.notation.is_clear:
        doubt = Doubt.UNCLEAR
    if doubt and name != "time" and all(each.value != Decimal(text) for each in options):
        # What is on the paper must be among the choices, also if it has more decimals than its column.
        as_written = Alternative(Decimal(text), reading.candidates[0].probability)
        options.insert(0 if len(text.partition(".")[2]) > decimals and reading.accepted else 1, as_written)
    best, *others = options
    likely = tuple(other for other in others[:_ALTERNATIVES] if doubt or other.probability >= 0.001)
    return ReadValue(day, name, best.value, best.probability, doubt, likely)


def _is_odd(name: str, day: int, column: _Column) -> bool:
    """A time far from the usual one needs ink that leaves no doubt at all."""
    if name != "time":
        return False
    hours = {each: int(verdict.values[0]) // 100 for each, verdict in column.verdicts.items()}
    return abs(hours[day] - np.median(list(hours.values()))) > 1.5 and column.cells[day].ink.max() < 0.999


def _wrong_sums(values: Mapping[Key, ReadValue], calculated: sums.Sums) -> list[sums.WrongSum]:
    meters: dict[str, dict[int, Decimal | None]] = {}
    for (day, name), read in values.items():
        if name in METERS and isinstance(read.value, Decimal):
            meters.setdefault(name, {})[day] = read.value if read.sure else None
    return sums.wrong_sums(meters, calculated)
