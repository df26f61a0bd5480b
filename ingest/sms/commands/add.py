"""ADD 100W 5H: would one more appliance fit? It only answers, and stores nothing."""

import re

from evaluation.electrician.addition import addition
from evaluation.electrician.worksheet import Inputs
from evaluation.zones import LOW_ZONES, zone_of
from ingest.sms import readings
from ingest.sms.keywords import Meaning, Role, vocabulary
from ingest.sms.plain_text import plain
from ingest.turn import NotUnderstood, Turn
from ingest.worksheets import recent_usage
from messaging.electrician_replies import addition_wordings
from messaging.language import N_
from messaging.sms_length import first_that_fits
from records.appliances import parse_appliance

KEYWORDS = N_("ADD")
TAKES_TEXT = True
MAY_TOUCH_NUMBER = True
_WORD_AND_LITRES = re.compile(r"([A-Z]+) ?([0-9.,]+ ?(L[A-Z]*)?)?\.?")


def handle(turn: Turn) -> str:
    language, site = turn.language, turn.site
    if (appliance := parse_appliance(_with_its_point(turn))) is None:
        if _is_fuel_or_weather(turn):
            return readings.handle(turn)
        return NotUnderstood(
            language.say("Nothing saved. Send the appliance's watts and hours a day, like ADD 100W 5H.")
        )
    usage = recent_usage(turn.connection, site, turn.today)
    low = bool(usage.levels) and zone_of(site, usage.levels[max(usage.levels)]) in LOW_ZONES
    result = addition(Inputs(site, usage), appliance)
    return first_that_fits(addition_wordings(language, appliance, result, low=low), 2)


def _with_its_point(turn: Turn) -> str:
    """The point of ADD .5KW is taken for punctuation along with the keyword."""
    had_point = turn.message.incoming.text.rstrip().endswith(f" .{turn.text.rstrip()}")
    return plain("." * had_point + turn.text).strip(" .!?-=" if not had_point else " !?")


def _is_fuel_or_weather(turn: Turn) -> bool:
    """The menu says to add FUEL 20 or RAIN, and some will text just that."""
    match = _WORD_AND_LITRES.fullmatch(plain(turn.text).strip())
    if not match or (meaning := vocabulary(turn.language).get(match[1])) is None:
        return False
    return meaning == Meaning(Role.FIELD, "fuel_fill") if match[2] else meaning.role is Role.WEATHER
