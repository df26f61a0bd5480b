"""The electrician hears of a blackout even if the operator stopped answering."""

from typing import TYPE_CHECKING

from ingest.outages import report_left_outages
from jualog.jobs.queue import job

if TYPE_CHECKING:
    from jualog.services import Services


@job(every_minutes=5)
def report_unfinished_blackouts(services: "Services") -> None:
    with services.installation.database.write() as connection:
        report_left_outages(connection, services.installation.now())
