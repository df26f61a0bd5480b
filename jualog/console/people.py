"""The people of the sites: enrolling, changing and erasing them."""

from collections import defaultdict

import sqlalchemy as sa
from flask import Blueprint, abort, flash, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from ingest.enrolling import kept_messages
from jualog.console.access import audit, me, site_or_404, visible
from jualog.console.navigation import add_setup_tab, add_site_tab
from jualog.console.paging import page_of, search_words
from jualog.console.wording import counted
from jualog.web.context import installation
from messaging.language import language_codes, language_names
from messaging.phone import require_phone
from records.db import erasing, people, sites, users
from records.db.opt_outs import is_opted_out
from records.errors import JualogError
from records.person import ROLES, Person
from records.site import Site

blueprint = Blueprint("people", __name__)
add_setup_tab("People", "people.index", 20)
add_site_tab("People", "people.of_site", 80)

LONGEST_NAME = 120
_people, _contacts = people.table.c, people.contacts.c


@blueprint.get("/setup/people")
def index() -> str:
    query = people.table.select().where(_is_listed(), search_words(_people.name, _people.phone))
    with installation().database.read() as connection:
        page = page_of(connection, query.order_by(_people.name, _people.phone))
        links = sa.select(_contacts.person_id, sites.table.c.code, _contacts.role).join(sites.table)
        links = links.where(_contacts.person_id.in_([row.id for row in page.rows]), visible())
        roles = defaultdict(list)
        for person_id, code, role in connection.execute(links.order_by(sites.table.c.code)):
            roles[person_id].append((code, role))
    return render_template("setup_people.html", page=page, roles=roles)


@blueprint.route("/sites/<code>/people", methods=["GET", "POST"])
def of_site(code: str) -> ResponseReturnValue:
    site, error = site_or_404(code), None
    if request.method == "POST":
        try:
            phone = require_phone(request.form.get("phone", ""), site.country)
            with installation().database.write() as connection:
                enrol(connection, site, phone)
                kept = len(kept_messages(connection, phone)) if me().is_admin else 0
        except JualogError as refusal:
            error = refusal
        else:
            flash(f"{phone} can now send readings for {site.code}.")
            if kept:
                flash(f"Kept from this number: {counted(kept, 'text')}. See Set-up, Unknown senders.", "info")
            return redirect(request.path, 303)
    with installation().database.read() as connection:
        contacts = people.contacts_of_site(connection, site.id)
        opted_out = [each for each in contacts if is_opted_out(connection, each.person.phone or "")]
    context = {"site": site, "contacts": contacts, "opted_out": opted_out, "roles": ROLES, "error": error}
    return render_template(
        "site_people.html", language_names=language_names, **context
    ), 400 if error else 200


@blueprint.post("/sites/<code>/people/<int:person_id>/remove")
def remove(code: str, person_id: int) -> ResponseReturnValue:
    site = site_or_404(code)
    with installation().database.write() as connection:
        if not people.remove_contact(connection, person_id, site.id):
            abort(404)
        audit(connection, "Took a person off the site", site=site, person_id=person_id)
    flash("The person is taken off this site. Their readings stay.")
    return redirect(url_for(".of_site", code=site.code), 303)


@blueprint.route("/setup/people/<int:person_id>", methods=["GET", "POST"])
def edit(person_id: int) -> ResponseReturnValue:
    with installation().database.read() as connection:
        person = _person_or_404(connection, person_id)
        may_change = _is_wholly_mine(connection, person)
        contacts = people.contacts_of_phone(connection, person.phone or "")
        contacts = [each for each in contacts if users.may_see(connection, me(), each.site.id)]
    if request.method != "POST":
        languages = [(code, language_names(code)[1]) for code in language_codes()]
        context = {"person": person, "contacts": contacts, "may_change": may_change, "languages": languages}
        return render_template("setup_person.html", **context)
    if not may_change:
        abort(404)
    if (spoken := request.form.get("language") or None) not in (None, *language_codes()):
        raise JualogError(f"There is no language {spoken!r}.")
    with installation().database.write() as connection:
        people.update_person(connection, person.id, name=_posted_name(), language=spoken)
        audit(
            connection, "Changed a person", site=contacts[0].site if contacts else None, person_id=person.id
        )
    flash("The changes are saved.")
    return redirect(request.path, 303)


@blueprint.post("/setup/people/<int:person_id>/erase")
def erase(person_id: int) -> ResponseReturnValue:
    with installation().database.read() as connection:
        person = _person_or_404(connection, person_id)
        if not _is_wholly_mine(connection, person):
            abort(404)
        if "sure" not in request.form:
            raise JualogError("Tick the box to confirm: erasing cannot be undone.")
        contacts = people.contacts_of_phone(connection, person.phone or "")
        traces = erasing.find_traces(connection, person.phone or "")
    with installation().database.write() as connection:
        erasing.erase(connection, traces)
        audit(connection, "Erased a person", site=contacts[0].site if contacts else None, person_id=person.id)
    flash("The person's number and name are erased. Their readings stay.")
    return redirect(url_for(".index"), 303)


def enrol(connection: sa.Connection, site: Site, phone: str) -> None:
    """With the form's role and name. A supervisor learns nothing of a number but that it is taken."""
    name, known = _posted_name(), people.find_person(connection, phone)
    if known and not me().is_admin:
        theirs = [
            users.may_see(connection, me(), c.site.id) for c in people.contacts_of_phone(connection, phone)
        ]
        # Joining a second site changes how a person must write, so it is not for a stranger to decide.
        if not (any(theirs) or _is_wholly_mine(connection, known)):
            raise JualogError("Only an administrator can add this number.")
        if not theirs:
            people.update_person(connection, known.id, name=name)
        elif not all(theirs):
            name = ""
    contact = people.add_contact(connection, phone, site, request.form.get("role", "operator"), name)
    audit(connection, "Added a person", f"As {contact.role}", site=site, person_id=contact.person.id)


def _posted_name() -> str:
    if len(name := " ".join(request.form.get("name", "").split())) > LONGEST_NAME:
        raise JualogError(f"A name has {LONGEST_NAME} characters at most.")
    return name


def _is_listed() -> sa.ColumnElement[bool]:
    """An administrator also sees those who have left every site, and so can erase them."""
    at_my_sites = _people.id.in_(sa.select(_contacts.person_id).where(visible(_contacts.site_id)))
    return _people.phone.is_not(None) & (sa.true() if me().is_admin else at_my_sites)


def _person_or_404(connection: sa.Connection, person_id: int) -> Person:
    row = connection.execute(people.table.select().where(_people.id == person_id, _is_listed())).first()
    return Person(*row) if row else abort(404)


def _is_wholly_mine(connection: sa.Connection, person: Person) -> bool:
    return all(
        users.may_see(connection, me(), site_id) for site_id in erasing.sites_touched(connection, person)
    )
