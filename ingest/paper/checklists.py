"""From a tick sheet that was read to the month's answers and the site's tasks."""

import dataclasses
import json

import sqlalchemy as sa

from ingest.maintenance import Applied, apply_checklist
from ingest.paper.keeping import CHANNEL
from messaging.checklist import BURNT_BATTERY, ITEMS, items_of
from messaging.sheet_replies import TickedChecklist
from ocr.results import Check, PageResult
from records.db import checklists
from records.db.photos import store_crop
from records.db.sites import lock_site
from records.db.tasks import open_tasks
from records.entry import Source
from records.month import Month
from records.site import Site

_ANSWERS = {Check.FINE: True, Check.FAULT: False}


def keep_checklist(
    connection: sa.Connection, site: Site, page: PageResult, source: Source, page_id: int | None
) -> TickedChecklist:
    """Without a `page_id` nothing is written, and only the tasks that are open already are given."""
    month = page.code.month
    if page_id is not None:
        lock_site(connection, site.id)
    checks = {key: check for key, check in page.checks if key in ITEMS}  # an old sheet may have retired items
    answers = {key: _ANSWERS[check] for key, check in checks.items() if check in _ANSWERS}
    faults = [key for key, is_fine in answers.items() if not is_fine]
    answered, settled = _said_before(connection, site, month)
    waiting = {task.item for task in open_tasks(connection, site.id)}
    applied = Applied([], [])
    if page_id is not None:
        news = {key: is_fine for key, is_fine in answers.items() if (key, is_fine) not in settled}
        applied = apply_checklist(connection, site, month, news, dataclasses.replace(source, channel=CHANNEL))
        for picture in page.logbook:
            store_crop(connection, page_id, site.id, month.first, "page_logbook", picture.jpeg)
    tasks = {task.item: task for task in open_tasks(connection, site.id)}
    return TickedChecklist(
        month,
        fine=[key for key, is_fine in answers.items() if is_fine],
        faults=faults,
        unanswered=[item.key for item in items_of(site) if item.key not in answered | answers.keys()],
        may_be_burnt=checks.get(BURNT_BATTERY) not in (None, Check.FINE, Check.BLANK),
        closed=[key for key in faults if (key, False) in settled and key not in waiting],
        tasks=[tasks[key] for key in faults if key in tasks],
        alerted=applied.alerted,
    )


def _said_before(
    connection: sa.Connection, site: Site, month: Month
) -> tuple[set[str], set[tuple[str, bool]]]:
    """The month's answered items, and the answers that paper must not give again.

    Ink stays on the sheet, so a later photo would reopen a task that was closed, or undo a texted correction.
    """
    columns = checklists.table.c
    rows = sa.select(columns.channel, columns.answers).filter_by(site_id=site.id, month=str(month))
    said = [
        (channel, key, is_fine)
        for channel, answers in connection.execute(rows)
        for key, is_fine in json.loads(answers).items()
    ]
    settled = {(key, is_fine) for channel, key, is_fine in said if channel == CHANNEL or not is_fine}
    return {key for _, key, _ in said}, settled
