"""OUT: help in a blackout. The battery's level may follow."""

from ingest.sms import dialogues, readings
from ingest.sms.parser import parse
from ingest.turn import Turn
from messaging.language import N_

KEYWORDS = N_("OUT, BLACKOUT, OUTAGE")
TAKES_TEXT = True


def handle(turn: Turn) -> str:
    values = parse(turn.text, turn.site, turn.language, turn.today).days[-1].values
    if values.unknown_words and values.given.keys() & turn.site.meters:  # "out of oil, V 12.6 PV 854"
        return readings.handle(turn)
    return dialogues.begin(turn, "blackout", turn.text)
