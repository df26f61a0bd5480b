"""What the monthly checklist and a blackout leave behind."""

import datetime as dt
from collections.abc import Mapping
from dataclasses import dataclass, field
from decimal import Decimal

from records.month import Month


@dataclass(frozen=True, slots=True)
class Task:
    """A fault that the checklist found. It is open until somebody closes it."""

    site_id: int
    number: int  # counts up at each site and is never used again, so DONE 3 has one meaning
    item: str  # a key of messaging.checklist.ITEMS
    opened_at: dt.datetime
    opened_by: int | None = None  # a person
    closed_at: dt.datetime | None = None
    closed_by: int | None = None
    closing_author: str | None = None  # a console user, or the command line
    id: int = 0


@dataclass(frozen=True, slots=True)
class Checklist:
    """A month's answers as they now stand."""

    month: Month
    answers: Mapping[str, bool]  # by item: True is fine, False is a fault. Unchecked items are absent
    answered_at: dt.datetime  # this and the next two are of the latest answer
    channel: str
    person_id: int | None

    @property
    def faults(self) -> list[str]:
        return [item for item, is_fine in self.answers.items() if not is_fine]


@dataclass(frozen=True, slots=True)
class Outage:
    """A blackout. Its values are no part of the daily series."""

    site_id: int
    person_id: int
    started_at: dt.datetime  # when we were told
    updated_at: dt.datetime
    channel: str
    values: Mapping[str, Decimal] = field(default_factory=dict)
    checks: Mapping[str, str] = field(default_factory=dict)  # step: answer, in the order of asking
    outcome: str | None = None  # None if the checks were not finished
    reported_at: dt.datetime | None = None  # when the summary of all this was queued
    id: int = 0
