"""A site's tasks, checklists and blackouts."""

from flask import Blueprint, render_template

from jualog.console.access import site_or_404
from jualog.console.navigation import add_site_tab
from jualog.web.context import installation
from messaging import blackout, checklist
from messaging.language import language
from records.db.checklists import checklists_of_site
from records.db.outages import outages_of_site
from records.db.tasks import tasks_of_site

blueprint = Blueprint("maintenance", __name__)
add_site_tab("Maintenance", "maintenance.show", 35)

MOST_SHOWN = 36


@blueprint.get("/sites/<code>/maintenance")
def show(code: str) -> str:
    site = site_or_404(code)
    with installation().database.read() as connection:
        tasks = tasks_of_site(connection, site.id)
        checklists = checklists_of_site(connection, site.id)
        outages = outages_of_site(connection, site.id, MOST_SHOWN)
    return render_template(
        "site_maintenance.html",
        site=site,
        tasks=sorted(tasks, key=lambda task: (task.closed_at is not None, -task.number))[:MOST_SHOWN],
        checklists=checklists[:MOST_SHOWN],
        outages=outages,
        items=checklist.ITEMS,
        item_count=len(checklist.items_of(site)),
        blackout=blackout,
        english=language("en"),
    )
