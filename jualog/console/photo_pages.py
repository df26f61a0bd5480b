"""A page that was read: its overlay, its crops and its values."""

import datetime as dt
from collections.abc import Collection
from typing import Final

import sqlalchemy as sa
from flask import Blueprint, Response, abort, render_template

from jualog.console.access import visible
from jualog.console.photo_reports import is_visible
from jualog.web.context import installation
from messaging.checklist import items_of
from messaging.language import language
from records.db import entries, photos
from records.db.checklists import checklist_of_month
from records.db.sites import site_by_id
from records.entry import Entry, Status
from records.fields import FIELDS, new_meter_field
from records.month import Month
from records.site import Site

blueprint = Blueprint("photo_pages", __name__, url_prefix="/review")

LAST_DAY_OF_FRONT: Final = 16
_pages, _crops = photos.pages.c, photos.crops.c
_SHOWN_FIRST: Final = {Status.HELD: 2, Status.RECORDED: 1, Status.WITHDRAWN: 0}


@blueprint.get("/pages/<int:page_id>")
def show(page_id: int) -> str:
    found = sa.select(_pages.site_id, _pages.month, _pages.photo_id, _pages.kind).where(_pages.id == page_id)
    cut = sa.select(_crops.id, _crops.day, _crops.field).where(_crops.page_id == page_id)
    with installation().database.read() as connection:
        page = connection.execute(found.where(visible(_pages.site_id))).first() or abort(404)
        site, month = site_by_id(connection, page.site_id), Month.parse(page.month)
        if page.kind == "checklist":
            return _checklist_page(connection, site, month, page_id)
        crops = connection.execute(cut.order_by(_crops.field, _crops.day)).all()
        first, last = _side(month, [crop.day for crop in crops if crop.field != "page_logbook"])
        history = entries.entries_between(connection, site.id, first, last)
        photo_id = connection.scalar(
            sa.select(photos.table.c.id).filter_by(id=page.photo_id).where(is_visible())
        )
    cells = _cells(history)
    crop_ids = {crop.id for crop in crops}
    written = {field for _, field in cells} - {"note"}
    return render_template(
        "photo_page.html",
        site=site,
        month=month,
        page_id=page_id,
        photo_id=photo_id,
        cells=cells,
        crops={key: entry.crop_id for key, entry in cells.items()} | {(c.day, c.field): c.id for c in crops},
        days=sorted({day for day, _ in cells}),
        fields=[name for field in FIELDS for name in (field, new_meter_field(field)) if name in written],
        held=sum(entry.status is Status.HELD and entry.crop_id in crop_ids for entry in history),
        logbook=[crop for crop in crops if crop.field.endswith("logbook")],
    )


def _checklist_page(connection: sa.Connection, site: Site, month: Month, page_id: int) -> str:
    checklist = checklist_of_month(connection, site.id, month)
    answers = checklist.answers if checklist else {}
    # Faults come first, and of those a burnt battery, as on the sheet.
    items = sorted(items_of(site), key=lambda item: {False: 0, None: 1, True: 2}[answers.get(item.key)])
    rows = [(item.title(language("en")), item.remedy, answers.get(item.key)) for item in items]
    return render_template("photo_checklist.html", site=site, month=month, page_id=page_id, rows=rows)


@blueprint.get("/pages/<int:page_id>/overlay.jpg")
def overlay(page_id: int) -> Response:
    return _stored(sa.select(_pages.overlay).where(_pages.id == page_id, visible(_pages.site_id)))


@blueprint.get("/crops/<int:crop_id>.jpg")
def crop(crop_id: int) -> Response:
    return _stored(sa.select(_crops.content).where(_crops.id == crop_id, visible(_crops.site_id)))


def jpeg(content: bytes) -> Response:
    return Response(
        content, mimetype="image/jpeg", headers={"Cache-Control": "private, max-age=3600", "Vary": "Cookie"}
    )


def _stored(query: sa.Executable) -> Response:
    with installation().database.read() as connection:
        return jpeg(connection.scalar(query) or abort(404))


def _side(month: Month, days: Collection[dt.date]) -> tuple[dt.date, dt.date]:
    """Cells that were known already leave no crop, so the crops only tell which side of the sheet it is."""
    middle = month.day(LAST_DAY_OF_FRONT)
    first = month.day(LAST_DAY_OF_FRONT + 1) if days and min(days) > middle else month.first
    return first, middle if days and max(days) <= middle else month.last


def _cells(history: list[Entry]) -> dict[tuple[dt.date, str], Entry]:
    shown = [entry for entry in history if entry.status in _SHOWN_FIRST]
    shown.sort(key=lambda entry: (_SHOWN_FIRST[entry.status], entry.id))
    return {(entry.day, entry.field): entry for entry in shown}
