"""Asking about held values."""

import datetime as dt
from collections.abc import Sequence

from messaging.labels import as_sent, label, spelt
from messaging.language import Language
from records.doubt import UNCONFIRMABLE, Doubt
from records.entry import Entry, value_text
from records.fields import METERS
from records.site import Site


def day_as_sent(site: Site, day: dt.date, today: dt.date) -> str:
    """A date that the sender can copy into a text."""
    if (today - day).days > 150:
        return day.isoformat()
    return f"{day.month}/{day.day}" if site.month_first else f"{day.day}/{day.month}"


def full_question(language: Language, site: Site, entry: Entry, today: dt.date) -> str:
    """One value: what is odd about it, and what to send."""
    say = language.say
    sent, name = as_sent(language, entry.field, entry.value), label(language, entry.field)
    date = "" if entry.day == today else day_as_sent(site, entry.day, today) + " "
    again = say("Look again and send {label} and the number.", label=date + name)
    if_right = say("If it is right, reply OK.")
    match entry.doubt:
        case Doubt.BACKWARDS:
            new = say("NEW {label}", label=sent)
            steps = [again, say("New meter? Send {text}.", text=date + new)]
            if _looks_like_a_days_energy(entry):
                steps[0] = say("Send {label} and the whole number on the meter.", label=date + name)
        case Doubt.NO_SUCH_METER | Doubt.FUTURE:
            steps = []
        case Doubt.IMPOSSIBLE:
            steps = [again]
        case Doubt.MISSING_POINT | Doubt.AMBIGUOUS | Doubt.UNSURE | Doubt.HANDWRITING | Doubt.OUT_OF_LINE:
            steps = [say("Reply OK, or send {label} and the right number.", label=date + name)]
        case Doubt.SECOND_FILL:
            steps = [say("If so, reply OK.")]
        case _:
            steps = [again, if_right]
    return " ".join([what_is_odd(language, site, entry, today), *steps])


def short_questions(language: Language, site: Site, entries: Sequence[Entry], today: dt.date) -> str:
    """Several values at once. OK then confirms exactly what is listed."""
    refused = [entry for entry in entries if entry.doubt in UNCONFIRMABLE]
    asked = [entry for entry in entries if entry.doubt not in UNCONFIRMABLE]
    sentences = []
    if refused:
        listed = _listed(language, refused, today)
        sentences.append(language.say("Not saved, as it cannot be right: {values}.", values=listed))
    if asked:
        sentences.append(language.say("Please check: {values}.", values=_listed(language, asked, today)))
        first = asked[0]
        if first.day == today:
            sentences.append(language.say("All right? Reply OK. If not, send the right numbers."))
        else:
            fix = f"{day_as_sent(site, first.day, today)} {_asked(language, first)}"
            sentences.append(language.say("All right? Reply OK. To correct one, send it like {fix}", fix=fix))
    return " ".join(sentences)


def _listed(language: Language, entries: Sequence[Entry], today: dt.date) -> str:
    only_today = all(entry.day == today for entry in entries)
    return ", ".join(
        ("" if only_today else language.day(entry.day) + " ")
        + _asked(language, entry)
        + _hint(language, entry)
        for entry in entries
    )


def _asked(language: Language, entry: Entry) -> str:
    if entry.doubt == Doubt.SECOND_FILL:
        return as_sent(language, entry.field, entry.detail["fill"])
    return as_sent(language, entry.field, entry.detail.get("suggestion", entry.value))


def _hint(language: Language, entry: Entry) -> str:
    if entry.doubt in (Doubt.BACKWARDS, Doubt.JUMP):
        return " " + language.say("(last {other})", other=entry.detail["other"])
    if entry.doubt == Doubt.DISAGREES:
        return " " + language.say(
            "(we have {other})", other=spelt(language, entry.field, entry.detail["other"])
        )
    return " " + language.say("(a second fill)") if entry.doubt == Doubt.SECOND_FILL else ""


def what_is_odd(language: Language, site: Site, entry: Entry, today: dt.date) -> str:
    say = language.say
    sent = as_sent(language, entry.field, entry.value)
    if entry.day != today:
        sent = f"{language.day(entry.day)} {sent}"
    match entry.doubt:
        case Doubt.BACKWARDS | Doubt.JUMP | Doubt.AHEAD:
            return _out_of_step(language, entry, sent, today)
        case Doubt.TOO_LONG:
            return say("{value} has more digits than the meter.", value=sent)
        case Doubt.NO_SUCH_METER:
            return say("{value} is not saved: this site has no such meter.", value=sent)
        case Doubt.FUTURE:
            return say("{value} is not saved: that day has not come yet.", value=sent)
        case Doubt.MISSING_POINT:
            return say("{value}: did you mean {number}?", value=sent, number=entry.detail["suggestion"])
        case Doubt.AMBIGUOUS:
            typed = f"{label(language, entry.field)} {entry.original}"
            return say(
                "{value}: did you mean {number}?", value=typed, number=entry.detail.get("fill", entry.value)
            )
        case Doubt.SECOND_FILL:
            return say(
                "{litres} litres are already saved for that day. Is this a second fill?",
                litres=entry.detail["fill"],
            )
        case Doubt.IMPOSSIBLE | Doubt.UNLIKELY if entry.field == "volts":
            return say("{value} does not fit a {volts}V battery.", value=sent, volts=site.volts)
        case Doubt.IMPOSSIBLE:
            return say("{value} cannot be right.", value=sent)
    return say("Is {value} right?", value=sent + _hint(language, entry))


def _out_of_step(language: Language, entry: Entry, sent: str, today: dt.date) -> str:
    say = language.say
    other_day = dt.date.fromisoformat(entry.detail["other_day"])
    if entry.day == today and (today - other_day).days == 1:
        other = say("yesterday's {number}", number=entry.detail["other"])
    else:
        other = say("{number} of {day}", number=entry.detail["other"], day=language.day(other_day))
    if entry.doubt == Doubt.BACKWARDS:
        return say("{value} is less than {other}.", value=sent, other=other)
    if entry.doubt == Doubt.JUMP:
        return say("{value} is far above {other}.", value=sent, other=other)
    return say("{value} does not fit {other}.", value=sent, other=other)


def _looks_like_a_days_energy(entry: Entry) -> bool:
    return entry.field in METERS and float(value_text(entry.value)) * 20 < float(entry.detail["other"])
