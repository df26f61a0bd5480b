"""DONE 3: close a task."""

import re

from ingest.sms import dialogues, readings
from ingest.sms.plain_text import plain
from ingest.turn import Turn
from messaging.checklist import open_tasks_wordings, task_title
from messaging.language import N_
from messaging.sms_length import first_that_fits
from records.db.tasks import close_task, open_tasks

KEYWORDS = N_("DONE, FIXED")
TAKES_TEXT = True
_NUMBERS = re.compile(r"[0-9]{1,6}([\s,;&+]+[0-9]{1,6})*[\s.!]*")


def handle(turn: Turn) -> str:
    language, text = turn.language, plain(turn.text).strip()
    if not _NUMBERS.fullmatch(text):
        if dialogues.holds_readings(turn):  # "done V 12.6"
            return readings.handle(turn)
        text = ""
    numbers = sorted({int(number) for number in re.findall("[0-9]+", text)})
    waiting = open_tasks(turn.connection, turn.site.id)
    # One wrong number may mean that the others are no tasks' numbers either.
    if unknown := [number for number in numbers if number not in [task.number for task in waiting]]:
        openings = [language.say("Nothing closed: there is no open task {number}.", number=unknown[0])]
    elif not numbers:
        openings = [language.say("Nothing closed.")]
    else:
        closed = [close_task(turn.connection, turn.site.id, number, turn.source) for number in numbers]
        titles = ", ".join(task_title(language, task) for task in closed if task)
        openings = [language.say("Closed: {tasks}.", tasks=tasks) for tasks in (titles, text.rstrip(" .!"))]
    rests = open_tasks_wordings(language, open_tasks(turn.connection, turn.site.id))
    return first_that_fits((f"{opening} {rest}" for opening in openings for rest in rests), 2)
