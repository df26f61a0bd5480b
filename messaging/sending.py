"""What the outbox asks of a gateway, and what a gateway can answer."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from enum import Enum, auto
from typing import Final

from records.db.outbox import Outgoing

TIMEOUT_SECONDS: Final = 15  # for connecting, and again for the answer


class Verdict(Enum):
    SENT = auto()
    DELIVERED = auto()
    TRY_LATER = auto()  # the gateway did not take it
    SLOW_DOWN = auto()  # the same, and it wants a pause
    UNKNOWN = auto()  # it may have taken it: no answer came
    FAILED = auto()  # trying again will not help
    OPTED_OUT = auto()  # the person has blocked us at the provider


@dataclass(frozen=True, slots=True)
class Result:
    """Of one attempt, or as told by a later delivery report."""

    verdict: Verdict
    problem: str | None = None  # for a supervisor's eyes, so never with a secret in it
    provider_id: str | None = None
    pause_seconds: float | None = None


class Gateway(ABC):
    name: str
    api_url: str  # where it sends to

    def cannot_send(self) -> str | None:
        """What must be set before anything can leave this way, if anything."""
        return None

    @abstractmethod
    def send(self, outgoing: Outgoing) -> Result:
        """Make one attempt. Several threads call this at once."""
