"""kill -9, of a server under load and of a worker that holds a photo."""

import threading
from collections import Counter
from concurrent.futures import ThreadPoolExecutor

import pytest
import requests

from benchmarks.real_kannel import wait_until
from jualog.services import Services
from tests.backends import BOTH
from tests.processes import TEXT_HOOKS, by_africastalking, by_whatsapp

SITES, KILLED_AFTER = 60, 20


@pytest.mark.backends(*BOTH)
def test_what_was_acknowledged_is_there_once_and_answered(
    installation, start, add_operators, rows, values, provider, clock
):
    server, phones = start("serve"), add_operators(SITES)
    hooks = {phone: TEXT_HOOKS[number % 3] for number, phone in enumerate(phones)}
    answers, enough = {}, threading.Event()

    def deliver(phone):
        try:
            response = hooks[phone](server.url, phone, "V 12.6 PV 854", phone)
        except requests.RequestException:
            return
        if response.ok:
            answers[phone] = response.text
        if len(answers) >= KILLED_AFTER:
            enough.set()

    server.ready()
    with ThreadPoolExecutor(8) as pool:
        deliveries = pool.map(deliver, phones)
        assert enough.wait(60)
        server.kill()
        list(deliveries)
    assert KILLED_AFTER <= len(answers) < SITES
    assert set(answers) <= {row.sender for row in rows("messages", outcome="handled")}

    # A gateway delivers again what it got no answer for, and sometimes what it did.
    first_answers, server = dict(answers), start("serve").ready()
    with ThreadPoolExecutor(8) as pool:
        list(pool.map(deliver, [*(set(phones) - set(answers)), *list(answers)[:6]]))
    server.stop()
    clock.advance(minutes=10)  # the dead server's leases run out
    Services(installation).sender.send_due()

    assert Counter(row.sender for row in rows("messages")) == Counter(phones)
    assert Counter(values(status="recorded")) == {"volts=12.6": SITES, "pv=854": SITES}
    assert Counter(row.state for row in rows("outbox", kind="reply")) == {"sent": SITES}
    in_the_answer = {phone for phone, text in [*first_answers.items(), *answers.items()] if "12.6V" in text}
    by_the_api = {
        seen.fields.get("to") or seen.fields["To"] for seen in provider.seen if "12.6V" in str(seen.fields)
    }
    assert in_the_answer | by_the_api == set(phones)
    assert by_the_api >= {phone for phone in phones if hooks[phone] is by_africastalking}


def test_a_photo_outlives_its_worker(installation, site, start, rows, provider, media, sheet_photo, clock):
    killed = threading.Event()

    def half_of_it():
        yield sheet_photo[:1000]
        killed.wait(60)

    media.will_answer(200, half_of_it())
    media.will_answer(200, sheet_photo)
    server, worker = start("serve", JOB_THREADS=0), start("worker")
    assert by_whatsapp(server.ready().url, "MM1", f"{media.url}/ME1").ok
    wait_until(lambda: media.seen, "the worker to take the photo")
    worker.kill()
    killed.set()
    assert [row.outcome for row in rows("messages")] == ["waiting"]

    clock.advance(minutes=10)
    successor = Services(installation)
    successor.jobs.add_periodic()
    successor.jobs.run_waiting()
    successor.sender.send_due()
    assert sorted(row.value for row in rows("entries")) == ["12.6", "854.3"]
    assert sum("2 new values saved" in seen.fields["Body"] for seen in provider.seen) == 1
