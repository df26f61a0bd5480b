"""What an import of readings did, or would do."""

import datetime as dt
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from ingest.tables.table import Refusal, place, shown
from records.doubt import Doubt
from records.entry import Entry, Value, value_text
from records.fields import NUMBERS, base_field

OUTCOMES = ("recorded", "unchanged", "corrected", "held")
_REASONS = {
    Doubt.BACKWARDS: "It is less than {other} of {other_day}.",
    Doubt.JUMP: "It is far above {other} of {other_day}.",
    Doubt.AHEAD: "It does not fit the later {other} of {other_day}.",
    Doubt.TOO_LONG: "It has more digits than the meter.",
    Doubt.NO_SUCH_METER: "The site has no such meter.",
    Doubt.MISSING_POINT: "Is it {suggestion}?",
    Doubt.UNLIKELY: "It is far from what is usual at this site.",
    Doubt.IMPOSSIBLE: "It cannot be right at this site.",
    Doubt.AMBIGUOUS: "Its mark may be a decimal mark or a thousands mark.",
    Doubt.UNSURE: "It may be of the old meter or of the new one.",
}


class Item(NamedTuple):
    """One value of the file."""

    line: int
    day: dt.date
    field: str
    value: Value
    sheet: str = ""
    reason: str = ""  # why it is held
    replaced: Value | None = None

    def __str__(self) -> str:
        what = f"{place(self.sheet, self.line)}: {self.day} {self.field} {self._spelt(self.value)}"
        if self.replaced is not None:
            return f"{what} replaces {self._spelt(self.replaced)}."
        return f"{what} held. {self.reason}" if self.reason else what

    def as_json(self) -> dict[str, Any]:
        return {
            "sheet": self.sheet or None,
            "line": self.line,
            "date": self.day.isoformat(),
            "field": self.field,
            "value": self._json(self.value),
            "replaced": None if self.replaced is None else self._json(self.replaced),
            "reason": self.reason or None,
        }

    def _spelt(self, value: Value) -> str:
        return shown(value_text(value)) if self.field == "note" else value_text(value)

    def _json(self, value: Value) -> float | str:
        return float(value_text(value)) if base_field(self.field) in NUMBERS else value_text(value)


@dataclass(slots=True)
class Report:
    site: str
    dry_run: bool
    recorded: list[Item] = field(default_factory=list)
    unchanged: list[Item] = field(default_factory=list)
    corrected: list[Item] = field(default_factory=list)
    held: list[Item] = field(default_factory=list)
    refused: list[Refusal] = field(default_factory=list)
    columns: dict[str, str] = field(default_factory=dict)  # what each heading was read as
    ignored_columns: dict[str, str] = field(default_factory=dict)  # the reason, by heading
    remarks: list[str] = field(default_factory=list)

    @property
    def days(self) -> list[dt.date]:
        """Those of which a value was taken, held or already there. Empty if nothing could be read."""
        return sorted({item.day for outcome in OUTCOMES for item in getattr(self, outcome)})

    @property
    def counts(self) -> dict[str, int]:
        return {outcome: len(getattr(self, outcome)) for outcome in (*OUTCOMES, "refused")}

    def summary(self) -> str:
        days = self.days
        span = f"{len(days)} days from {days[0]} to {days[-1]}" if len(days) > 1 else "".join(map(str, days))
        counts = ", ".join(f"{count} {outcome}" for outcome, count in self.counts.items())
        preview = " This is a preview: nothing was saved." if self.dry_run else ""
        return f"{self.site}, {span or 'no days'}. Values: {counts}.{preview}"

    def as_json(self) -> dict[str, Any]:
        return {
            "site": self.site,
            "dry_run": self.dry_run,
            "counts": self.counts,
            **{outcome: [item.as_json() for item in getattr(self, outcome)] for outcome in OUTCOMES},
            "refused": [refusal.as_json() for refusal in self.refused],
            "columns": self.columns,
            "ignored_columns": self.ignored_columns,
            "remarks": self.remarks,
        }


def why_held(entry: Entry) -> str:
    return _REASONS.get(Doubt(str(entry.doubt)), "It needs a second look.").format_map(entry.detail)
