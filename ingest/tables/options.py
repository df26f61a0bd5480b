"""What a person can tell an import about a file."""

from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class Options:
    """All but `trust` are text, so that the answer to a `FileQuestion` can be passed as it came."""

    date_order: str | None = None  # dmy, mdy or ymd
    decimal_mark: str | None = None  # point or comma
    month: str | None = None  # like 2026-06, for rows that give only the day
    sheet: str | None = None
    encoding: str | None = None
    trust: bool = False  # take doubtful readings as confirmed
