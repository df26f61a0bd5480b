"""What a dialogue is made of."""

import dataclasses
import datetime as dt
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from enum import Enum, auto
from typing import Any, NamedTuple

from ingest.dialogue.effects import Effect
from ingest.history import History
from messaging.language import Language
from records.maintenance import Outage, Task
from records.site import Site

Data = Mapping[str, Any]  # JSON, and never changed in place: going back returns to an earlier one
Wordings = Sequence[str]  # one thing, from its fullest wording to its shortest


class Position(NamedTuple):
    dialogue: str
    step: str
    data: Data


State = tuple[Position, ...]  # the way so far; the last is where the dialogue stands. Empty once it is over


@dataclass(frozen=True, slots=True)
class Facts:
    """All that a dialogue may know, looked up anew for each turn."""

    site: Site
    language: Language
    now: dt.datetime
    on_screen: bool  # USSD
    history: History
    tasks: Sequence[Task] = ()
    outage: Outage | None = None  # the person's own, if it has only just been reported
    dropped: State = ()

    @property
    def today(self) -> dt.date:
        return self.site.local(self.now).date()


class Wants(Enum):
    ONE = auto()  # of the choices
    SEVERAL = auto()  # of at most nine choices, or none
    LEVEL = auto()  # of the battery
    VALUES = auto()  # one number, or all that remain
    CODE = auto()


class Choice(NamedTuple):
    key: str  # what is typed
    label: str
    value: str  # what the step is given
    heading: str = ""  # shown in a text, before the first choice under it


@dataclass(frozen=True, slots=True)
class Prompt:
    wordings: Wordings
    choices: Sequence[Choice] = ()
    wants: Wants = Wants.ONE
    can_skip: bool = False


class Answer(NamedTuple):
    text: str = ""  # a choice's value, or what was typed
    several: tuple[str, ...] = ()
    skipped: bool = False
    dialled_ahead: bool = False  # so its stars may stand between values


@dataclass(frozen=True, slots=True)
class Move:
    step: str | None = None  # None ends the dialogue
    data: Data = dataclasses.field(default_factory=dict)
    notes: Sequence[Wordings] = ()  # said before the next question
    effects: Sequence[Effect] = ()
    dialogue: str | None = None  # start this one instead
    resume: State = ()


class Step(NamedTuple):
    ask: Callable[[Facts, Data], Prompt]
    take: Callable[[Facts, Data, Answer], Move | None]  # None if the answer is of no use


def numbered(*options: tuple[str, str]) -> list[Choice]:
    """Choices 1, 2, 3... from pairs of label and value."""
    return [Choice(str(number), label, value) for number, (label, value) in enumerate(options, 1)]
