"""PDFs: one site's reports, sheet and card, and many sites' sheets at once."""

from typing import Final

import sqlalchemy as sa
from flask import Blueprint, Response, abort, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from jualog import reports
from jualog.console.access import me, site_or_404, visible
from jualog.console.navigation import add_menu_item
from jualog.console.paging import page_of, search_words
from jualog.jobs.sheets import print_sheets
from jualog.web.context import installation, services
from messaging.language import language
from records.db import print_runs, sites
from records.db.people import contacts_of_site
from records.errors import JualogError
from records.month import Month
from templates.card import Numbers, card_pdf
from templates.reports import PAPERS
from templates.sheet import blank_sheets_pdf
from templates.sheet.code import KINDS
from templates.sheet.kinds import file_name

blueprint = Blueprint("printing", __name__)
add_menu_item("Print", "printing.index", 40)

MOST_SITES: Final = 1000
MOST_WAITING: Final = 3  # of one user's runs
_sites, _runs = sites.table.c, print_runs.table.c


@blueprint.get("/sites/<code>/report.pdf")
def report(code: str) -> Response:
    site = site_or_404(code)
    period = reports.parse_period(request.args.get("period") or str(_this_month()))
    with installation().database.read() as connection:
        prepared = reports.report(connection, site, period)
    return _pdf(prepared.pdf(_paper()), f"{site.code}-report-{period}")


@blueprint.get("/sites/<code>/sheet.pdf")
def sheet(code: str) -> Response:
    return _one_site(code, _kind())


@blueprint.get("/sites/<code>/checklist.pdf")
def checklist(code: str) -> Response:
    return _one_site(code, "checklist")


def _one_site(code: str, kind: str) -> Response:
    site, month = site_or_404(code), _month()
    return _pdf(blank_sheets_pdf([site], month, _paper(), kind), f"{site.code}-{file_name(kind)}-{month}")


@blueprint.get("/sites/<code>/card.pdf")
def card(code: str) -> Response:
    site = site_or_404(code)
    numbers = Numbers(*(installation().settings.get(name.upper()) for name in Numbers._fields))
    with installation().database.read() as connection:
        contacts = contacts_of_site(connection, site.id)
    return _pdf(card_pdf(site, language(site.language), numbers, contacts, _paper()), f"{site.code}-card")


@blueprint.route("/print", methods=["GET", "POST"])
def index() -> ResponseReturnValue:
    found = sa.select(_sites.id, _sites.code, _sites.name).order_by(_sites.code)
    found = found.where(visible(), search_words(_sites.code, _sites.name))
    error = None
    if request.method == "POST":
        try:
            return redirect(url_for(".run", run_id=_order(_chosen(found))), 303)
        except JualogError as refusal:
            error = refusal
    with installation().database.read() as connection:
        page = page_of(connection, found)
        runs = print_runs.find_runs(connection, _runs.user_id == me().id)
    months = [(month, f"{month.first:%B %Y}") for month in map(_this_month().plus, range(4))]
    shown = render_template("print.html", page=page, runs=runs[:-6:-1], months=months, error=error)
    return shown, 400 if error else 200


@blueprint.get("/print/<int:run_id>")
def run(run_id: int) -> str:
    return render_template("print_run.html", run=_own_run(run_id))


@blueprint.get("/print/<int:run_id>.pdf")
def download(run_id: int) -> Response:
    if (found := _own_run(run_id)).state != "ready":
        abort(404)
    with installation().database.read() as connection:
        return _pdf(print_runs.run_content(connection, run_id), f"sheets-{found.month}")


def _chosen(found: sa.Select[int, str, str]) -> list[int]:
    if request.form.get("which") == "ticked":
        found = found.where(_sites.code.in_(request.form.getlist("code")[:MOST_SITES]))
    with installation().database.read() as connection:
        site_ids = list(connection.scalars(found))
    if not site_ids:
        raise JualogError("Tick at least one site.")
    return site_ids


def _order(site_ids: list[int]) -> int:
    month, paper, kind = _month(), _paper(), _kind()
    if len(site_ids) > MOST_SITES:
        raise JualogError(f"One PDF takes {MOST_SITES:,} sites at most. Search for fewer.")
    with installation().database.write() as connection:
        waiting = print_runs.find_runs(connection, _runs.user_id == me().id, _runs.state == "waiting")
        if len(waiting) >= MOST_WAITING:
            raise JualogError("Your earlier PDFs are still being made. Wait for them first.")
        run_id = print_runs.add_run(
            connection, me().id, site_ids, str(month), paper, kind, installation().now()
        )
    services().jobs.add(print_sheets)
    return run_id


def _own_run(run_id: int) -> print_runs.PrintRun:
    with installation().database.read() as connection:
        (found,) = print_runs.find_runs(connection, _runs.id == run_id, _runs.user_id == me().id) or abort(
            404
        )
        still_theirs = sa.select(sa.func.count()).where(_sites.id.in_(found.site_ids), visible())
        return found if connection.scalar(still_theirs) == len(found.site_ids) else abort(404)


def _this_month() -> Month:
    return Month.of(installation().now().date())


def _month() -> Month:
    return Month.parse(request.values["month"]) if request.values.get("month") else _this_month().plus(1)


def _kind() -> str:
    if (kind := request.values.get("kind", "readings")) not in KINDS:
        raise JualogError(f"{kind!r} is not a kind of sheet. Choose {', '.join(KINDS)}.")
    return kind


def _paper() -> str:
    if (paper := request.values.get("paper", "a4").lower()) not in PAPERS:
        raise JualogError(f"{paper!r} is not a paper size. Choose a4 or letter.")
    return paper


def _pdf(content: bytes, name: str) -> Response:
    headers = {"Content-Disposition": f'inline; filename="{name}.pdf"'}
    return Response(content, mimetype="application/pdf", headers=headers)
