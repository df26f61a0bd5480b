"""A logger's record: values over time, with gaps."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Final

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]  # NaN is not known
DAY: Final = 86_400
SHORTEST_GAP: Final = 300  # seconds; a logger that skips a few minutes has not stopped


@dataclass(frozen=True)
class Series:
    """One parameter's known values. Each stands until the next, unless a gap follows."""

    seconds: Floats  # elapsed, strictly rising
    clock: Floats  # the same moments by the local clock, in seconds from 1970
    values: Floats
    unit: str = ""

    @cached_property
    def step(self) -> float:
        return float(np.median(np.diff(self.seconds))) if len(self.seconds) > 1 else 0.0

    @cached_property
    def gaps(self) -> NDArray[np.bool_]:
        """Between each value and the next."""
        return np.diff(self.seconds) > max(1.5 * self.step, SHORTEST_GAP)

    @cached_property
    def spans(self) -> Floats:
        """The seconds for which each value stands."""
        return np.append(np.where(self.gaps, self.step, np.diff(self.seconds)), self.step)

    @cached_property
    def mean(self) -> float:
        return float(self.values.mean())

    def scaled(self, factor: float, unit: str) -> "Series":
        return Series(self.seconds, self.clock, self.values * factor, unit)


@dataclass(frozen=True, slots=True)
class Column:
    heading: str
    role: str  # what it measures, like `soc` or `pv_power`; empty if that is not known
    values: Floats
    unit: str


@dataclass(slots=True)
class Log:
    seconds: Floats
    clock: Floats
    columns: list[Column]
    time_heading: str = ""
    zone: str = ""  # that times were moved to; empty if they stand as the file has them
    unreadable_rows: int = 0
    repeated_rows: int = 0
    bad_values: int = 0
    sign_turned: bool = False  # the file counts discharge as positive
    unused: list[str] = field(default_factory=list)  # headings

    def column(self, role: str) -> Column | None:
        return next((column for column in self.columns if column.role == role), None)

    def series(self, role: str) -> Series | None:
        column = self.column(role)
        return self.of(column.values, column.unit) if column else None

    def of(self, values: Floats, unit: str) -> Series | None:
        known = np.isfinite(values)
        if known.all():
            return Series(self.seconds, self.clock, values, unit)
        return Series(self.seconds[known], self.clock[known], values[known], unit) if known.any() else None
