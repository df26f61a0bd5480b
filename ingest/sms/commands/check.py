"""CHECK: the monthly checklist. CHECK OK says that everything on it is fine."""

from ingest.dialogue.checklist import ALL_FINE
from ingest.sms import dialogues, readings
from ingest.turn import Turn
from messaging.language import N_

KEYWORDS = N_("CHECK, CHECKLIST")
TAKES_TEXT = True


def handle(turn: Turn) -> str:
    if dialogues.says_all_fine(turn):
        return dialogues.begin(turn, "checklist", ALL_FINE)
    if dialogues.holds_readings(turn):  # "check V 12.6"
        return readings.handle(turn)
    return dialogues.begin(turn, "checklist")
