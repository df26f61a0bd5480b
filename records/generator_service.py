"""A service of the generator."""

import datetime as dt
from dataclasses import dataclass
from typing import Final

from records.rating import Rating

HOUR_METER: Final = Rating("hour_meter", "Hour meter at the service", "h", 0, 1_000_000)


@dataclass(frozen=True, slots=True)
class Service:
    day: dt.date
    hour_meter: float
