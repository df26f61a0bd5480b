"""Importing a file: upload, preview with its questions, then confirm."""

from typing import Any, Final

import sqlalchemy as sa
from flask import Blueprint, Response, abort, flash, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from ingest.tables.import_readings import import_readings, open_readings
from ingest.tables.import_sites import SitesReport, import_sites, open_sites
from ingest.tables.options import Options
from ingest.tables.report import Report
from ingest.tables.table import MAX_BYTES, FileQuestion
from ingest.tables.writer import write_table
from jualog.console.access import audit, claim_site, me, require_site, site_or_404
from jualog.console.exports import download
from jualog.console.navigation import add_menu_item, add_site_tab
from jualog.console.site_choice import chosen_site, suggestions
from jualog.web.context import installation
from records.db import pending_files, sites, users
from records.db.database import StorageError
from records.db.pending_files import PendingFile
from records.entry import Source
from records.errors import JualogError
from records.site import Site

blueprint = Blueprint("imports", __name__)
add_menu_item("Files", "imports.index", 50)
add_site_tab("Files", "imports.of_site", 70)

MOST_LISTED: Final = 50
LONGEST_NAME: Final = 120
_ANSWERS: Final = ("date_order", "decimal_mark", "month", "sheet", "encoding", "trust")
_CHOICES: Final = {"date_order": ("dmy", "mdy", "ymd"), "decimal_mark": ("point", "comma")}
_GONE: Final = "That file is no longer waiting. It was imported, discarded or left for more than a day."


@blueprint.get("/files")
def index(error: str = "") -> str:
    return render_template("files.html", suggestions=suggestions(), error=error)


@blueprint.get("/sites/<code>/files")
def of_site(code: str) -> str:
    return render_template("site_files.html", site=site_or_404(code))


@blueprint.post("/files/readings")
def upload_readings() -> ResponseReturnValue:
    try:
        site = chosen_site(request.form.get("site", ""))
    except StorageError:
        raise
    except JualogError as error:
        return index(str(error)), 400
    return _keep_upload(site.id)


@blueprint.post("/files/sites")
def upload_sites() -> ResponseReturnValue:
    return _keep_upload(None)


def _keep_upload(site_id: int | None) -> ResponseReturnValue:
    if not (file := request.files.get("file")):
        return index("Choose a file."), 400
    if len(content := file.read(MAX_BYTES + 1)) > MAX_BYTES:
        return index(f"The file is larger than {MAX_BYTES // 10**6} MB. Split it."), 400
    name = str(file.filename)[-LONGEST_NAME:]
    with installation().database.write() as connection:
        key = pending_files.add_file(connection, me().id, site_id, name, content, installation().now())
    return redirect(url_for(".waiting", key=key), 303)


@blueprint.route("/files/imports/<key>", methods=["GET", "POST"])
def waiting(key: str) -> ResponseReturnValue:
    file, site = _find(key)
    if file is None:
        return index(_GONE), 404
    if request.form.get("action") == "discard":
        with installation().database.write() as connection:
            pending_files.remove_file(connection, key)
        flash("The file is discarded. Nothing was saved.", "info")
        return redirect(url_for(".index"), 303)
    try:
        report = _import(file, site, dry_run=request.method != "POST")
    except FileQuestion as question:
        return _page(file, site, question=question)
    except StorageError:
        raise
    except JualogError as error:
        return _page(file, site, error=str(error)), 400
    return _page(file, site, report=report, is_worth_it=_changes_something(report))


@blueprint.get("/files/imports/<key>/refused.csv")
def refused(key: str) -> Response:
    file, site = _find(key)
    refusals = _import(file or abort(404), site, dry_run=True).refused
    columns = ("sheet", "line", "column", "value", "reason")
    rows = [{name: str(getattr(refusal, name)) for name in columns} for refusal in refusals]
    return download(write_table(columns, rows, "csv", sheet="", bom=True), "refused", "csv")


def _find(key: str) -> tuple[PendingFile | None, Site | None]:
    with installation().database.read() as connection:
        file = pending_files.find_file(connection, key, me().id)
        if file is None or file.site_id is None:
            return file, None
        require_site(connection, file.site_id)
        return file, sites.site_by_id(connection, file.site_id)


def _answers() -> dict[str, str]:
    given = {name: request.values.get(name, "").replace("\0", "")[:200] for name in _ANSWERS}
    return {name: text for name, text in given.items() if text and text in _CHOICES.get(name, (text,))}


def _import(file: PendingFile, site: Site | None, *, dry_run: bool) -> Report | SitesReport:
    answers, database = _answers(), installation().database
    options = Options(trust=bool(answers.pop("trust", "")), **answers)
    contents = (open_readings if site else open_sites)(file.content, options)
    with database.read() if dry_run else database.write() as connection:
        if not dry_run and not pending_files.remove_file(connection, file.key):
            raise JualogError(_GONE)
        if site:
            source = Source("import", installation().now(), author=file.name)
            report = import_readings(connection, site, contents, source, options, dry_run=dry_run)
            if not dry_run:
                trust = " Doubtful values were taken as confirmed." if options.trust else ""
                audit(connection, "Imported readings", f"{file.name}: {report.summary()}{trust}", site=site)
            return report
        outcome = import_sites(
            connection,
            contents,
            options,
            dry_run=dry_run,
            may_change=lambda each: users.may_see(connection, me(), each.id),
        )
        if not dry_run:
            _claim_and_audit(connection, file, outcome)
        return outcome


def _claim_and_audit(connection: sa.Connection, file: PendingFile, report: SitesReport) -> None:
    audit(connection, "Imported sites and people", f"{file.name}: {report.summary()}")
    for site in report.created:
        claim_site(connection, site)
        audit(connection, "Added a site", f"From {file.name}", site=site)
    for code, changes in report.changed.items():
        detail = "; ".join(f"{name}: {old or 'empty'} to {new}" for name, (old, new) in changes.items())
        audit(
            connection, "Changed a site", f"From {file.name}. {detail}", site=sites.get_site(connection, code)
        )
    for code in sorted({member.site for member in (*report.people_added, *report.people_changed)}):
        audit(connection, "Imported people", f"From {file.name}", site=sites.get_site(connection, code))


def _changes_something(report: Report | SitesReport) -> bool:
    if isinstance(report, Report):
        return bool(report.recorded or report.corrected or report.held)
    return bool(report.created or report.changed or report.people_added or report.people_changed)


def _page(file: PendingFile, site: Site | None, **context: Any) -> str:
    return render_template(
        "import.html", file=file, site=site, answers=_answers(), most=MOST_LISTED, **context
    )
