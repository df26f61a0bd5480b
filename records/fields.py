"""The names of what is read each morning. They are the same in code, files and screens."""

from typing import Final

METERS: Final = ("pv", "gen", "ac", "dc")  # kWh, in the sheet's column order
GAUGES: Final = ("volts", "soc")
COUNTERS: Final = (*METERS, "gen_hours", "fuel_meter")  # these only ever rise
NUMBERS: Final = (*GAUGES, *METERS, "gen_hours", "fuel_fill", "tank", "fuel_meter")
FIELDS: Final = ("time", *NUMBERS, "weather", "note")
WEATHERS: Final = ("sunny", "mixed", "cloudy", "rain")

_NEW = "new_"


def new_meter_field(counter: str) -> str:
    """The field that holds the first value shown by a replacement meter."""
    return _NEW + counter


def base_field(field: str) -> str:
    """`pv` for both `pv` and `new_pv`."""
    return field.removeprefix(_NEW)
