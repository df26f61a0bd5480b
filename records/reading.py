"""One day's recorded values at one site."""

import datetime as dt
from collections.abc import Iterable
from dataclasses import dataclass, field
from decimal import Decimal


@dataclass(slots=True)
class Reading:
    """Lists of readings are sorted by day and hold each day once. What is not known is absent."""

    day: dt.date
    values: dict[str, Decimal] = field(default_factory=dict)  # by the names in fields.NUMBERS
    # The first value of a counter replaced on this day. A value in `values` is then the old one's last.
    new_meters: dict[str, Decimal] = field(default_factory=dict)
    time: dt.time | None = None
    weather: str | None = None  # of the day before, like the energy (guide 4.2)
    note: str | None = None

    def has_any(self, fields: Iterable[str]) -> bool:
        return not self.values.keys().isdisjoint(fields)

    def carried(self, counter: str) -> Decimal | None:
        """The value from which the counter's next rise is measured."""
        return self.new_meters.get(counter, self.values.get(counter))
