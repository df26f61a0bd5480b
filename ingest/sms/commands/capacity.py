"""CAPACITY: begin a battery capacity test, or go on with the one that is under way."""

from ingest.dialogue import capacity
from ingest.sms import dialogues, readings
from ingest.turn import Turn
from messaging.language import N_
from records.db.capacity_tests import waiting_test

KEYWORDS = N_("CAPACITY")
TAKES_TEXT = True


def handle(turn: Turn) -> str:
    if dialogues.holds_readings(turn):  # "capacity low, V 12.1"
        return readings.handle(turn)
    if turn.contact.role == "operator":
        return turn.language.say(
            "A capacity test cuts the power. Only the electrician or supervisor runs it."
        )
    test = waiting_test(turn.connection, turn.site.id, turn.now)
    return dialogues.begin(turn, "capacity", capacity.opening_text(test))
