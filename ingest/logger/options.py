"""What a person can tell us about a logger's file, and how large the file may be."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Final

from records.errors import JualogError

MAX_BYTES: Final = 120_000_000
MAX_ROWS: Final = 1_100_000  # two years of minutes
MAX_CELLS: Final = 12_000_000
MAX_DAYS: Final = 3660


@dataclass(frozen=True, slots=True)
class LoggerOptions:
    columns: Iterable[str] = ()  # each like `soc=State_of_charge`
    date_order: str | None = None
    decimal_mark: str | None = None
    encoding: str | None = None
    timezone: str | None = None  # times that carry an offset are moved to it


def check_size(size: int, limit: int = MAX_BYTES) -> None:
    if size > limit:
        raise JualogError(f"The file is larger than {limit // 10**6} MB. Split it, or delete columns.")
