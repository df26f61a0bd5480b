"""Fetching, leases and the sweep. Reading the photos is ingest's part, and is only noted here."""

import pytest

from ingest.inbox import receive
from jualog.jobs.photos import LEASE, answer_photo_message
from jualog.services import Services
from messaging.gateways import media
from records.db.messages import get_message, set_outcome
from records.db.outbox import replies_to
from records.db.photos import photo_content, photos_of_message
from records.message import Incoming, Outcome
from tests.examples import OPERATOR
from tests.stand_in import all_providers


@pytest.fixture
def variables(provider):
    return all_providers(provider.url)


@pytest.fixture
def services(installation):
    return Services(installation)


@pytest.fixture
def message(database, site, provider, clock):
    files = (f"{provider.url}/one", f"{provider.url}/two")
    incoming = Incoming("twilio", "MM1", f"whatsapp:{OPERATOR}", "", channel="whatsapp", media=files)
    return receive(database, incoming, clock()).message


@pytest.fixture
def answered(monkeypatch):
    calls = []

    def note(database, message_id, now, *, fetch_problem):
        with database.write() as connection:
            photos = photos_of_message(connection, message_id)
            calls.append(([photo_content(connection, photo.id) for photo in photos], fetch_problem))
            set_outcome(connection, message_id, Outcome.HANDLED)

    monkeypatch.setattr("ingest.photo_messages.answer_photos", note)
    return calls


def sweep(services):
    services.jobs.add_periodic()
    services.jobs.run_waiting()


def test_a_lost_job_is_found_and_done_once(services, message, provider, answered):
    provider.will_answer(200, b"front")
    provider.will_answer(200, b"back")
    sweep(services)
    sweep(services)
    answer_photo_message(services, message.id)
    assert (answered, len(provider.seen)) == ([([b"front", b"back"], None)], 2)


@pytest.mark.parametrize(
    ("status", "headers", "problem"),
    [(403, {}, "unreachable"), (200, {"Content_Length": str(media.MOST_BYTES + 1)}, "too_large")],
)
def test_one_bad_file_does_not_cost_the_other(
    services, message, provider, answered, status, headers, problem
):
    provider.will_answer(status, **headers)
    provider.will_answer(200, b"back")
    answer_photo_message(services, message.id)
    assert answered == [([b"back"], problem)]


def test_after_a_crash_the_work_goes_on_when_the_lease_ends(services, message, provider, answered, clock):
    provider.will_answer(200, b"page")
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("ingest.photo_messages.answer_photos", lambda *_, **__: 1 / 0)
        sweep(services)
    sweep(services)
    assert answered == []
    clock.time += 2 * LEASE
    sweep(services)
    assert (len(answered), len(provider.seen)) == (1, 2)


def test_a_photo_that_always_breaks_the_worker_is_set_aside(services, message, provider, clock, monkeypatch):
    provider.will_answer(200, b"page")
    turns = []
    monkeypatch.setattr("ingest.photo_messages.answer_photos", lambda *_, **__: turns.append(1) or 1 / 0)
    for _ in range(5):
        sweep(services)
        clock.advance(hours=1)
    with services.installation.database.read() as connection:
        assert (len(turns), get_message(connection, message.id).outcome) == (3, Outcome.FAILED)
        (reply,) = replies_to(connection, [message.id])
    assert (reply.channel, reply.state) == ("whatsapp", "queued")
    assert reply.text.startswith("Sorry, we could not read your photo, so nothing was saved.")
