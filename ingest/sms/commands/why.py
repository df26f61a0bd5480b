"""WHY: the fuller advice for the latest reading."""

from ingest.advising import SMS_PARTS, evaluate_latest
from ingest.sms.commands.status import no_readings_yet
from ingest.turn import Turn
from messaging.advice import explain
from messaging.language import N_
from messaging.sms_length import first_that_fits

KEYWORDS = N_("WHY")


def handle(turn: Turn) -> str:
    if (latest := evaluate_latest(turn.connection, turn.site, turn.today)) is None:
        return no_readings_yet(turn)
    _, evaluation = latest
    sentences = [f"{turn.language.day(evaluation.day)}:", *explain(turn.language, turn.site, evaluation)]
    wordings = (" ".join(sentences[:count]) for count in range(len(sentences), 1, -1))
    return first_that_fits(wordings, min(SMS_PARTS[evaluation.severity] + 1, 3))
