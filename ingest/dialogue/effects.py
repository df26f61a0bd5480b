"""What a dialogue can ask to have done. `ingest.acting` does it."""

import datetime as dt
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal

from ingest.recording import Proposal
from records.month import Month


class Effect:
    __slots__ = ()


@dataclass(frozen=True, slots=True)
class SaveValues(Effect):
    proposals: Sequence[Proposal]


@dataclass(frozen=True, slots=True)
class HoldDanger(Effect):
    """Keep a dangerous battery reading that is not yet confirmed, and text the warning."""

    level: Decimal


@dataclass(frozen=True, slots=True)
class GiveAdvice(Effect):
    pass


@dataclass(frozen=True, slots=True)
class SaveChecks(Effect):
    month: Month
    answers: Mapping[str, bool]
    is_last: bool


@dataclass(frozen=True, slots=True)
class CloseTask(Effect):
    number: int


@dataclass(frozen=True, slots=True)
class LogOutage(Effect):
    started_at: dt.datetime
    values: Mapping[str, Decimal]
    checks: Mapping[str, str]
    outcome: str | None = None
    advice: str = ""  # to be texted, if it was only on a screen


@dataclass(frozen=True, slots=True)
class SetLanguage(Effect):
    code: str
