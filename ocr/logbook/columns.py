"""What a logbook's column can hold. Light imports: commands and pages use these names too."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import dropwhile

from records.errors import JualogError
from records.fields import METERS, NUMBERS

SKIP = "-"
RECORDED = ("time", *NUMBERS)
DAILY = {meter: f"daily_{meter}" for meter in METERS}
TOTALS = {"generated": ("pv", "gen"), "load": ("ac", "dc")}
CALCULATED = (*DAILY.values(), *TOTALS, "pv_share")  # by hand: evidence, never recorded
NAMES = ("day", *RECORDED, *CALCULATED, "logbook", SKIP)

# The guide's Template 1 (its Figure 11). The last column is for a signature.
TEMPLATE_1 = (
    *("day", "time", "volts", "pv", "daily_pv", "gen", "daily_gen", "generated"),
    *("ac", "daily_ac", "dc", "daily_dc", "load", "pv_share", "logbook", SKIP),
)
_SAME_PLACE = 0.35  # of a column's width


@dataclass(frozen=True, slots=True)
class Layout:
    """A page's columns from the day column on. `edges` has one more, from 0 to 1 across the table."""

    columns: tuple[str, ...]
    edges: tuple[float, ...]

    @property
    def named(self) -> tuple[str, ...]:
        """Without the unnamed columns on the right, where a margin may come and go."""
        last = max(index for index, name in enumerate(self.columns) if name != SKIP)
        return self.columns[: last + 1]

    def fits(self, edges: Sequence[float]) -> bool:
        """Whether a table with these edges is ruled like this one."""
        count = len(self.named)
        if len(edges) <= count or abs(len(edges) - len(self.edges)) > 1:
            return False
        # The outer edges may be the paper's own, so only the lines between the columns are compared.
        ours, theirs = self.edges[1:count], edges[1:count]
        if count < 4:
            return len(edges) == len(self.edges)
        pairs = zip(_widths(ours), _widths(theirs), strict=True)
        return all(abs(a - b) <= _SAME_PLACE * max(a, b) for a, b in pairs)


def _widths(edges: Sequence[float]) -> list[float]:
    return [(edges[index + 1] - edges[index]) / (edges[-1] - edges[0]) for index in range(len(edges) - 1)]


def checked_columns(names: Sequence[str]) -> tuple[str, ...]:
    """A person's names for the columns, from the day column rightwards."""
    columns = tuple(name.strip().lower() or SKIP for name in names)
    columns = tuple(dropwhile(lambda name: name == SKIP, columns))
    for name in columns:
        if name not in NAMES:
            raise JualogError(f"There is no column called {name[:30]!r}. Choose from: {', '.join(NAMES)}.")
        if name != SKIP and columns.count(name) > 1:
            raise JualogError(f"Only one column can be {name}.")
    if columns[:1] != ("day",):
        raise JualogError("The columns start with day, and go on to the right.")
    if not set(columns) & set(NUMBERS):
        raise JualogError("Name at least one column of readings, such as volts or pv.")
    return columns
