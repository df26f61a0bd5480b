"""The guide's tables, filled in: Template 1 for a month's days and Template 5 for a year's months."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal

from evaluation.averages import FUEL_COLUMNS, Averages
from evaluation.findings import Kind
from evaluation.long_term_limits import ENOUGH_COVERAGE
from evaluation.short_term import DayEvaluation
from evaluation.zones import Zone
from messaging.language import N_, Language, rounded
from records.fields import METERS
from records.month import Month
from records.reading import Reading
from records.site import Site
from templates.charts import WEATHER_NAMES

METER_NAMES = {"pv": N_("Solar"), "gen": N_("Generator"), "ac": N_("AC use"), "dc": N_("DC use")}
_LOGGED = {
    "fuel_fill": N_("Fuel added {value} litres"),
    "tank": N_("Tank {value} litres"),
    "fuel_meter": N_("Fuel meter {value}"),
}
LONGEST_NOTE = 45  # characters; a longer note stands under the table
_PLACES = {"soc": 0, "pv_share": 0, "losses": 0, "fuel": 1, "system_fuel": 3}
_UNITS = {"volts": "V", "soc": "%", "pv_share": "%", "losses": "%", "pv_yield": "kWh/kWp"}


@dataclass(frozen=True, slots=True)
class Cell:
    text: str = ""
    style: str = ""  # CSS classes


@dataclass(frozen=True, slots=True)
class Row:
    cells: list[Cell]
    style: str = ""


@dataclass(slots=True)
class Table:
    headings: list[tuple[str, list[str]]] = field(default_factory=list)  # a name over one or more columns
    rows: list[Row] = field(default_factory=list)


def _day_columns(site: Site) -> list[str]:
    """In the guide's order. A total of one meter, or a share that is always 100, would say nothing."""
    columns = []
    for pair, total in ((METERS[:2], "generated"), (METERS[2:], "load")):
        present = [meter for meter in pair if meter in site.meters]
        columns += [*present, total] if len(present) == 2 else present
    return [*columns, "pv_share"] if "generated" in columns else columns


def _column_name(language: Language, column: str) -> str:
    names = {
        **METER_NAMES,
        "volts": N_("Battery"),
        "soc": N_("Battery"),
        "generated": N_("Made"),
        "load": N_("Used"),
        "pv_share": N_("Solar share"),
        "pv_yield": N_("Panel yield"),
        "losses": N_("Losses"),
        "fuel": N_("Fuel"),
        "system_fuel": N_("Fuel for use"),
        "generator_fuel": N_("Generator fuel"),
    }
    return language.say(names[column])


def _shown(value: Decimal | None, places: int) -> str:
    return "" if value is None else rounded(value, places)


def _daily_places(site: Site, readings: Sequence[Reading]) -> int:
    """As exact as the meters were read: one decimal, or two."""
    values = (each.values[meter] for each in readings for meter in site.meters if meter in each.values)
    return 2 if any(value * 10 % 1 for value in values) else 1


def days_table(
    language: Language,
    site: Site,
    month: Month,
    readings: Sequence[Reading],
    evaluations: Sequence[DayEvaluation],
    averages: Averages,
) -> Table:
    """Template 1. `readings` and `evaluations` are the month's, one for one."""
    say, columns, places = language.say, _day_columns(site), _daily_places(site, readings)
    table = Table([(say("Day"), [""]), (say("Time"), [""]), (say("Battery"), [_UNITS[site.gauge]])])
    mean = [
        Cell(say("Average"), "name wide"),
        Cell(_shown(averages.values.get(site.gauge), _PLACES.get(site.gauge, 2))),
    ]
    for column in columns:
        units = [say("meter"), "kWh"] if column in METERS else [_UNITS.get(column, "kWh")]
        table.headings.append((_column_name(language, column), units))
        mean += [Cell()] * (len(units) - 1) + [
            Cell(_shown(averages.values.get(column), _PLACES.get(column, 2)))
        ]
    table.headings.append((say("Logbook"), [""]))
    recorded = {
        reading.day: (reading, evaluation) for reading, evaluation in zip(readings, evaluations, strict=True)
    }
    for day in month.days():
        reading, evaluation = recorded.get(day, (Reading(day), None))
        cells = [Cell(str(day.day), "day"), *_battery_cells(site, reading, evaluation)]
        for column in columns:
            if column in METERS:
                value = reading.carried(column)
                cells.append(Cell("" if value is None else f"{value:f}"))
            figure = getattr(evaluation.daily, column) if evaluation else None
            cells.append(Cell(_shown(figure, _PLACES.get(column, places)), "worked"))
        table.rows.append(Row([*cells, Cell(_logbook(language, reading), "log")]))
    table.rows.append(Row([*mean, Cell()], "total"))
    return table


