"""OK: yes to what the last reply asked."""

from ingest import asking
from ingest.advising import Advice
from ingest.answering import answer, compose
from ingest.recording import confirmation, record
from ingest.turn import NotUnderstood, Turn
from messaging.language import N_
from records.db.sites import lock_site

KEYWORDS = N_("OK, OKAY, YES")


def handle(turn: Turn) -> str:
    lock_site(turn.connection, turn.site.id)
    if asked := asking.awaiting_answer(turn):
        return answer(turn, record(turn.connection, turn.site, list(map(confirmation, asked)), turn.source))
    if waiting := asking.own_held_values(turn):
        return compose(turn, [""], Advice(), waiting)  # an OK cannot mean values that it has not been shown
    return NotUnderstood(turn.language.say("Nothing is waiting for an OK."))
