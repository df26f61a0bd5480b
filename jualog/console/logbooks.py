"""Logbook pages without our marks: naming their columns, and confirming a site's first."""

from itertools import pairwise
from typing import Final

import sqlalchemy as sa
from flask import Blueprint, Response, abort, flash, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from jualog.console.access import audit, me, source, visible
from jualog.console.paging import page_of, search_words
from jualog.console.photo_pages import jpeg
from jualog.console.wording import counted, field_name
from jualog.jobs.logbooks import read_waiting_logbook_pages
from jualog.web.context import installation, services
from ocr.logbook.columns import DAILY, RECORDED, SKIP, checked_columns
from records.db import logbooks, photos, sites
from records.db.database import StorageError
from records.db.logbooks import LogbookPage, State
from records.errors import JualogError
from records.month import Month
from records.site import Site

blueprint = Blueprint("logbooks", __name__, url_prefix="/logbooks")

CHOICES: Final = {
    SKIP: "Skip",
    **{name: field_name(name) for name in RECORDED},
    **{name: f"{field_name(meter).removesuffix(' meter')}, daily" for meter, name in DAILY.items()},
    "generated": "Total generated",
    "load": "Total load",
    "pv_share": "Share of PV",
    "logbook": "Logbook",
}
_pages = logbooks.pages.c


@blueprint.get("")
def index() -> str:
    query = logbooks.PAGES.join(sites.table).where(
        visible(), search_words(sites.table.c.code, sites.table.c.name)
    )
    order = sa.case((logbooks.IS_WAITING, 0), else_=1), _pages.id.desc()
    with installation().database.read() as connection:
        page = page_of(connection, query.order_by(*order))
        found = [logbooks.page_of_row(row) for row in page.rows]
        rows = [(each, sites.site_by_id(connection, each.site_id), Month.parse(each.month)) for each in found]
    return render_template("logbooks.html", page=page, rows=rows)


@blueprint.get("/<int:logbook_id>")
def show(logbook_id: int, error: str = "") -> str:
    page, site = _page_or_404(logbook_id)
    return render_template(
        "logbook.html",
        logbook=page,
        site=site,
        month=Month.parse(page.month),
        choices=CHOICES,
        chosen=request.form.getlist("column") or page.columns[1:],
        widths=[round(100 * (right - left), 2) for left, right in pairwise(page.edges)],
        error=error,
    )


@blueprint.get("/<int:logbook_id>/picture.jpg")
def picture(logbook_id: int) -> Response:
    query = sa.select(sa.func.coalesce(_pages.picture, photos.pages.c.overlay))
    query = query.select_from(logbooks.pages.outerjoin(photos.pages, photos.pages.c.id == _pages.page_id))
    with installation().database.read() as connection:
        content = connection.scalar(query.where(_pages.id == logbook_id, visible(_pages.site_id)))
    response = jpeg(content or abort(404))
    response.headers["Cache-Control"] = "no-store"  # it changes with the columns
    return response


@blueprint.post("/<int:logbook_id>")
def decide(logbook_id: int) -> ResponseReturnValue:
    """Nothing is recorded but what was shown: changed columns or another month are shown first."""
    from ingest.paper.confirming import read_again  # brings OpenCV and the models with it

    page, site = _page_or_404(logbook_id, logbooks.IS_WAITING)
    try:
        columns = checked_columns(["day", *request.form.getlist("column")])
        month = Month.parse(request.form.get("month", "")[:40])
        is_as_shown = (page.state, page.columns, page.month) == (State.UNCONFIRMED, columns, str(month))
        confirm = is_as_shown and "confirm" in request.form
        database = installation().database
        kept = read_again(database, page, source("photo"), columns=columns, month=month, confirm=confirm).kept
    except StorageError:
        raise
    except JualogError as error:
        return show(logbook_id, str(error)), 400
    if kept:
        with installation().database.write() as connection:
            audit(connection, "Confirmed a logbook page", f"{month}: {','.join(columns)}", site=site)
        services().jobs.add(read_waiting_logbook_pages, site.id, me().username)
        flash(
            f"{counted(kept.new_count, 'new value')} recorded. Pages like this one now need no confirmation."
        )
    return redirect(url_for(".show", logbook_id=logbook_id), 303)


@blueprint.post("/<int:logbook_id>/drop")
def drop(logbook_id: int) -> ResponseReturnValue:
    page, site = _page_or_404(logbook_id, logbooks.IS_WAITING)
    with installation().database.write() as connection:
        logbooks.remove_page(connection, page.id)
        error = "Its logbook page was dropped without being recorded."
        photos.update_photo(connection, page.photo_id, problem="dropped", error=error)
        audit(connection, "Dropped a logbook page", page.month, site=site)
    flash("The page was dropped. Its photo is kept.")
    return redirect(url_for(".index"), 303)


@blueprint.post("/<int:logbook_id>/forget")
def forget(logbook_id: int) -> ResponseReturnValue:
    site = _page_or_404(logbook_id)[1]
    with installation().database.write() as connection:
        logbooks.forget_layouts(connection, site.id)
        audit(connection, "Forgot the logbook's columns", site=site)
    flash(f"The next logbook page of {site.code} will wait for confirmation.")
    return redirect(url_for(".show", logbook_id=logbook_id), 303)


def _page_or_404(logbook_id: int, *conditions: sa.ColumnElement[bool]) -> tuple[LogbookPage, Site]:
    with installation().database.read() as connection:
        found = logbooks.find_pages(connection, _pages.id == logbook_id, visible(_pages.site_id), *conditions)
        page = found[0] if found else abort(404)
        return page, sites.site_by_id(connection, page.site_id)
