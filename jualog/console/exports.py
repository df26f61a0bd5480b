"""Downloads: a site's readings, the sites with their people, and reviewed crops."""

import datetime as dt
import io
import tempfile

import sqlalchemy as sa
from flask import Blueprint, Response, request, send_file

from ingest.tables.export_readings import export_readings
from ingest.tables.export_sites import export_sites
from ingest.tables.writer import MEDIA_TYPES
from jualog.console.access import audit, site_or_404, visible
from jualog.console.wording import counted
from jualog.review.labelled_crops import write_crops
from jualog.web.context import installation
from records.db import sites
from records.db.readings import load_readings
from records.errors import JualogError
from records.site import Site

blueprint = Blueprint("exports", __name__, url_prefix="/files")


@blueprint.get("/readings")
def readings() -> Response:
    site, file_format = site_or_404(request.args.get("site", "")), request.args.get("format", "")
    first, last = _day("from") or dt.date.min, _day("to") or dt.date.max
    if first > last:
        raise JualogError("The first day is later than the last.")
    with installation().database.read() as connection:
        found = load_readings(connection, site.id, first, last)
    content = export_readings(found, file_format, bom=True)
    _note("Exported readings", f"{counted(len(found), 'day')} as {file_format.upper()}", site)
    return download(content, f"{site.code}-readings", file_format)


@blueprint.get("/sites")
def site_list() -> Response:
    file_format = request.args.get("format", "")
    query = sa.select(*sites.SITE_COLUMNS).where(visible()).order_by(sites.table.c.code)
    with installation().database.read() as connection:
        found = [sites.site_from_row(*row) for row in connection.execute(query)]
        content = export_sites(connection, found, file_format, bom=True)
    _note("Exported sites and people", f"{counted(len(found), 'site')} as {file_format.upper()}")
    return download(content, "sites", file_format)


@blueprint.get("/crops.zip")
def crops() -> Response:
    file = tempfile.TemporaryFile()  # noqa: SIM115  (the response closes it)
    with installation().database.read() as connection:
        count = write_crops(connection, visible(), file)
    if not count:
        file.close()
        raise JualogError("There are no reviewed crops yet. Accept or correct a value of a photo first.")
    _note("Exported reviewed crops", counted(count, "crop"))
    file.seek(0)
    return _unstored(
        send_file(file, "application/zip", as_attachment=True, download_name="reviewed-crops.zip")
    )


def download(content: bytes, name: str, file_format: str) -> Response:
    response = send_file(io.BytesIO(content), as_attachment=True, download_name=f"{name}.{file_format}")
    response.content_type = MEDIA_TYPES[file_format]
    return _unstored(response)


def _unstored(response: Response) -> Response:
    response.headers["Cache-Control"] = "no-store"
    return response


def _day(name: str) -> dt.date | None:
    text = request.args.get(name, "").strip()
    try:
        return dt.date.fromisoformat(text) if text else None
    except ValueError:
        raise JualogError(f"{text[:40]!r} is not a date. Write it like 2026-06-05.") from None


def _note(action: str, detail: str, site: Site | None = None) -> None:
    with installation().database.write() as connection:
        audit(connection, action, detail, site=site)
