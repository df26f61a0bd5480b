"""Keeping the fleet's status cache fresh."""

import datetime as dt
import time
from typing import TYPE_CHECKING, Final

from jualog.fleet_status import refresh, stale_site_ids
from jualog.jobs.queue import job
from records.db.leases import end_lease, take_lease

if TYPE_CHECKING:
    from jualog.services import Services

ROUND_SECONDS: Final = 55  # what is left waits for the next minute's round
BATCH: Final = 25
_LEASE: Final = "fleet status"


@job(every_minutes=1)
def refresh_fleet_status(services: "Services") -> None:
    database, now = services.installation.database, services.installation.now
    with database.read() as connection:
        stale = stale_site_ids(connection, now())
    if not stale:
        return
    with database.write() as connection:
        if take_lease(connection, _LEASE, now(), dt.timedelta(seconds=ROUND_SECONDS + 10)) is None:
            return
    deadline = time.monotonic() + ROUND_SECONDS
    for start in range(0, len(stale), BATCH):
        if time.monotonic() < deadline:
            refresh(database, stale[start : start + BATCH], now())
    with database.write() as connection:
        end_lease(connection, _LEASE)
