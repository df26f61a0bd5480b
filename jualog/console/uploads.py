"""Uploading photos, and what became of them and of those that operators sent."""

import io
import re
from typing import Final

import sqlalchemy as sa
from flask import Blueprint, Response, abort, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue
from werkzeug.datastructures import FileStorage

from jualog.console.access import audit, me
from jualog.console.paging import page_of, search_words
from jualog.console.photo_pages import jpeg
from jualog.console.photo_reports import is_visible, may_see_whole, reports_of
from jualog.console.site_choice import chosen_site, suggestions
from jualog.jobs.uploaded_photos import read_uploaded_photo
from jualog.web.context import installation, services
from records.db import photo_orders, photos, sites
from records.db.database import StorageError
from records.errors import JualogError
from records.month import Month
from records.site import Site

blueprint = Blueprint("uploads", __name__, url_prefix="/review/photos")

MOST_FILES: Final = 100
MOST_BYTES: Final = 30_000_000  # the reader's limit; importing the reader would load OpenCV
LONGEST_NAME: Final = 120
PHOTOS_A_PAGE: Final = 25
PICTURE_SIDE: Final = 1600
_photos = photos.table.c
_STATES: Final = {"unread": _photos.problem.is_not(None), "waiting": _photos.state == "waiting"}


@blueprint.get("")
def index(error: str = "") -> str:
    query = sa.select(*photos.PHOTO_COLUMNS).outerjoin(sites.table, sites.table.c.id == _photos.site_id)
    query = query.where(
        is_visible(),
        _STATES.get(request.args.get("state", ""), sa.true()),
        search_words(sites.table.c.code, sites.table.c.name, _photos.name),
    )
    with installation().database.read() as connection:
        page = page_of(connection, query.order_by(_photos.id.desc()), PHOTOS_A_PAGE)
        reports = reports_of(connection, [photos.Photo(*row) for row in page.rows])
    limits = {"most_files": MOST_FILES, "most_bytes": MOST_BYTES}
    return render_template(
        "photos.html", page=page, reports=reports, suggestions=suggestions(), error=error, **limits
    )


@blueprint.post("")
def upload() -> ResponseReturnValue:
    wants_json = request.accept_mimetypes.best == "application/json"
    try:
        site, month = _site_and_month()
        files = _files()
    except StorageError:
        raise
    except JualogError as error:
        return {"error": str(error)} if wants_json else index(str(error)), 400
    ids = [_store(file, site, month) for file in files]
    return {"ids": ids} if wants_json else _to_progress(ids)


@blueprint.get("/progress")
def progress() -> str:
    ids = [int(digits) for digits in re.findall(r"[0-9]{1,18}", request.args.get("ids", ""))[:MOST_FILES]]
    query = sa.select(*photos.PHOTO_COLUMNS).where(_photos.id.in_(ids), is_visible()).order_by(_photos.id)
    with installation().database.read() as connection:
        reports = reports_of(connection, [photos.Photo(*row) for row in connection.execute(query)])
    return render_template("photos_progress.html", reports=reports or abort(404))


@blueprint.get("/<int:photo_id>")
def show(photo_id: int, error: str = "") -> str:
    with installation().database.read() as connection:
        photo = _photo_or_404(connection, photo_id)
        report, is_whole = reports_of(connection, [photo])[0], may_see_whole(connection, photo)
    return render_template(
        "photo.html", report=report, is_whole=is_whole, suggestions=suggestions(), error=error
    )


@blueprint.post("/<int:photo_id>")
def read_again(photo_id: int) -> ResponseReturnValue:
    try:
        site, month = _site_and_month()
    except StorageError:
        raise
    except JualogError as error:
        return show(photo_id, str(error)), 400
    with installation().database.write() as connection:
        photo = _photo_or_404(connection, photo_id, whole=True)
        if photo.problem:
            photo_orders.place_order(connection, photo.id, me().id, site.id if site else None, month)
            audit(connection, "Had a photo read again", f"Photo {photo.id}", site=site)
    services().jobs.add(read_uploaded_photo, photo.id)
    return _to_progress([photo.id])


@blueprint.get("/<int:photo_id>/picture.jpg")
def picture(photo_id: int) -> Response:
    """Small, and in a form that every browser shows. The uploaded bytes themselves are never served."""
    from PIL import Image

    from ocr.pages import open_pages
    from ocr.results import Unreadable

    with installation().database.read() as connection:
        content = photos.photo_content(connection, _photo_or_404(connection, photo_id, whole=True).id)
    try:
        image = Image.fromarray(next(open_pages(content))[:, :, ::-1])
    except (Unreadable, StopIteration):
        abort(404)
    image.thumbnail((PICTURE_SIDE, PICTURE_SIDE))
    image.save(small := io.BytesIO(), "JPEG", quality=70)
    return jpeg(small.getvalue())


def _site_and_month() -> tuple[Site | None, str | None]:
    code, month = request.form.get("site", "").strip(), request.form.get("month", "").strip()
    return chosen_site(code) if code else None, str(Month.parse(month[:40])) if month else None


def _files() -> list[FileStorage]:
    files = [file for file in request.files.getlist("photos") if file.filename]
    if not 0 < len(files) <= MOST_FILES:
        raise JualogError(f"Choose from 1 to {MOST_FILES} photos.")
    for file in files:
        if file.stream.seek(0, io.SEEK_END) > MOST_BYTES:
            raise JualogError(
                f"{file.filename} is larger than {MOST_BYTES // 10**6} MB. Nothing was uploaded."
            )
        file.stream.seek(0)
    return files


def _store(file: FileStorage, site: Site | None, month: str | None) -> int:
    name, site_id = str(file.filename)[-LONGEST_NAME:], site.id if site else None
    known = {"author": me().username, "site_id": site_id, "month": month}
    with installation().database.write() as connection:
        photo = photos.store_photo(connection, file.read(), name, installation().now(), **known)
        photo_orders.place_order(connection, photo.id, me().id, site_id, month)
        audit(connection, "Uploaded a photo", f"Photo {photo.id}: {name}", site=site)
    services().jobs.add(read_uploaded_photo, photo.id)
    return photo.id


def _photo_or_404(connection: sa.Connection, photo_id: int, *, whole: bool = False) -> photos.Photo:
    query = sa.select(*photos.PHOTO_COLUMNS).where(_photos.id == photo_id, is_visible())
    photo = photos.Photo(*(connection.execute(query).first() or abort(404)))
    return photo if not whole or may_see_whole(connection, photo) else abort(404)


def _to_progress(ids: list[int]) -> ResponseReturnValue:
    return redirect(url_for(".progress", ids="-".join(map(str, ids))), 303)
