"""A calendar month."""

import calendar
import datetime as dt
import re
from dataclasses import dataclass

from records.errors import JualogError

YEARS = range(2000, 2100)


@dataclass(frozen=True, order=True, slots=True)
class Month:
    year: int
    number: int

    @classmethod
    def of(cls, day: dt.date) -> "Month":
        return cls(day.year, day.month)

    @classmethod
    def parse(cls, text: str) -> "Month":
        match = re.fullmatch(r"([0-9]{4})-([0-9]{1,2})", text.strip())
        if not match or int(match[1]) not in YEARS or not 1 <= int(match[2]) <= 12:
            raise JualogError(f"{text!r} is not a month. Write it like 2026-06.")
        return cls(int(match[1]), int(match[2]))

    @property
    def length(self) -> int:
        return calendar.monthrange(self.year, self.number)[1]

    @property
    def first(self) -> dt.date:
        return self.day(1)

    @property
    def last(self) -> dt.date:
        return self.day(self.length)

    def day(self, number: int) -> dt.date:
        return dt.date(self.year, self.number, number)

    def days(self) -> list[dt.date]:
        return [self.day(number) for number in range(1, self.length + 1)]

    def plus(self, months: int) -> "Month":
        year, index = divmod(self.year * 12 + self.number - 1 + months, 12)
        return Month(year, index + 1)

    def __str__(self) -> str:
        return f"{self.year}-{self.number:02}"
