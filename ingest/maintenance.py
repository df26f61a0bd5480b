"""The one path from a checklist's answers to records, tasks and alerts, whatever the channel."""

from collections.abc import Mapping
from functools import partial
from typing import NamedTuple

import sqlalchemy as sa

from messaging.checklist import BURNT_BATTERY, BURNT_DEVICE, ITEMS, alert, items_of
from messaging.notices import ELECTRICIANS, Notice, notify
from records.db import checklists, tasks
from records.db.people import phone_of
from records.db.sites import lock_site
from records.entry import Source
from records.errors import JualogError
from records.maintenance import Task
from records.month import Month
from records.person import Contact
from records.site import Site


class Applied(NamedTuple):
    tasks: list[Task]  # one for each fault, new or already open, a burnt battery first
    alerted: list[Contact]  # who is being texted about something burnt


def apply_checklist(
    connection: sa.Connection, site: Site, month: Month, answers: Mapping[str, bool], source: Source
) -> Applied:
    """`answers` holds True for an item that is fine and False for a fault. It may be a part of the list.

    "Fine" closes no task: one careless word must not make a burnt battery vanish.
    """
    if unknown := sorted(answers.keys() - ITEMS.keys()):
        raise JualogError(f"The checklist has no item {unknown[0]!r}.")
    if not answers:
        return Applied([], [])
    lock_site(connection, site.id)
    checklists.add_answers(connection, site.id, month, answers, source)
    opened = [tasks.open_task(connection, site.id, key, source) for key in ITEMS if answers.get(key) is False]
    alerted: list[Contact] = []
    for task in opened:
        if task.item in (BURNT_BATTERY, BURNT_DEVICE):
            wordings = partial(alert, item=ITEMS[task.item], reporter=phone_of(connection, source.person_id))
            key, urgent = f"{task.number} {month}", task.item == BURNT_BATTERY
            notice = Notice("burnt", key, ELECTRICIANS, wordings, parts=2, urgent=urgent)
            alerted += notify(connection, site, notice, source.at) or []
    return Applied(opened, alerted)


def is_checklist_done(connection: sa.Connection, site: Site, month: Month) -> bool:
    checklist = checklists.checklist_of_month(connection, site.id, month)
    return checklist is not None and all(item.key in checklist.answers for item in items_of(site))
