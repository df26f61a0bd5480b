"""OUT: help in a blackout. The battery's level may follow."""

from ingest.sms import dialogues
from ingest.turn import Turn
from messaging.language import N_

KEYWORDS = N_("OUT, BLACKOUT, OUTAGE")
TAKES_TEXT = True


def handle(turn: Turn) -> str:
    return dialogues.begin(turn, "blackout", turn.text)
