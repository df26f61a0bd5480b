"""Showing what was stored, so that the sender can see a slip."""

import datetime as dt
from collections.abc import Sequence
from itertools import groupby

from messaging.labels import compact, label, spelt
from messaging.language import Language
from records.entry import Entry, Value, value_text
from records.fields import FIELDS, base_field


def listed(language: Language, entries: Sequence[Entry]) -> str:
    """One day's values in the sheet's order."""
    ordered = sorted(entries, key=lambda entry: FIELDS.index(base_field(entry.field)))
    return " ".join(compact(language, entry.field, entry.value) for entry in ordered)


def by_day(entries: Sequence[Entry]) -> list[tuple[dt.date, list[Entry]]]:
    ordered = sorted(entries, key=lambda entry: entry.day)
    return [(day, list(group)) for day, group in groupby(ordered, key=lambda entry: entry.day)]


def saved(language: Language, entries: Sequence[Entry], today: dt.date) -> list[str]:
    """From the fullest wording to the shortest."""
    days = by_day(entries)
    in_full = " ".join(
        language.say("{day} saved: {values}.", day=language.day(day, today), values=listed(language, group))
        for day, group in days
    )
    if len(days) < 2:
        return [in_full]
    first, last = language.day(days[0][0], today), language.day(days[-1][0], today)
    return [
        in_full,
        language.say("{count} days saved, {first} to {last}.", count=len(days), first=first, last=last),
    ]


def changed(language: Language, entry: Entry, earlier: Value) -> str:
    """What a value did to the one that the day already had. Empty where that goes without saying."""
    if "fill" in entry.detail:
        return language.say(
            "That is {earlier} + {fill} litres. Wrong? Reply UNDO.",
            earlier=value_text(earlier),
            fill=entry.detail["fill"],
        )
    if entry.field in ("note", "time"):
        return ""
    return language.say(
        "{label} was {earlier}, now {value}.",
        label=label(language, entry.field),
        earlier=spelt(language, entry.field, earlier),
        value=spelt(language, entry.field, entry.value),
    )


def danger_if_true(language: Language, reading: str) -> str:
    """A danger is never held back behind a question."""
    return language.say(
        "If the battery is at {reading}, it is in DANGER: switch everything off and call the electrician.",
        reading=reading,
    )
