"""The health check, for a supervisor process or a load balancer."""

import sqlalchemy as sa
from flask import Blueprint

from jualog.web.context import installation
from records.db import sites

blueprint = Blueprint("health", __name__)


@blueprint.get("/healthz")
def healthz() -> dict[str, str]:
    """503, like every other route, when the database cannot be read."""
    with installation().database.read() as connection:
        connection.execute(sa.select(sites.table.c.id).limit(1)).all()
    return {"status": "ok"}