def _battery_cells(site: Site, reading: Reading, evaluation: DayEvaluation | None) -> list[Cell]:
    time = f"{reading.time:%H:%M}" if reading.time else ""
    if evaluation is None or evaluation.zone is None:
        return [Cell(time), Cell()]
    value = f"{reading.values[site.gauge]:f}"
    value = {Zone.ABOVE: f"({value})", Zone.BELOW: f"! {value}"}.get(evaluation.zone, value)
    return [Cell(time + "*" * bool(evaluation.find(Kind.ODD_TIME))), Cell(value, f"zone-{evaluation.zone}")]


def _logbook(language: Language, reading: Reading) -> str:
    entries = [language.say(WEATHER_NAMES[reading.weather])] if reading.weather in WEATHER_NAMES else []
    entries += (
        language.say(words, value=f"{reading.values[name]:f}")
        for name, words in _LOGGED.items()
        if name in reading.values
    )
    for meter in (meter for meter in METERS if meter in reading.new_meters):
        entries.append(language.say("New {meter} meter", meter=meter.upper()))
        if meter in reading.values:
            entries.append(language.say("Old meter {value}", value=f"{reading.values[meter]:f}"))
    if reading.note:
        entries.append(
            reading.note if len(reading.note) <= LONGEST_NOTE else language.say("See the note below")
        )
    return " · ".join(entries)


def months_table(
    language: Language, site: Site, rows: Mapping[str, Averages], totals: Mapping[str, Averages]
) -> Table:
    """Template 5: named months, then named years. A figure that rests on few days is in brackets."""
    everything = [*rows.values(), *totals.values()]
    optional = ("pv_yield", "losses", *FUEL_COLUMNS)
    expected = {"pv_yield": "pv" in site.meters, "losses": True} | dict.fromkeys(
        FUEL_COLUMNS, site.has_generator
    )
    columns = [site.gauge, *_day_columns(site)]
    columns += (name for name in optional if expected[name] or any(name in row.values for row in everything))
    per_kwh = language.say("l/kWh")
    units = _UNITS | {"fuel": language.say("litres"), "system_fuel": per_kwh, "generator_fuel": per_kwh}
    table = Table([(language.say("Month"), [""])])
    table.headings += ((_column_name(language, name), [units.get(name, "kWh")]) for name in columns)
    table.headings.append((language.say("Days covered"), ["%"]))
    for style, named in (("", rows), ("total", totals)):
        for name, row in named.items():
            cells = [Cell(_average(row, column, bracket=not style)) for column in columns]
            table.rows.append(Row([Cell(name, "name"), *cells, Cell(_covered(site, row), "worked")], style))
    return table


def _average(row: Averages, column: str, *, bracket: bool) -> str:
    text = _shown(row.values.get(column), _PLACES.get(column, 2))
    if text and column in FUEL_COLUMNS and row.fuel_method == "fills":
        text = f"~{text}"
    return f"({text})" if text and bracket and (row.coverage(column) or 0) < ENOUGH_COVERAGE else text


def _covered(site: Site, row: Averages) -> str:
    """Of the battery, then of the least covered meter."""
    if not row.values:
        return ""
    shares = [row.coverage(site.gauge) or 0]
    if site.meters:
        shares.append(min(row.coverage(meter) or 0 for meter in site.meters))
    return " / ".join(rounded(share, 0) for share in shares)
