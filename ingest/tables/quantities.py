"""A number in a cell, with its unit and its thousands marks."""

import re
from collections.abc import Iterable
from decimal import Decimal

from ingest.numbers import ways_to_read
from ingest.sms.plain_text import plain
from ingest.tables.table import Cell, cell_text
from records.fields import METERS

DECIMAL_MARKS = {"point": ".", "comma": ","}
_LITRES = dict.fromkeys(("l", "lt", "ltr", "ltrs", "litre", "litres", "liter", "liters"), 0)
# The units that each field may be given in, as powers of ten of our own.
UNITS: dict[str, dict[str, int]] = {
    "volts": dict.fromkeys(("v", "vdc", "volt", "volts"), 0),
    "soc": dict.fromkeys(("%", "percent", "pct"), 0),
    **{meter: {"kwh": 0, "units": 0, "wh": -3, "mwh": 3} for meter in METERS},
    "gen_hours": dict.fromkeys(("h", "hr", "hrs", "hours"), 0),
    **dict.fromkeys(("fuel_fill", "tank", "fuel_meter"), _LITRES),
}
_NOTHING = frozenset({"", "n/a", "#n/a", "na", "nan", "null", "none", "\\n", "-", "--", "---", "–", "—", "?"})
_QUANTITY = re.compile(r"'?\+?(?P<number>[0-9.,]+?)\.?(?:E(?P<power>[+-]?[0-9]{1,2}))? ?(?P<unit>[A-Z]*|%)")
_SIMPLE = re.compile(r"[0-9]{1,9}(\.[0-9]{1,2})?")  # most cells, read the short way
_SPACED = re.compile(r"[0-9]{1,3}([ '][0-9]{3})+(?![0-9])")
_LAKHS = re.compile(r"[0-9]{1,2}(,[0-9]{2})+,[0-9]{3}(?![0-9])")


def is_nothing(cell: Cell) -> bool:
    """Empty, or one of the ways in which people say so."""
    return isinstance(cell, str) and cell.lower() in _NOTHING


def decimal_marks(cells: Iterable[Cell]) -> set[str]:
    """The marks that these cells prove to be decimal: 12,6 does, 1,205 does not."""
    marks: set[str] = set()
    for cell in cells:
        if not isinstance(cell, str):
            continue
        if _SIMPLE.fullmatch(cell):
            marks.update("." if "." in cell else "")
        elif (
            (match := _split(cell))
            and not (number := match["number"]).isdigit()
            and len(ways_to_read(number)) == 1
        ):
            last = max(",.", key=number.rfind)
            marks.add(last if number.count(last) == 1 else ",.".replace(last, ""))
    return marks


def read_quantity(cell: Cell, field: str, unit: str = "", mark: str | None = None) -> tuple[Decimal, ...]:
    """What the cell can mean in our own unit, the likeliest first. ValueError gives the reason if nothing."""
    if (text := cell_text(cell)).startswith(("-", "−")) and _split(text[1:]):
        raise ValueError("It cannot be negative.")
    power = 0
    ways: tuple[Decimal, ...]
    if isinstance(cell, Decimal) or (isinstance(cell, str) and _SIMPLE.fullmatch(cell)):
        ways = (Decimal(cell),)
    elif isinstance(cell, str) and (match := _split(cell)) and (ways := ways_to_read(match["number"])):
        unit, power = match["unit"].lower() or unit, int(match["power"] or 0)
        if len(ways) > 1 and (mark or match["power"]):
            ways = (min(ways) if match["power"] or str(mark) in match["number"] else max(ways),)
    else:
        raise ValueError("It is not a number.")
    if unit and unit not in UNITS[field]:
        raise ValueError(f"{unit!r} is not a unit of {field}.")
    power += UNITS[field].get(unit, 0)
    return tuple(_without_float_noise(way.scaleb(power)) for way in ways)


def _without_float_noise(number: Decimal) -> Decimal:
    """12.600000000000001 is a program's way to write 12.6."""
    return Decimal(f"{float(number):.15g}") if len(number.as_tuple().digits) > 15 else number


def _split(text: str) -> re.Match[str] | None:
    if len(text) > 40:
        return None
    text = plain(text.replace("’", "'")).strip()
    if grouped := _SPACED.match(text) or _LAKHS.match(text):
        text = re.sub("[ ',]", "", grouped[0]) + text[grouped.end() :]
    return _QUANTITY.fullmatch(text)
