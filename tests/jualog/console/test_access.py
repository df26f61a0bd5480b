"""Every route of the application, present and future, is walked here."""

import datetime as dt
import re
from decimal import Decimal

import pytest
import sqlalchemy as sa

from ingest.inbox import receive
from jualog.console.access import is_self_guarded
from records.db import api_tokens, entries, messages, pending_files, people, photos, print_runs
from records.db.schema import all_tables
from records.db.tasks import open_task
from records.entry import Entry, Source, Status
from records.message import Incoming, Outcome
from tests.signing_in import OTHER_OPERATOR

PUBLIC = {"login.form", "login.first_start", "console.static"}
# Self-guarded routes that answer anybody, because they hold no data.
OPEN = re.compile(r"/healthz(/database)?|/api/v1/openapi\.json")
STRANGER = "+254700999888"
SECRETS = ("FAR", "Faraway", "Far operator", OTHER_OPERATOR[4:], STRANGER[4:], "hook-secret")
# Any other argument is 1: the first row of each table is the other site's.
ARGUMENTS = {"code": "FAR", "day": "2026-06-05", "month": "2026-06", "filename": "console.css", "secret": "x"}


@pytest.fixture
def variables():
    return {"HOOK_SECRET": "hook-secret"}


@pytest.fixture(autouse=True)
def theirs(other_site, admin_user, database, clock):
    """Made before the supervisor's own site."""
    day, by = dt.date(2026, 6, 5), Source("photo", clock())
    receive(database, Incoming("cli", "1", OTHER_OPERATOR, "V 11.5 PV 100"), clock())
    receive(database, Incoming("cli", "2", STRANGER, "V 12.5"), clock())
    with database.write() as connection:
        messages.set_outcome(connection, 1, Outcome.FAILED, site_id=other_site.id)
        photo = photos.store_photo(connection, b"photo", "FAR.jpg", clock(), site_id=other_site.id)
        page = photos.store_page(connection, photo.id, 0, other_site.id, "2026-06", b"overlay")
        crop = photos.store_crop(connection, page, other_site.id, day, "ac", b"crop")
        held = Entry(day, "ac", Decimal(7), by, Status.HELD, doubt="handwriting", crop_id=crop)
        entries.add_entries(connection, other_site.id, [held])
        open_task(connection, other_site.id, "battery_dirty", by)
        run = print_runs.add_run(
            connection, admin_user.id, [other_site.id], "2026-07", "a4", "readings", clock()
        )
        print_runs.update_run(connection, run, state="ready", content=b"%PDF")
        pending_files.add_file(connection, admin_user.id, other_site.id, "FAR.csv", b"date,pv\n", clock())
        connection.execute(pending_files.table.update().values(key="1"))
        api_tokens.add_token(connection, admin_user, "For Faraway", clock(), read_only=True)
        assert people.find_person(connection, OTHER_OPERATOR).id == 1


def routes(app, **instead):
    for rule in app.url_map.iter_rules():
        choices = {name: sorted(getattr(each, "items", [])) for name, each in rule._converters.items()}
        for turn in range(max([1, *map(len, choices.values())])):
            values = {
                name: items[turn % len(items)] if items else (ARGUMENTS | instead).get(name, 1)
                for name, items in choices.items()
            }
            for method in sorted(rule.methods - {"HEAD", "OPTIONS"}):
                yield rule, method, rule.build(values, append_unknown=False)[1]


def everything(database):
    tables = [table for table in all_tables().sorted_tables if table.name not in ("site_status", "logins")]
    with database.read() as connection:
        return {table.name: connection.execute(sa.select(table)).all() for table in tables}


def test_no_route_serves_a_stranger(app, database):
    before, walked = everything(database), 0
    for rule, method, path in routes(app):
        if rule.endpoint in PUBLIC or OPEN.fullmatch(path):
            continue
        response, walked = app.test_client().open(path, method=method), walked + 1
        if is_self_guarded(rule.endpoint):
            assert response.status_code in (401, 403), path
        else:
            assert (response.status_code, response.location[:6]) == (303, "/login"), path
    assert walked > 40 and everything(database) == before


def test_no_route_shows_or_changes_another_supervisors_site(
    app, supervisor, supervisor_user, database, clock
):
    with database.write() as connection:
        token = api_tokens.add_token(connection, supervisor_user, "Walk", clock(), read_only=False)
    supervisor.environ_base["HTTP_AUTHORIZATION"] = f"Bearer {token}"
    supervisor.get("/api/v1/sites")  # notes the token's use
    before = everything(database)
    form = {"sure": "yes", "code": "FAR", "site": "FAR", "which": "ticked"}
    for code in ("FAR", "KAP"):  # the second: their things, asked for under our own site's address
        for rule, method, path in routes(app, code=code):
            if rule.endpoint in {*PUBLIC, "login.logout", "login.account"} or path.startswith("/hooks/"):
                continue
            named = {name for name, each in rule._converters.items() if not hasattr(each, "items")}
            is_ours = code == "KAP" and "code" in named and named <= ARGUMENTS.keys()
            if is_ours and (method != "GET" or path.endswith(".pdf")):
                continue
            response = supervisor.open(path, method=method, data=form if method != "GET" else None)
            if named and not is_ours:
                assert response.status_code == 404, (method, path)
            if method == "GET":
                text = response.get_data().decode(errors="replace")
                assert response.status_code < 500 and not [each for each in SECRETS if each in text], path
    assert everything(database) == before


def test_the_administrator_does_see_what_is_hidden_from_the_supervisor(app, admin):
    pages = [path for rule, method, path in routes(app) if method == "GET" and ".pdf" not in path]
    seen = "".join(admin.get(path).get_data().decode(errors="replace") for path in pages)
    assert [each for each in SECRETS if each not in seen] == []


def test_every_form_needs_its_token(app, admin, database):
    app.config["WTF_CSRF_ENABLED"] = True
    before = everything(database)
    for rule, method, path in routes(app):
        if method != "GET" and not is_self_guarded(rule.endpoint):
            response = admin.open(path, method=method)
            assert response.status_code == 400 and "This form has expired" in response.text, path
    assert everything(database) == before


def test_odd_arguments_never_break_a_page(app, admin):
    odd = {"page": "9" * 30, "q": "%_\0'\"<b>", "show": "x", "by": "id", "month": "0", "year": "99999"}
    for rule, method, path in routes(app, day="9999-12-31"):
        if method == "GET" and ".pdf" not in path:
            response = admin.get(path, query_string=odd)
            assert response.status_code < 500 and b'"<b>' not in response.data, rule
    assert admin.get(f"/setup/people/{'9' * 30}").status_code == 404
