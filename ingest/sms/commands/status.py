"""STATUS: the latest reading and what it means."""

from ingest import asking
from ingest.advising import Advice, advice_on, evaluate_latest
from ingest.answering import compose
from ingest.turn import Turn
from messaging.labels import compact, example
from messaging.language import N_

KEYWORDS = N_("STATUS, STATE")


def handle(turn: Turn) -> str:
    language, site = turn.language, turn.site
    waiting = asking.lately_held(turn)
    if (latest := evaluate_latest(turn.connection, site, turn.today)) is None:
        return compose(turn, [no_readings_yet(turn)], Advice(), waiting)
    reading, evaluation = latest
    values = " ".join(compact(language, c, reading.values[c]) for c in site.columns if c in reading.values)
    opening = f"{language.day(reading.day, turn.today)}: {values}."
    if reading.day != turn.today:
        opening = f"{language.say('No reading yet today.')} {opening}"
    return compose(turn, [opening], advice_on(turn, evaluation), waiting)


def no_readings_yet(turn: Turn) -> str:
    like = example(turn.language, turn.site)
    return turn.language.say("No readings yet. Send them like this: {example}", example=like)
