"""The health checks. They need no login, so they name parts and nothing more."""

import sqlalchemy as sa
from flask import Blueprint
from flask.typing import ResponseReturnValue

from jualog.upkeep.stuck import photos_are_stuck, stuck_gateways, stuck_jobs
from jualog.web.context import installation, services
from records.db import sites

blueprint = Blueprint("health", __name__)


@blueprint.get("/healthz")
def healthz() -> ResponseReturnValue:
    """For a monitor. 503 too, like every other route, when the database cannot be read."""
    ours, now = services(), installation().now()
    with installation().database.read() as connection:
        parts = {
            "outbox": stuck_gateways(connection, ours.gateways, ours.default_gateway, now),
            "photos": photos_are_stuck(connection, now),
            "jobs": stuck_jobs(connection, ours.started_at, now),
        }
    stuck = [name for name, is_stuck in parts.items() if is_stuck]
    return ({"status": "stuck", "stuck": stuck}, 503) if stuck else {"status": "ok"}


@blueprint.get("/healthz/database")
def can_take_messages() -> ResponseReturnValue:
    """For a load balancer, which must go on passing readings in while the replies are stuck."""
    with installation().database.read() as connection:
        connection.execute(sa.select(sites.table.c.id).limit(1)).all()
    return {"status": "ok"}
