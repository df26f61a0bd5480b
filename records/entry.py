"""One value as someone gave it. A day's record of a field is its latest recorded entry."""

import dataclasses
import datetime as dt
from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal
from enum import StrEnum
from typing import Any

from records.fields import base_field
from records.reading import Reading

Value = Decimal | dt.time | str


class Status(StrEnum):
    RECORDED = "recorded"  # stands, unless a later recorded entry supersedes it
    HELD = "held"  # waits for an answer and counts for nothing
    SETTLED = "settled"  # was held; a later entry confirmed or replaced it
    WITHDRAWN = "withdrawn"  # undone by its sender, or struck out in review


@dataclass(frozen=True, slots=True)
class Source:
    """Who gave a value, how and when."""

    channel: str  # sms, whatsapp, ussd, photo, import, console or api
    at: dt.datetime
    person_id: int | None = None
    message_id: int | None = None
    author: str | None = None  # a console user, a token or a file name


@dataclass(frozen=True, slots=True)
class Entry:
    day: dt.date
    field: str  # one of fields.FIELDS, or fields.new_meter_field(counter)
    value: Value
    source: Source
    status: Status = Status.RECORDED
    original: str = ""  # the words or the cell that it was read from
    doubt: str | None = None  # why it is or was held
    detail: Mapping[str, Any] = dataclasses.field(default_factory=dict)  # JSON: the evidence for a doubt
    crop_id: int | None = None
    site_id: int = 0
    id: int = 0
    closing_author: str | None = None  # the console user who settled or withdrew it


def value_text(value: Value) -> str:
    if isinstance(value, Decimal):
        return f"{value:f}"
    return value if isinstance(value, str) else f"{value:%H:%M}"


def value_from_text(field: str, text: str) -> Value:
    if field == "time":
        return dt.time.fromisoformat(text)
    return text if field in ("weather", "note") else Decimal(text)


def get_value(reading: Reading, field: str) -> Value | None:
    if field in ("time", "weather", "note"):
        value: Value | None = getattr(reading, field)
        return value
    name = base_field(field)
    return (reading.values if name == field else reading.new_meters).get(name)


def set_value(reading: Reading, field: str, value: Value) -> None:
    if not isinstance(value, Decimal):
        setattr(reading, field, value)
    elif (name := base_field(field)) == field:
        reading.values[field] = value
    else:
        reading.new_meters[name] = value
