"""A site's Logger tab: upload a logger's file, answer its questions, and open its pages."""

from typing import Any, Final

import sqlalchemy as sa
from flask import Blueprint, Response, abort, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from ingest.logger.options import check_size
from ingest.logger.roles import ROLES, TIME_ROLES
from jualog.console.access import audit, me, site_or_404
from jualog.console.navigation import add_site_tab
from jualog.jobs.logger_files import draw_logger_files
from jualog.web.context import installation, services
from records.db import logger_files
from records.errors import JualogError
from records.site import Site

blueprint = Blueprint("logger", __name__, url_prefix="/sites/<code>/logger")
add_site_tab("Logger", "logger.index", 65)

MOST_BYTES: Final = 60_000_000  # under the limit of any request
MOST_WAITING: Final = 3  # of one user's files
_files = logger_files.table.c


@blueprint.route("", methods=["GET", "POST"])
def index(code: str) -> ResponseReturnValue:
    site, error = site_or_404(code), None
    if request.method == "POST":
        try:
            return _drawn_soon(site, _store(site))
        except JualogError as refusal:
            error = refusal
    with installation().database.read() as connection:
        files = logger_files.find_files(connection, _files.site_id == site.id)[::-1]
    context = {"files": files, "error": error, "megabytes": MOST_BYTES // 10**6}
    return _page("logger.html", site, **context), 400 if error else 200


@blueprint.get("/<int:file_id>")
def file(code: str, file_id: int) -> str:
    site = site_or_404(code)
    with installation().database.read() as connection:
        found = _file_or_404(connection, site, file_id)
    return _page("logger_file.html", site, file=found)


@blueprint.post("/<int:file_id>")
def again(code: str, file_id: int) -> ResponseReturnValue:
    site = site_or_404(code)
    with installation().database.write() as connection:
        if (found := _file_or_404(connection, site, file_id)).state != "waiting":
            wishes = found.wishes | _wishes(connection, site, found.name)
            if found.state == "asking":
                if (answer := request.form.get("answer")) not in found.outcome["choices"]:
                    raise JualogError("Choose one of the answers.")
                wishes[found.outcome["option"]] = answer
            changes = {"state": "waiting", "tries": 0, "wishes": wishes, "author": me().username, "pdf": None}
            logger_files.update_file(connection, file_id, **changes)
    return _drawn_soon(site, file_id)


@blueprint.get("/<int:file_id>.pdf")
def download(code: str, file_id: int) -> Response:
    site = site_or_404(code)
    with installation().database.read() as connection:
        pdf = logger_files.file_bytes(connection, _file_or_404(connection, site, file_id).id, "pdf")
    headers = {"Content-Disposition": f'inline; filename="{site.code}-logger.pdf"'}
    return Response(pdf or abort(404), mimetype="application/pdf", headers=headers)


def _store(site: Site) -> int:
    upload = request.files.get("file")
    if not upload or not (content := upload.read(MOST_BYTES + 1)):
        raise JualogError("Choose a logger's file that is not empty.")
    check_size(len(content), MOST_BYTES)
    name, author = (upload.filename or "logger.csv")[-100:], me().username
    with installation().database.write() as connection:
        waiting = logger_files.find_files(connection, _files.author == author, _files.state == "waiting")
        if len(waiting) >= MOST_WAITING:
            raise JualogError("Your earlier files are still being drawn. Wait for them first.")
        wishes = _wishes(connection, site, name)
        return logger_files.add_file(connection, site.id, name, content, author, wishes, installation().now())


def _wishes(connection: sa.Connection, site: Site, name: str) -> dict[str, Any]:
    columns = [line.strip() for line in request.form.get("columns", "")[:2000].splitlines() if line.strip()]
    if record := bool(request.form.get("record")):
        audit(connection, "Asked to fill readings from a logger's file", name, site=site)
    paper = "letter" if request.form.get("paper") == "letter" else "a4"
    return {"columns": columns, "record": record, "paper": paper}


def _drawn_soon(site: Site, file_id: int) -> ResponseReturnValue:
    services().jobs.add(draw_logger_files)
    return redirect(url_for(".file", code=site.code, file_id=file_id), 303)


def _file_or_404(connection: sa.Connection, site: Site, file_id: int) -> logger_files.LoggerFile:
    found = logger_files.find_files(connection, _files.id == file_id, _files.site_id == site.id)
    return found[0] if found else abort(404)


def _page(template: str, site: Site, **context: object) -> str:
    return render_template(template, site=site, roles=(*TIME_ROLES, *ROLES), **context)
