"""A text that is no command: readings, fuel, weather or a note."""

from collections.abc import Iterator

from ingest.additions import added_to_the_day
from ingest.advising import Advice, possible_danger
from ingest.answering import answer, compose
from ingest.checking import fits_battery
from ingest.numbers import ways_to_read
from ingest.recording import Proposal, record
from ingest.sms.parser import DayText, Parsed, Problem, parse
from ingest.turn import NotUnderstood, Turn
from messaging.labels import example, label
from messaging.questions import day_as_sent
from messaging.sms_length import cut, first_that_fits
from records.db.readings import is_recorded
from records.doubt import Doubt

QUOTED_LENGTH = 24


def handle(turn: Turn) -> str:
    parsed = parse(turn.text, turn.site, turn.language, turn.today)
    danger = _unrecorded_danger(turn, parsed)
    if parsed.problem:
        return compose(turn, [_why_not_saved(turn, parsed.problem)], danger or Advice(), [])
    proposals = [proposal for day in parsed.days for proposal in _proposals(turn, day)]
    remarks = [remark for day in parsed.days for remark in _remarks(turn, day)]
    if not proposals and not danger and not any(any(day.values.unread.values()) for day in parsed.days):
        return _help(turn, parsed, remarks)
    proposals = [added_to_the_day(turn.connection, turn.site, each, turn.now) for each in proposals]
    recording = record(turn.connection, turn.site, proposals, turn.source)
    openings = None if proposals else [turn.language.say("Nothing saved.")]
    return answer(turn, recording, remarks, openings=openings, danger=danger)


def _proposals(turn: Turn, text: DayText) -> Iterator[Proposal]:
    doubt = Doubt.UNSURE if text.day_in_doubt else None
    for field, given in text.values.given.items():
        unsure = given.unsure or text.is_prose
        yield Proposal(text.day, field, given.ways[0], given.original, given.ways[1:], unsure, doubt)
    if text.weather:
        yield Proposal(text.day, "weather", text.weather, text.weather)
    if text.note:
        yield Proposal(text.day, "note", text.note, text.note)
    if text.time and (text.values.given or not text.values.unknown_words):
        yield Proposal(text.day, "time", text.time, f"{text.time:%H:%M}")
    elif _is_first_of_the_morning(turn, text):
        sent_at = turn.local_time.time().replace(second=0, microsecond=0)
        yield Proposal(text.day, "time", sent_at, detail={"implied": True})


def _is_first_of_the_morning(turn: Turn, text: DayText) -> bool:
    """Then the time of the text is the best that we know of the time of the reading."""
    if text.day != turn.today or text.day_in_doubt or turn.site.gauge not in text.values.given:
        return False
    return not is_recorded(turn.connection, turn.site.id, text.day, "time")


def _remarks(turn: Turn, text: DayText) -> Iterator[str]:
    """What was left unread, and how to send it."""
    language, values = turn.language, text.values
    for field, typed in values.unread.items():
        name, like = label(language, field), example(language, turn.site, field)
        if typed:
            quoted = cut(f"{name} {typed}", QUOTED_LENGTH)
            yield language.say(
                "I could not read {text}. Send it again, like {example}.", text=quoted, example=like
            )
        elif not text.is_prose:
            yield language.say("{label} needs a number, like {example}.", label=name, example=like)
    if not values.given and not values.unread and len(values.strays) > 1:
        names = " ".join(label(language, column) for column in turn.site.columns)
        yield language.say("Send one number for each of {labels}, or name them.", labels=names)
    elif values.strays:
        yield language.say("I did not understand {text}.", text=cut(" ".join(values.strays), QUOTED_LENGTH))


def _help(turn: Turn, parsed: Parsed, remarks: list[str]) -> NotUnderstood:
    say = turn.language.say
    like = say("Send your readings like this: {example}", example=example(turn.language, turn.site))
    nothing, menu = say("Nothing saved."), say("Send MENU for more.")
    if remarks and any(day.values.unread for day in parsed.days):
        wordings = [" ".join([nothing, *remarks]), f"{nothing} {remarks[0]}"]
    else:
        wordings = [" ".join([nothing, *remarks, like]) if remarks else f"{nothing} {like} {menu}"]
    return NotUnderstood(first_that_fits([*wordings, f"{nothing} {like}"], 1))


def _why_not_saved(turn: Turn, problem: Problem) -> str:
    language, site = turn.language, turn.site
    like = f"{day_as_sent(site, turn.today, turn.today)} {example(language, site, site.gauge)}"
    reasons = {
        Problem.NO_SUCH_DAY: language.say("Nothing saved: there is no such date."),
        Problem.FUTURE_DAY: language.say("Nothing saved: that day has not come yet."),
        Problem.WHICH_DAY: language.say("Nothing saved: I cannot tell which day is meant."),
    }
    return f"{reasons[problem]} {language.say('Put the date first. Today is like {example}.', example=like)}"


def _unrecorded_danger(turn: Turn, parsed: Parsed) -> Advice | None:
    """A battery reading that will not be recorded: its date is wrong, or it has no keyword."""
    values = parsed.days[-1].values
    if given := values.given.get(turn.site.gauge):
        return possible_danger(turn, given.ways[0]) if parsed.problem else None
    bare = ways_to_read(values.strays[0]) if values.strays and values.leading_stray else ()
    if bare and turn.site.gauge == "volts" and fits_battery(turn.site, bare[0]):
        return possible_danger(turn, bare[0])
    return None
