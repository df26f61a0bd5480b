import io

import pytest

from records.db import logger_files
from records.db.readings import load_readings
from tests.signing_in import words

AMBIGUOUS = b"t,Batt <b>\n05/04/2026 06:00,12.4\n05/04/2026 07:00,12.5"


@pytest.fixture
def work(app):
    return app.extensions["jualog"].jobs.run_waiting


def upload(client, content, code="KAP", **form):
    return client.post(f"/sites/{code}/logger", data={"file": (io.BytesIO(content), "log.csv"), **form})


def test_a_file_waits_is_asked_about_and_is_drawn(supervisor, work, database, site):
    page = upload(supervisor, AMBIGUOUS).location
    assert "being drawn" in words(supervisor.get(page)) and supervisor.get(f"{page}.pdf").status_code == 404
    work()
    assert "day first: 5 April 2026" in words(supervisor.get(page))
    assert supervisor.post(page, data={"answer": "soon"}).status_code == 400
    supervisor.post(page, data={"answer": "dmy", "columns": "volts=Batt <b>", "record": "yes"})
    work()
    assert "Batt &lt;b&gt; → volts" in supervisor.get(page).text
    assert supervisor.get(f"{page}.pdf").data.startswith(b"%PDF")
    with database.read() as connection:
        (reading,) = load_readings(connection, site.id)
    assert (str(reading.day), float(reading.values["volts"])) == ("2026-04-05", 12.4)


def test_another_sites_file_is_hidden(supervisor, admin, other_site):
    page = upload(admin, AMBIGUOUS, "FAR").location
    assert admin.get(page).status_code == 200
    for path in (page, page.replace("FAR", "KAP")):
        assert supervisor.get(path).status_code == supervisor.post(path).status_code == 404
    assert upload(supervisor, AMBIGUOUS, "FAR").status_code == 404


def test_failures_are_told_and_old_files_go(supervisor, work, clock, database):
    assert "not empty" in words(upload(supervisor, b""))
    pages = [upload(supervisor, b"no table").location for _ in range(3)]
    assert "still being drawn" in words(upload(supervisor, AMBIGUOUS))
    with database.write() as connection:
        logger_files.update_file(connection, 2, tries=3)
    work()
    assert "No rows with a time" in words(supervisor.get(pages[0]))
    assert "stopped each time" in words(supervisor.get(pages[1]))
    clock.advance(days=3)
    upload(supervisor, b"no table")
    work()
    assert supervisor.get(pages[0]).status_code == 404
