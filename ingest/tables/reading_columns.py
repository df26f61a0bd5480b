"""Which column of a table of readings holds what."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field

from ingest.tables.header import read_heading
from ingest.tables.quantities import UNITS, is_nothing
from ingest.tables.reader import Wanted
from ingest.tables.table import Table, shown
from records.errors import JualogError
from records.fields import FIELDS, METERS
from records.site import Site

NEW_METERS = "new_meters"
# Whole names only: "Daily EPV" must never pass for the meter.
_SYNONYMS = {
    "date": "readingdate dateofreading datetime dateandtime timestamp tarehe fecha datum",
    "day": "dayofmonth jour siku",
    "month": "mois mwezi",
    "year": "annee mwaka",
    "site": "sitecode",
    "time": "readingtime timeofreading heure saa muda",
    "volts": "v volt voltage vbatt vbat batt battery batteryvoltage batteryvolts battvoltage "
    "tension batterie betri",
    "soc": "stateofcharge charge batterysoc batterycharge batterystateofcharge etatdecharge",
    "pv": "epv solar pvenergy solarenergy energyfrompv solaire sola",
    "gen": "egen generator genset genenergy generatorenergy energyfromgenerator groupe generateur jenereta",
    "ac": "eloadac eac acload loadac acenergy energytoacload",
    "dc": "eloaddc edc dcload loaddc dcenergy energytodcload",
    "gen_hours": "hrs hours genhrs generatorhours gensethours hourmeter enginehours",
    "fuel_fill": "fuel fuelfilled fueladded diesel refuel carburant mafuta",
    "tank": "fueltank tanklevel fuelleft fuellevel reservoir tanki",
    "fuel_meter": "fuellogger",
    "weather": "meteo haliyahewa",
    "note": "notes logbook log comment comments remark remarks observations remarques commentaire maelezo",
    NEW_METERS: "newmeter",
}
_NAMES = {word: name for name, words in _SYNONYMS.items() for word in (name.replace("_", ""), *words.split())}
_BY_UNIT = {("volts", "%"): "soc", ("gen", "h"): "gen_hours", ("gen", "hours"): "gen_hours"}
_EITHER_GAUGE = {(word, "") for word in ("batt", "battery", "batterie", "betri")}
_CALCULATED = re.compile(r"daily|total|share|per day|/ ?d", re.IGNORECASE)


@dataclass(slots=True)
class Columns:
    table: Table
    indexes: dict[str, int] = field(default_factory=dict)
    notes: list[int] = field(default_factory=list)  # several are joined
    ignored: dict[str, str] = field(default_factory=dict)  # the reason, by heading

    def heading(self, name: str) -> str:
        return self.table.headings[self.indexes[name]]

    def unit(self, name: str) -> str:
        return read_heading(self.heading(name)).unit


def column_name(heading: str) -> str | None:
    word, unit = read_heading(heading)
    name = _NAMES.get(word) or _NAMES.get(re.sub("(meter)?(reading)?$", "", word, count=1), "")
    if word not in _NAMES and word.endswith("kwh") and not unit:
        name, unit = _NAMES.get(word.removesuffix("kwh"), ""), "kwh"
    name = _BY_UNIT.get((name, unit), name)
    return None if not name or (name in UNITS and unit and unit not in UNITS[name]) else name


def _is_header(headings: Sequence[str]) -> bool:
    names = {column_name(heading) for heading in headings}
    return not names.isdisjoint(("date", "day")) and not names.isdisjoint((*FIELDS, NEW_METERS))


READINGS = Wanted(_is_header, "a date and at least one reading, like date, volts, pv")


def find_columns(table: Table, site: Site) -> Columns:
    columns = Columns(table)
    for index in range(max([len(table.headings), *(len(row.cells) for row in table.rows if not row.fault)])):
        heading = table.headings[index] if index < len(table.headings) else ""
        name = column_name(heading)
        if read_heading(heading) in _EITHER_GAUGE:
            name = site.gauge
        is_filled = any(not is_nothing(row.cell(index)) for row in table.rows)
        if name == "note":
            columns.notes.append(index)
        elif name is None:
            if is_filled:
                columns.ignored[heading or f"column {index + 1}"] = _why_unknown(heading)
        elif name in METERS and name not in site.meters:
            if is_filled:
                columns.ignored[heading] = f"{site.code} has no such meter"
        elif name in ("date", "day") or is_filled:
            _claim(columns, name, index)
    return columns


def _claim(columns: Columns, name: str, index: int) -> None:
    first = columns.indexes.setdefault(name, index)
    if all(row.cell(first) == row.cell(index) for row in columns.table.rows):
        return
    pair = columns.table.headings[first], columns.table.headings[index]
    ours = [heading.lower() == name for heading in pair]
    if ours[0] == ours[1]:
        raise JualogError(
            f"Both {shown(pair[0])} and {shown(pair[1])} could be the {name} column. Rename one."
        )
    columns.indexes[name] = first if ours[0] else index
    columns.ignored[pair[1] if ours[0] else pair[0]] = f"the column {name} is read instead"


def _why_unknown(heading: str) -> str:
    if _CALCULATED.search(heading):
        return "calculated, not read from a meter"
    if read_heading(heading).name in _NAMES:
        return "not in a unit that is known for it"
    return "not a known heading" if heading else "no heading"
