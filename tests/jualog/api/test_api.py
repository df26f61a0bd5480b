"""Every answer in this module is also checked against the published description."""

import re

import jsonschema
import pytest
import sqlalchemy as sa
from openapi_spec_validator import validate

from jualog.api import routes
from jualog.web.app import create_app
from records.db import api_tokens, users
from records.db.database import StorageError
from records.db.sites import add_site
from tests.examples import make_site
from tests.reviewing import changes, give, held, recorded
from tests.signing_in import add_test_user, signed_in

READINGS = "/sites/KAP/readings"


@pytest.fixture
def app(installation):
    return create_app(installation)


@pytest.fixture
def user(installation, database, site):
    user = add_test_user(installation, "supervisor")
    with database.write() as connection:
        add_site(connection, make_site(code="FAR"))
        users.assign_sites(connection, user.id, [site.id, add_site(connection, make_site(code="LAM")).id])
    return user


def closed(schema):
    """A property that the description lacks fails too."""
    if isinstance(schema, list):
        return [closed(each) for each in schema]
    if not isinstance(schema, dict):
        return schema
    return {key: closed(each) for key, each in schema.items()} | (
        {"additionalProperties": False} if "properties" in schema else {}
    )


@pytest.fixture
def api(app, user, database, clock):
    with database.write() as connection:
        own = api_tokens.add_token(connection, user, "logger", clock(), read_only=False)
    client = app.test_client()
    spec = closed(client.get("/api/v1/openapi.json").json)

    def call(path, method="get", secret=own, **options):
        response = client.open(
            "/api/v1" + path, method=method, headers={"Authorization": f"Bearer {secret}"}, **options
        )
        operation = (
            spec["paths"].get(re.sub(r"(?<=^/sites/)\w+", "{code}", path.split("?")[0]), {}).get(method)
        )
        described = operation["responses"][str(response.status_code)] if operation else None
        schema = (
            described["content"]["application/json"]["schema"]
            if described
            else {"$ref": "#/components/schemas/Error"}
        )
        jsonschema.Draft202012Validator(schema | {"components": spec["components"]}).validate(response.json)
        return response

    return call


def test_the_description_is_valid_and_names_exactly_the_routes(app):
    spec = app.test_client().get("/api/v1/openapi.json").json
    validate(spec)
    real = {
        (rule.rule.removeprefix("/api/v1").replace("<code>", "{code}"), method.lower())
        for rule in app.url_map.iter_rules()
        for method in rule.methods - {"HEAD", "OPTIONS"}
        if rule.rule.startswith("/api/")
    }
    assert {(path, method) for path, item in spec["paths"].items() for method in item} == real


def test_only_a_valid_token_gets_in(app, api, user, database, clock):
    for path in ("/sites", READINGS, "/nothing", ""):
        response = api(path, secret="jualog_wrong")
        assert response.status_code == 401 and response.headers["WWW-Authenticate"].startswith("Bearer")
    app.config["WTF_CSRF_ENABLED"] = False
    assert signed_in(app, user.username).get("/api/v1/sites").status_code == 401
    with database.write() as connection:
        users.remove_user(connection, user.id, clock())
    assert api("/sites").status_code == 401


def test_sites_are_the_users_own_and_come_in_pages(api):
    first = api("/sites?limit=1").json
    second = api(first["next"].removeprefix("/api/v1")).json
    assert [page["items"][0]["code"] for page in (first, second)] == ["KAP", "LAM"]
    assert (first["total"], second["next"]) == (2, None)
    for tail in ("", "/readings", "/findings", "/months"):
        assert api(f"/sites/FAR{tail}").json == api(f"/sites/NONE{tail}").json
        assert api(f"/sites/LAM{tail}").status_code == 200
    assert api("/sites/FAR/readings", "post", json={"date": "2026-06-05", "volts": 12.6}).status_code == 404


def test_posted_readings_are_recorded_held_or_refused(api, database, site):
    rows = [
        {"date": "2026-06-03", "time": "05:10", "volts": 12.6, "pv": 850.1, "weather": "sunny"},
        {"date": "2026-06-04", "volts": 126, "pv": 853.4, "ac": -1},
        {"date": "2026-07-01", "volts": 12.5},
    ]
    counts = {"recorded": 5, "unchanged": 0, "corrected": 0, "held": 1, "refused": 2}
    assert api(READINGS + "?dry_run=true", "post", json=rows).json["counts"] == counts
    assert recorded(database, site, "pv") == {}
    assert api(READINGS, "post", json=rows).json["counts"] == counts
    assert api(READINGS, "post", json=rows).json["counts"] == counts | {"recorded": 0, "unchanged": 5}
    assert [(e.source.channel, e.source.author) for e in held(database, site)] == [
        ("api", "supervisor (logger)")
    ]
    assert (
        api(READINGS, "post", json={"date": "2026-06-04", "pv": 853.5}).json["corrected"][0]["replaced"]
        == 853.4
    )
    assert [row["pv"] for row in api(READINGS).json["items"]] == [850.1, 853.5]
    for query in ("from=2026-06-04", "offset=1", "from=2026-06-04&to=2026-06-04"):
        assert [row["date"] for row in api(f"{READINGS}?{query}").json["items"]] == ["2026-06-04"]
    assert {key: api("/sites/KAP").json[key] for key in ("held", "last_reading")} == {
        "held": 1,
        "last_reading": "2026-06-04",
    }
    assert set(changes(database)) == {"Posted readings"}


