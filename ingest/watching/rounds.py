"""Visiting the sites that have changed, or whose time of day has come."""

import datetime as dt
import logging
from collections.abc import Callable

import sqlalchemy as sa

from ingest.watching.alerts import raise_and_clear_alerts
from ingest.watching.reminders import due_reminders, reminder_time
from ingest.watching.visit import Visit
from messaging.notices import end_of_quiet_hours, notify
from records.db import watches
from records.db.database import Database, StorageError
from records.db.sites import site_by_id

log = logging.getLogger(__name__)


def make_round(
    database: Database, now: Callable[[], dt.datetime], keep_going: Callable[[], bool] = lambda: True
) -> int:
    """Returns the number of sites visited. Any number of machines may do this at once."""
    with database.read() as connection:
        due = watches.due_site_ids(connection, now())
    visited = 0
    for site_id in due:
        if not keep_going():
            break
        try:
            with database.write() as connection:
                visited += _visit(connection, site_id, now())
        except StorageError:
            raise
        except Exception:
            log.exception("Site %d could not be looked after", site_id)  # the others still are
    return visited


def _visit(connection: sa.Connection, site_id: int, now: dt.datetime) -> bool:
    if (watch := watches.take_if_due(connection, site_id, now)) is None:
        return False
    site = site_by_id(connection, site_id)
    visit = Visit(connection, site, now, watch.since or site.local(now).date())
    raise_and_clear_alerts(visit)
    for notice in due_reminders(visit):
        notify(connection, site, notice, now)
    watches.set_watch(connection, site_id, visit.watched_since, watch.revision, _next_visit(visit))
    return True


def _next_visit(visit: Visit) -> dt.datetime:
    days = (visit.today, visit.today + dt.timedelta(days=1))
    times = [reminder_time(visit.site, day, visit.local_time.tzinfo) for day in days]
    # A reminder is not queued ahead in quiet hours: the reading may yet come.
    quiet_end = end_of_quiet_hours(visit.site, visit.now) if times[0] <= visit.now else None
    return min(time for time in (*times, quiet_end) if time and time > visit.now)
