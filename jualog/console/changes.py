"""The record of who changed what."""

import sqlalchemy as sa
from flask import Blueprint, render_template

from jualog.console.access import visible
from jualog.console.navigation import add_setup_tab
from jualog.console.paging import page_of, search_words
from jualog.web.context import installation
from records.db import audit, people, sites

blueprint = Blueprint("changes", __name__)
add_setup_tab("Changes", "changes.index", 80)


@blueprint.get("/setup/changes")
def index() -> str:
    changes, code = audit.table.c, sites.table.c.code
    query = (
        sa.select(audit.table, code, people.table.c.name, people.table.c.phone)
        .select_from(audit.table.outerjoin(sites.table).outerjoin(people.table))
        .where(visible(changes.site_id), search_words(changes.author, changes.action, changes.detail, code))
    )
    with installation().database.read() as connection:
        page = page_of(connection, query.order_by(changes.id.desc()))
    return render_template("setup_changes.html", page=page)
