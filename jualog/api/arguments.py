"""What a request's query asks for: a span of days, and a part of a long list."""

import datetime as dt
import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Final, NamedTuple
from urllib.parse import quote, urlencode

from flask import request

from records.errors import JualogError
from records.month import YEARS

LARGEST_OFFSET: Final = 1_000_000


class Limits(NamedTuple):
    usual: int
    most: int


ROWS: Final = Limits(100, 1000)
MONTHS: Final = Limits(12, 60)  # each is weighed against the two years before it


@dataclass(frozen=True, slots=True)
class Window:
    limit: int
    offset: int

    @classmethod
    def asked(cls, limits: Limits = ROWS) -> "Window":
        return cls(_whole("limit", limits.usual, 1, limits.most), _whole("offset", 0, 0, LARGEST_OFFSET))

    def of(self, everything: Sequence[Any]) -> Sequence[Any]:
        return everything[self.offset : self.offset + self.limit]

    def page(self, items: Sequence[object], total: int) -> dict[str, object]:
        end = self.offset + self.limit
        query = urlencode({**request.args.to_dict(), "limit": self.limit, "offset": end})
        following = f"{quote(request.script_root + request.path)}?{query}" if end < total else None
        return {"items": items, "total": total, "limit": self.limit, "offset": self.offset, "next": following}


def allow_only(*names: str) -> None:
    """A misspelt filter must not quietly return everything."""
    if unknown := sorted(request.args.keys() - set(names)):
        raise JualogError(
            f"{unknown[0][:40]!r} is not a parameter here. There are: {', '.join(names) or 'none'}."
        )


def days_asked() -> tuple[dt.date | None, dt.date | None]:
    first, last = _day("from"), _day("to")
    if first and last and first > last:
        raise JualogError("`from` is later than `to`.")
    return first, last


def is_set(name: str) -> bool:
    if (text := request.args.get(name, "false").lower()) not in ("true", "false"):
        raise JualogError(f"`{name}` is true or false.")
    return text == "true"


def _day(name: str) -> dt.date | None:
    if not (text := request.args.get(name)):
        return None
    try:
        if (day := dt.date.fromisoformat(text)).year in YEARS:
            return day
    except ValueError:
        pass
    raise JualogError(f"`{name}` is not a date from {YEARS[0]} to {YEARS[-1]}. Write it like 2026-06-05.")


def _whole(name: str, usual: int, least: int, most: int) -> int:
    text = request.args.get(name, str(usual))
    if not re.fullmatch(r"[0-9]{1,9}", text) or not least <= int(text) <= most:
        raise JualogError(f"`{name}` is a whole number from {least} to {most}.")
    return int(text)
