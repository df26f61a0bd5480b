"""TASKS: the faults that are still open. TASKS 3 gives one with its remedy."""

from ingest.sms import dialogues, readings
from ingest.sms.plain_text import words
from ingest.turn import Turn
from messaging.checklist import open_tasks_wordings, task_in_full
from messaging.language import N_
from messaging.sms_length import first_that_fits
from records.db.tasks import open_tasks

KEYWORDS = N_("TASKS, TASK")
TAKES_TEXT = True


def handle(turn: Turn) -> str:
    waiting = open_tasks(turn.connection, turn.site.id)
    if named := [task for task in waiting if str(task.number) in words(turn.text)]:
        return first_that_fits([" ".join(task_in_full(turn.language, task) for task in named)], 3)
    if dialogues.holds_readings(turn):
        return readings.handle(turn)
    return first_that_fits(open_tasks_wordings(turn.language, waiting, remedies=True), 3)
