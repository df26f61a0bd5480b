import pytest

from ingest.inbox import receive
from jualog.web.app import create_app
from messaging.outbox import queue_text
from records.message import Incoming
from tests.backends import BOTH
from tests.examples import OPERATOR
from tests.reviewing import run_jobs, upload
from tests.signing_in import add_test_user, signed_in

pytestmark = pytest.mark.backends(*BOTH)


@pytest.fixture
def variables():
    """Nothing is ever sent: no sender runs."""
    return {"KANNEL_USERNAME": "jualog", "KANNEL_PASSWORD": "unused"}


@pytest.fixture
def app(installation):
    return create_app(installation)


def stuck(app):
    response = app.test_client().get("/healthz")
    parts = response.json.get("stuck", [])
    assert response.status_code == (503 if parts else 200)
    return parts


def run_periodic_jobs(app):
    app.extensions["jualog"].jobs.add_periodic()
    run_jobs(app)


@pytest.mark.parametrize("variables", [{}])
def test_with_no_gateway_set_up_only_idle_jobs_count(app, database, clock):
    assert stuck(app) == []
    with database.write() as connection:
        queue_text(connection, OPERATOR, "Reading?", clock(), site_id=None, kind="reminder")
    clock.advance(minutes=17)
    assert stuck(app) == ["jobs"]
    run_periodic_jobs(app)
    assert stuck(app) == []


def test_a_job_that_keeps_failing_is_stuck_but_a_restart_after_a_power_cut_is_not(
    app, installation, clock, monkeypatch
):
    run_periodic_jobs(app)
    monkeypatch.setattr("jualog.jobs.reminders.make_round", lambda *_: 1 / 0)
    clock.advance(hours=5)
    run_periodic_jobs(app)
    assert (stuck(app), stuck(create_app(installation))) == (["jobs"], [])


def test_texts_and_photos_that_nobody_takes(app, database, site, clock):
    receive(database, Incoming("kannel", "1", OPERATOR, "V 12.6"), clock())
    receive(database, Incoming("twilio", "2", OPERATOR, "", media=("not fetched",)), clock())
    clock.advance(minutes=14)
    assert stuck(app) == []
    clock.advance(minutes=1, seconds=30)
    assert stuck(app) == ["outbox", "photos"]


def test_an_upload_that_nobody_reads(app, installation, clock):
    app.config["WTF_CSRF_ENABLED"] = False
    upload(signed_in(app, add_test_user(installation, "admin", is_admin=True).username))
    clock.advance(minutes=15, seconds=30)
    assert stuck(app) == ["photos"]
    run_jobs(app)
    assert stuck(app) == []
