import io

import pytest

from ingest import inbox
from ingest.paper import pages
from ingest.photo_messages import answer_photos, attach_photo
from jualog.console import uploads
from jualog.jobs.photos import LEASE
from jualog.jobs.uploaded_photos import find_lost_uploads, read_uploaded_photo
from ocr.pages import MAX_BYTES
from ocr.results import Doubt
from records.db.photos import get_photo
from records.message import Incoming
from tests.examples import OPERATOR
from tests.reviewing import cell, reader_finds, recorded, run_jobs, upload
from tests.signing_in import add_test_user, signed_in, words


class Crash(BaseException):
    """The worker dies."""


def test_a_job_reads_the_photos_and_the_page_follows_it(app, supervisor, database, site, monkeypatch):
    reader_finds(monkeypatch, (site, cell(4, "volts", "12.6"), cell(5, "volts", "12.1", Doubt.UNCLEAR)))
    files = [(io.BytesIO(b"1"), "<b>one.jpg"), (io.BytesIO(b"2"), "two.jpg")]
    progress = supervisor.post("/review/photos", data={"photos": files}).location
    waiting = supervisor.get(progress)
    assert (
        "0 of 2 photos done" in words(waiting) and "refresh" in waiting.text and "<b>one" not in waiting.text
    )
    assert recorded(database, site, "volts") == {}
    run_jobs(app)
    done = supervisor.get(progress)
    assert "1 waiting KAP, June 2026 : 2 values read, 1 newly recorded." in words(done)
    assert "2 values read, 0 newly recorded." in words(done) and "refresh" not in done.text
    assert recorded(database, site, "volts") == {4: "12.6"}


def test_a_photo_changes_only_its_uploaders_sites(app, supervisor, database, site, other_site, monkeypatch):
    reader_finds(monkeypatch, (other_site, cell(4, "volts", "12.6")), (site, cell(4, "volts", "12.4")))
    progress = upload(supervisor).location
    run_jobs(app)
    assert "Page 1: This sheet is of another site" in words(supervisor.get(progress))
    assert (recorded(database, other_site, "volts"), recorded(database, site, "volts")) == ({}, {4: "12.4"})


def test_a_file_with_another_sites_page_is_not_shown_whole(
    app, admin, supervisor, site, other_site, monkeypatch
):
    reader_finds(monkeypatch, (site, cell(4, "volts", "12.4")), (other_site, cell(4, "volts", "12.6")))
    upload(admin)
    run_jobs(app)
    page = supervisor.get("/review/photos/1").text
    assert "KAP" in page and "FAR" not in page and "picture.jpg" not in page
    assert "picture.jpg" in admin.get("/review/photos/1").text
    assert [supervisor.get(f"/review/pages/{n}/overlay.jpg").status_code for n in (1, 2)] == [200, 404]


def test_an_unreadable_photo_says_why_to_its_uploader_alone(app, supervisor, installation):
    progress = upload(supervisor, b"<script>").location
    run_jobs(app)
    assert "The file is not a JPEG" in words(supervisor.get("/review/photos?state=unread"))
    assert supervisor.get("/review/photos/1/picture.jpg").status_code == 404
    colleague = signed_in(app, add_test_user(installation, "colleague").username)
    assert [colleague.get(path).status_code for path in (progress, "/review/photos/1")] == [404, 404]


def test_an_operators_photo_is_read_again_with_site_and_month(
    app, supervisor, database, site, other_site, clock, monkeypatch
):
    reader_finds(monkeypatch, (None, cell(4, "volts", "12.6")))
    message = inbox.receive(
        database, Incoming("cli", "1", OPERATOR, "", channel="whatsapp", media=("a",)), clock()
    ).message
    attach_photo(database, message, b"photo", "a", clock())
    answer_photos(database, message.id, clock())
    assert "code cannot be read" in words(supervisor.get("/review/photos"))
    assert supervisor.post("/review/photos/1", data={"site": "FAR", "month": "2026-06"}).status_code == 400
    progress = supervisor.post("/review/photos/1", data={"site": "kap", "month": "2026-06"}).location
    run_jobs(app)
    assert (
        recorded(database, site, "volts") == {4: "12.6"} and "Not read" not in supervisor.get(progress).text
    )


def test_reading_again_leaves_the_pages_that_were_read(app, supervisor, database, site, monkeypatch):
    reader_finds(monkeypatch, (site, cell(3, "volts", "12.4")), (None, cell(4, "volts", "12.6")))
    upload(supervisor)
    run_jobs(app)
    supervisor.post("/review/photos/1", data={"site": "KAP", "month": "2026-06"})
    run_jobs(app)
    assert supervisor.get("/review/photos/1").text.count("1 value read, 1 newly recorded") == 2
    assert supervisor.get("/review/pages/3").status_code == 404


def test_a_photo_that_kills_its_worker_is_tried_three_times(app, supervisor, database, clock, monkeypatch):
    def die(_):
        raise Crash

    monkeypatch.setattr(pages, "open_pages", die)
    services = app.extensions["jualog"]
    monkeypatch.setattr(services.jobs, "add", lambda *_: None)
    upload(supervisor)
    monkeypatch.setattr(services.jobs, "add", lambda job, *arguments: job(services, *arguments))
    for _ in range(3):
        with pytest.raises(Crash):
            find_lost_uploads(services)
        read_uploaded_photo(services, 1)  # leased, so it does nothing
        clock.advance(seconds=LEASE.total_seconds())
    find_lost_uploads(services)
    with database.read() as connection:
        assert get_photo(connection, 1).error == "Reading it broke off 3 times."


def test_a_bad_form_stores_nothing(supervisor, database, other_site, monkeypatch):
    assert uploads.MOST_BYTES == MAX_BYTES
    monkeypatch.setattr(uploads, "MOST_BYTES", 10)
    assert "Choose from 1 to 100" in words(supervisor.post("/review/photos"))
    assert "None of your sites" in words(upload(supervisor, site="FAR"))
    assert "is not a month" in words(upload(supervisor, month="June"))
    assert "is larger than" in words(upload(supervisor, b"x" * 11))
    with database.read() as connection:
        assert get_photo(connection, 1) is None
