import datetime as dt
import io

import pytest

from records.db import logbooks, photos
from tests.browser import *  # noqa: F403
from tests.browser import check_page, sign_in
from tests.logbook_photos import BOOK, TEMPLATE, photo
from tests.reviewing import recorded, run_jobs
from tests.signing_in import words


@pytest.fixture(autouse=True)
def after_june(clock):
    clock.time = dt.datetime(2026, 8, 1, tzinfo=dt.UTC)


def upload(app, client, content, month="2026-06"):
    client.post(
        "/review/photos", data={"photos": (io.BytesIO(content), "a.jpg"), "site": "KAP", "month": month}
    )
    run_jobs(app)


def test_columns_are_named_then_shown_then_recorded(app, supervisor, database, site, monkeypatch):
    monkeypatch.setattr("pytesseract.pytesseract.tesseract_cmd", "no-such-program")
    upload(app, supervisor, photo(BOOK))
    upload(app, supervisor, photo(BOOK) + b"\0", "2026-07")
    assert words(supervisor.get("/logbooks")).count("Name its columns") == 2
    skipped = ["-"] * (supervisor.get("/logbooks/1").text.count("<select") - 2)
    form = {"month": "2026-06", "column": ["volts", "pv", *skipped], "confirm": "yes"}

    assert "Only one column" in supervisor.post("/logbooks/1", data=form | {"column": ["pv", "pv"]}).text
    supervisor.post("/logbooks/1", data=form)
    assert recorded(database, site, "pv") == {}  # what has not been shown is not recorded
    supervisor.post("/logbooks/1", data=form)
    assert recorded(database, site, "pv")[21] == "913.0"
    assert supervisor.post("/logbooks/1", data=form).status_code == 404

    run_jobs(app)
    assert words(supervisor.get("/logbooks")).count("Recorded") == 2
    assert "Not read" not in words(supervisor.get("/review/photos/1"))
    supervisor.post("/logbooks/1/forget")
    with database.read() as connection:
        assert logbooks.layouts_of(connection, site.id) == []


def test_another_sites_page_is_hidden_and_a_page_can_be_dropped(
    admin, supervisor, database, other_site, clock
):
    with database.write() as connection:
        photo_id = photos.store_photo(connection, b"photo", "a.jpg", clock()).id
        waiting = logbooks.State.UNNAMED, ("day", "-"), (0, 0.5, 1)
        page = logbooks.LogbookPage(other_site.id, "2026-06", *waiting, photo_id=photo_id)
        logbooks.store_page(connection, page, b"picture")
    assert "FAR" in admin.get("/logbooks").text and "FAR" not in supervisor.get("/logbooks").text
    assert {supervisor.get(f"/logbooks/1{path}").status_code for path in ("", "/picture.jpg")} == {404}
    assert {supervisor.post(f"/logbooks/1{path}").status_code for path in ("", "/drop", "/forget")} == {404}
    admin.post("/logbooks/1/drop")
    assert "FAR" not in admin.get("/logbooks").text


def test_one_look_and_one_button(page, app, supervisor, database, site):
    upload(app, supervisor, photo(TEMPLATE))
    sign_in(page, "supervisor")
    page.goto("/logbooks")
    check_page(page, "logbooks")
    page.get_by_role("link", name="KAP, June 2026").click()
    check_page(page, "logbook")
    assert "is 5.8, but should be 3.8" in page.content()
    page.get_by_role("button", name="sure values").click()
    page.get_by_text("new values recorded").wait_for()
    check_page(page, "logbook-recorded")
    assert recorded(database, site, "pv")[5] == "856.7"
