"""CHECK: the monthly checklist. CHECK OK says that everything on it is fine."""

from ingest.dialogue.checklist import ALL_FINE
from ingest.sms import dialogues, readings
from ingest.turn import NotUnderstood, Turn
from messaging.language import N_

KEYWORDS = N_("CHECK, CHECKLIST")
TAKES_TEXT = True


def handle(turn: Turn) -> str:
    if dialogues.says_all_fine(turn):
        return dialogues.begin(turn, "checklist", ALL_FINE)
    if any(character.isdigit() for character in turn.text):  # "check V 12.6"
        reply = readings.handle(turn)
        if not isinstance(reply, NotUnderstood):
            return reply
    return dialogues.begin(turn, "checklist")
