"""Visiting the sites that have changed, or whose time of day has come."""

import datetime as dt
import logging
import time
from collections.abc import Callable
from typing import Final, NamedTuple

import sqlalchemy as sa

from ingest.watching.alerts import evaluate_ahead, raise_and_clear_alerts
from ingest.watching.reminders import due_reminders, reminder_time
from ingest.watching.visit import Visit
from messaging.notices import end_of_quiet_hours, notify
from records.db import watches
from records.db.database import Database, StorageError
from records.db.sites import site_and_revision, site_by_id

log = logging.getLogger(__name__)

BATCH: Final = 25
LOCK_SECONDS: Final = 0.01  # a transaction takes no further site after this
PAUSE_SECONDS: Final = 0.02  # and leaves the lock to others for so long


class _Look(NamedTuple):
    visit: Visit
    revision: int  # read before the readings were; if the site has moved on, they are read again


def make_round(
    database: Database, now: Callable[[], dt.datetime], keep_going: Callable[[], bool] = lambda: True
) -> int:
    """Returns the number of sites visited. Any number of machines may do this at once."""
    with database.read() as connection:
        due = watches.due_site_ids(connection, now())
    visited = 0
    for start in range(0, len(due), BATCH):
        if not keep_going():
            break
        # In order, so that two machines never wait for each other's sites.
        looks = _look_ahead(database, sorted(due[start : start + BATCH]), now())
        while looks:
            visited += _visit_some(database, looks)
            time.sleep(PAUSE_SECONDS if looks or start + BATCH < len(due) else 0)
    return visited


def _look_ahead(database: Database, site_ids: list[int], now: dt.datetime) -> list[_Look]:
    """Load and evaluate before any lock is taken, so that messages do not wait for it."""
    looks = []
    with database.read() as connection:
        for site_id in site_ids:
            try:
                site, revision = site_and_revision(connection, site_id)
                visit = Visit(connection, site, now, site.local(now).date())
                evaluate_ahead(visit)
            except sa.exc.OperationalError:
                raise
            except Exception:
                log.exception("Site %d could not be looked after", site_id)  # the others still are
            else:
                looks.append(_Look(visit, revision))
    return looks


def _visit_some(database: Database, looks: list[_Look]) -> int:
    """One short transaction. It takes from `looks` those that it saved, or else the one that failed."""
    visited = tried = 0
    try:
        with database.write() as connection:
            deadline = time.monotonic() + LOCK_SECONDS
            for look in looks:
                tried += 1
                visited += _visit(connection, look)
                if time.monotonic() > deadline:
                    break
    except StorageError:
        raise
    except Exception:
        log.exception("Site %d could not be looked after", looks.pop(tried - 1).visit.site.id)
        return 0
    del looks[:tried]
    return visited


def _visit(connection: sa.Connection, look: _Look) -> bool:
    visit, site_id, now = look.visit, look.visit.site.id, look.visit.now
    if (watch := watches.take_if_due(connection, site_id, now)) is None:
        return False
    if watch.revision != look.revision:
        visit = Visit(connection, site_by_id(connection, site_id), now, now.date())
    site = visit.site
    visit.connection, visit.watched_since = connection, watch.since or visit.today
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
    return min(each for each in (*times, quiet_end) if each and each > visit.now)
