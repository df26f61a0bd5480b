"""MONTH: last month's summary, or that of the month named."""

from ingest.captions import month_in
from ingest.evaluating import month_evaluation
from ingest.turn import Turn
from messaging.advice import month_summary
from messaging.language import N_
from messaging.sms_length import first_that_fits
from records.month import Month

KEYWORDS = N_("MONTH")
TAKES_TEXT = True


def handle(turn: Turn) -> str:
    month = month_in(turn.text, turn.language, turn.today) or Month.of(turn.today).plus(-1)
    evaluation = month_evaluation(turn.connection, turn.site, month)
    return first_that_fits(month_summary(turn.language, turn.site, evaluation), 2)