def test_findings_and_months(api, database, site):
    give(database, site, "volts", {0: "12.8", 1: "12.6", 2: "11.2"})
    give(database, site, "pv", {0: "100", 1: "103", 2: "108"})
    latest = api("/sites/KAP/findings").json["items"]
    assert {each["date"] for each in latest} == {"2026-06-02"} and latest[0]["severity"] == "danger"
    assert api("/sites/KAP/findings?from=2026-05-01").json["items"][0]["date"] == "2026-05-31"
    months = api("/sites/KAP/months").json["items"]
    assert [(each["month"], each["volts"], each["pv"]) for each in months] == [
        ("2026-05", 12.8, None),
        ("2026-06", 11.9, 4),
    ]
    assert api("/sites/KAP/months?from=2026-06").json["items"] == months[1:]


def test_every_error_is_json(api, monkeypatch):
    bad = [
        "/sites?limit=1001",
        "/sites?offset=-1",
        "/sites?form=x",
        f"{READINGS}?from=0001-01-01",
        f"{READINGS}?from=2026-06-02&to=2026-06-01",
        "/sites/KAP/months?to=June",
        "/sites/KAP/findings?from=2020-01-01",
    ]
    assert [api(path).status_code for path in bad] == [400] * len(bad)
    bodies = [
        b"",
        b"{",
        b"[]",
        b"7",
        b"\xff",
        b"[" * 9999,
        b'{"volts": 1}',
        b'{"date": "05/06/2026", "volts": 12}',
    ]
    assert [api(READINGS, "post", data=body).status_code for body in bodies] == [400] * len(bodies)
    assert api(READINGS, "post", data=b" " * 1_000_001).status_code == 413
    assert api(READINGS, "post", json={"date": "2026-06-05", "volts": "low"}).status_code == 422
    assert (api("/nothing").status_code, api("/sites", "delete").status_code) == (404, 405)

    def fail(*_):
        raise fault

    monkeypatch.setattr(routes, "last_day", fail)
    fault = StorageError("locked")
    assert api("/sites/KAP").status_code == 503
    fault = ValueError("ours")
    assert api("/sites/KAP").status_code == 500


def test_tokens_from_the_command_line(api, jualog, database):
    secret = jualog("token", "add", "supervisor", "--name", "Donor", "--read-only").stdout.strip()
    assert api("/sites", secret=secret).status_code == 200
    assert api(READINGS, "post", secret, json={"date": "2026-06-05", "volts": 12.6}).status_code == 403
    with database.read() as connection:
        assert secret[7:] not in str(connection.execute(sa.select(api_tokens.table)).all())
    assert re.search(r"2 +supervisor +read only +last used 2026-06-05 +Donor", jualog("token", "list").stdout)
    assert jualog("token", "revoke", 2).exit_code == 0 and api("/sites", secret=secret).status_code == 401
    assert [jualog("token", *words).exit_code for words in (("revoke", 2), ("add", "nobody"))] == [1, 1]


def test_the_token_page_shows_a_secret_once_and_only_ones_own_tokens(app, api, installation):
    app.config["WTF_CSRF_ENABLED"] = False
    colleague = signed_in(app, add_test_user(installation, "colleague").username)
    secret = re.search(r"jualog_[\w-]+", colleague.post("/setup/tokens", data={"name": "Mine"}).text)[0]
    assert api("/sites", secret=secret).json["total"] == 0
    listed = colleague.get("/setup/tokens").text
    assert "Mine" in listed and secret not in listed and "logger" not in listed
    assert colleague.post("/setup/tokens/1/revoke").status_code == 404
    assert colleague.post("/setup/tokens", data={"name": " "}).status_code == 400
    admin = signed_in(app, add_test_user(installation, "admin", is_admin=True).username)
    assert (
        admin.post("/setup/tokens/2/revoke").status_code == 303
        and api("/sites", secret=secret).status_code == 401
    )
