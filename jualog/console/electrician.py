"""The electrician's tab: a page for each question, and the equipment form."""

import datetime as dt
from collections.abc import Callable
from typing import Any, Final

import sqlalchemy as sa
from flask import Blueprint, Response, abort, flash, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from evaluation.electrician.capacity import EMPTY_VOLTS
from ingest.worksheets import capacity_worksheet, generator_worksheet, sizing_worksheet
from jualog.console.access import audit, site_or_404
from jualog.console.navigation import add_site_tab
from jualog.electrician import change_equipment, read_addition, record_service, record_test
from jualog.web.context import installation
from messaging.language import Language, language
from records.appliances import parse_appliance
from records.capacity_test import MEASURES, STAGES
from records.db import capacity_tests, generator_services
from records.equipment import APPLIANCES, GROUPS, RATINGS, default_of
from records.errors import JualogError
from records.site import Site
from records.site_settings import BadSetting
from templates.reports import PAPERS
from templates.worksheets import Page, equipment_page, worksheet_page

blueprint = Blueprint("electrician", __name__, url_prefix="/sites/<code>/electrician")
add_site_tab("Electrician", "electrician.index", 60)

TOPICS: Final = {
    "generator": "Generator time",
    "sizing": "System size",
    "capacity": "Battery test",
    "equipment": "Equipment",
}
_TOPIC: Final = f"<any({', '.join(TOPICS)}):topic>"
_LABELS: Final = {name: each.label for name, each in (RATINGS | MEASURES).items()} | {
    "started_at": "Start",
    "ended_at": "Cut-off",
    "recovered_at": "Recovery",
    "hour_meter": "Hour meter",
    "day": "Day",
    APPLIANCES: "Appliances",
}


@blueprint.get("")
def index(code: str) -> str:
    site = site_or_404(code)
    return _show(site, "generator" if site.has_generator else "sizing")


@blueprint.get(f"/{_TOPIC}")
def show(code: str, topic: str) -> ResponseReturnValue:
    site = site_or_404(code)
    if (added := request.args.get("add", "").strip()) and not parse_appliance(added):
        return _show(site, topic, errors={"add": "Write its watts and hours a day, like 100W 5h."}), 400
    return _show(site, topic, added)


@blueprint.get(f"/{_TOPIC}.pdf")
def pdf(code: str, topic: str) -> Response:
    site = site_or_404(code)
    if (paper := request.args.get("paper", "a4").lower()) not in PAPERS:
        raise JualogError(f"{paper!r} is not a paper size. Choose a4 or letter.")
    with installation().database.read() as connection:
        page, _ = _page(connection, site, topic, language(site.language), request.args.get("add", ""))
    headers = {"Content-Disposition": f'inline; filename="{site.code}-{topic}.pdf"'}
    return Response(page.pdf(paper), mimetype="application/pdf", headers=headers)


@blueprint.post(f"/{_TOPIC}")
def save_equipment(code: str, topic: str) -> ResponseReturnValue:
    site = site_or_404(code)

    def save(connection: sa.Connection) -> str:
        texts = {name: request.form[name] for name in (*RATINGS, APPLIANCES) if name in request.form}
        before, after = site.equipment, change_equipment(connection, site, texts).equipment
        changes = [
            name if name == APPLIANCES else f"{name}: {before.get(name, 'none')} to {after.get(name, 'none')}"
            for name in texts
            if before.get(name) != after.get(name)
        ]
        if changes:
            audit(connection, "Changed the equipment", "; ".join(changes), site=site)
        return "The equipment is saved."

    return _change(site, topic, "equipment", save)


@blueprint.post("/services")
def save_service(code: str) -> ResponseReturnValue:
    site = site_or_404(code)

    def save(connection: sa.Connection) -> str:
        try:
            day = dt.date.fromisoformat(request.form.get("day", ""))
        except ValueError:
            raise BadSetting("day", "this is not a date like 2026-06-05.") from None
        if "remove" in request.form:
            if generator_services.remove_service(connection, site.id, day):
                audit(connection, "Removed a generator service", str(day), site=site)
            return "The service is removed."
        service = record_service(connection, site, request.form.get("hour_meter", ""), day, _today(site))
        audit(connection, "Recorded a generator service", f"{day}, {service.hour_meter:g} h", site=site)
        return "The service is recorded."

    return _change(site, "generator", "service", save)


@blueprint.post("/tests")
@blueprint.post("/tests/<int:test_id>")
def save_test(code: str, test_id: int | None = None) -> ResponseReturnValue:
    site = site_or_404(code)

    def save(connection: sa.Connection) -> str:
        stored = {each.id: each for each in capacity_tests.tests_of_site(connection, site.id)}
        test = None if test_id is None else stored.get(test_id) or abort(404)
        if test and "remove" in request.form:
            capacity_tests.remove_test(connection, site.id, test.id)
            audit(connection, "Removed a capacity test", f"{test.started_at:%F}: {test.values}", site=site)
            return "The test is removed."
        test = record_test(connection, site, test, request.form, installation().now())
        audit(connection, "Recorded a capacity test", f"{test.started_at:%F}", site=site)
        return "The test is saved."

    return _change(site, "capacity", "test", save)


def _change(site: Site, topic: str, form: str, save: Callable[[sa.Connection], str]) -> ResponseReturnValue:
    """A refused form comes back as it was typed."""
    try:
        with installation().database.write() as connection:
            done = save(connection)
    except BadSetting as error:
        problem = f"{_LABELS[error.setting]}: {error.problem}"
        return _show(site, topic, problem=problem, form=form, errors={error.setting: error.problem}), 400
    flash(done)
    return redirect(url_for(".show", code=site.code, topic=topic), 303)


def _today(site: Site) -> dt.date:
    return site.local(installation().now()).date()


def _page(
    connection: sa.Connection, site: Site, topic: str, words: Language, added: str
) -> tuple[Page, set[str]]:
    """With the names of the ratings that it uses or lacks."""
    if topic == "equipment":
        return equipment_page(words, site), set(RATINGS)
    tests = []
    if topic == "generator":
        sheet = generator_worksheet(connection, site, _today(site))
    elif topic == "sizing":
        sheet = sizing_worksheet(connection, site, _today(site), read_addition(added) if added else None)
    else:
        sheet = capacity_worksheet(connection, site, _today(site))
        tests = capacity_tests.tests_of_site(connection, site.id)
    return worksheet_page(words, sheet, tests), sheet.inputs.asked


def _show(site: Site, topic: str, added: str = "", **refusal: Any) -> str:
    now = installation().now()
    with installation().database.read() as connection:
        page, asked = _page(connection, site, topic, language("en"), added)
        services = generator_services.services_of_site(connection, site.id)
        tests = capacity_tests.tests_of_site(connection, site.id)
        waiting = capacity_tests.waiting_test(connection, site.id, now)
    asked = asked | set(refusal.get("errors", ()))
    return render_template(
        "site_electrician.html",
        site=site,
        topic=topic,
        topics=TOPICS,
        sheet=page,
        groups={name: [each for each in group if each.name in asked] for name, group in GROUPS.items()},
        default_of=default_of,
        added=added,
        services=services,
        tests=tests,
        waiting=waiting,
        stages=STAGES,
        now=site.local(now),
        empty_volts=EMPTY_VOLTS * site.volts / 12,
        **({"problem": "", "form": "", "errors": {}} | refusal),
    )
