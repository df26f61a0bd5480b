import pytest

from jualog import accounts
from jualog.web.app import create_app
from tests.signing_in import PASSWORD, signed_in, words

NEW = "some other words"


def attempt(app, username="admin", password=PASSWORD, **options):
    return app.test_client().post("/login", data={"username": username, "password": password}, **options)


def claim(client, code, username="owner"):
    return client.post(
        "/first-start", data={"code": code, "username": username, "password": NEW, "again": NEW}
    )


def test_the_first_start_needs_the_printed_code_and_works_once(app, database):
    visitor = app.test_client()
    assert "Create the administrator" in words(visitor.get("/", follow_redirects=True))
    assert claim(visitor, "").status_code == 400  # before any code exists
    code = accounts.first_start_code(database)
    assert code not in visitor.get("/first-start").text
    assert "not this server's code" in words(claim(visitor, "0" * 24))
    assert "A username has" in words(claim(visitor, code, "two words"))  # which does not spend the code
    assert claim(visitor, code).location == "/"
    assert visitor.get("/").status_code == 200
    assert claim(app.test_client(), code, "second").location == "/login"
    assert attempt(app, "second", NEW).status_code == 400
    assert accounts.first_start_code(database) is None


def test_guessing_is_stopped_on_every_machine_until_the_window_has_passed(
    app, installation, admin_user, clock
):
    assert [attempt(app, password="wrong").status_code for _ in range(8)] == [400] * 8
    other_machine = create_app(installation)
    other_machine.config["WTF_CSRF_ENABLED"] = False
    assert attempt(other_machine, " ADMIN").status_code == 429
    clock.advance(minutes=16)
    assert attempt(app).status_code == 303


def test_one_address_cannot_try_many_usernames(app, admin_user, monkeypatch):
    monkeypatch.setattr(accounts, "MOST_FAILURES_OF_ADDRESS", 2)
    assert [attempt(app).status_code for _ in range(3)] == [303] * 3
    assert [attempt(app, name).status_code for name in ("a", "b", "c")] == [400, 400, 429]


def test_a_copied_cookie_dies_with_the_sign_out(app, admin):
    copy = app.test_client()
    copy.set_cookie("jualog", admin.get_cookie("jualog").value)
    assert copy.get("/").status_code == 200
    admin.post("/logout")
    assert copy.get("/").status_code == 303


def test_a_new_password_signs_the_other_devices_out(app, admin):
    laptop = signed_in(app, "admin")
    change = {"current": PASSWORD, "password": NEW, "again": NEW}
    assert "current password is wrong" in words(admin.post("/account", data=change | {"current": "no"}))
    assert "differ" in words(admin.post("/account", data=change | {"again": "no"}))
    assert "10 to 200" in words(admin.post("/account", data=change | {"password": "abc", "again": "abc"}))
    admin.post("/account", data=change)
    assert (admin.get("/").status_code, laptop.get("/").status_code) == (200, 303)
    assert (attempt(app).status_code, attempt(app, password=NEW).status_code) == (400, 303)


def test_a_session_ends_after_two_weeks(admin, clock):
    clock.advance(days=15)
    assert admin.get("/").status_code == 303


def test_next_leads_only_to_this_server(app, admin_user):
    assert attempt(app, query_string={"next": "/compare?q=a"}).location == "/compare?q=a"
    for elsewhere in ("//example.invalid", "/\\example.invalid", "https://example.invalid", "/\t/x", "x"):
        assert attempt(app, query_string={"next": elsewhere}).location == "/"


@pytest.mark.parametrize("variables", [{"PUBLIC_URL": "https://example.invalid"}, {}])
def test_cookies_and_headers(app, admin_user, variables):
    response = attempt(app)
    cookie = response.headers["Set-Cookie"]
    assert "HttpOnly" in cookie and "SameSite=Lax" in cookie
    assert ("Secure" in cookie) == ("Strict-Transport-Security" in response.headers) == bool(variables)
    assert "unsafe" not in response.headers["Content-Security-Policy"]
    assert response.headers["Cache-Control"] == "no-store"
