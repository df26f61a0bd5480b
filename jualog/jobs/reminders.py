"""Reminders and alerts."""

import time
from typing import TYPE_CHECKING, Final

from ingest.watching.rounds import make_round
from jualog.jobs.queue import job

if TYPE_CHECKING:
    from jualog.services import Services

ROUND_SECONDS: Final = 50  # what is left is due again a minute later, so rounds do not pile up


@job(every_minutes=1)
def look_after_sites(services: "Services") -> None:
    deadline = time.monotonic() + ROUND_SECONDS
    make_round(services.installation.database, services.installation.now, lambda: time.monotonic() < deadline)
