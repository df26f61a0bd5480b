"""What a check finds."""

from dataclasses import dataclass
from typing import Literal


@dataclass(frozen=True, slots=True)
class Verdict:
    status: Literal["ok", "warning", "problem"]
    found: str
    mend: str | None = None


def ok(found: str) -> Verdict:
    return Verdict("ok", found)


def warning(found: str, mend: str) -> Verdict:
    """Jualog runs, but may not do all that is wanted of it."""
    return Verdict("warning", found, mend)


def problem(found: str, mend: str) -> Verdict:
    return Verdict("problem", found, mend)
