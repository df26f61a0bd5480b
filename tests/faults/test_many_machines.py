"""Two servers and two workers that share PostgreSQL and Redis, and no folder."""

import re
import signal
from collections import Counter

import pytest
import requests

from benchmarks.real_kannel import wait_until
from ingest.inbox import receive
from jualog.services import Services
from records.message import Incoming
from tests.processes import by_kannel, by_whatsapp, hooks_only
from tests.signing_in import PASSWORD, add_test_user

pytestmark = pytest.mark.backends("postgresql")


def test_photos_logins_and_reminders(
    installation, site, start, add_operators, rows, provider, media, sheet_photo, clock, tmp_path
):
    # Where it is noon now, and yesterday's reading is the last.
    phones = add_operators(20, timezone=f"Etc/GMT{clock().hour - 12:+d}")
    clock.advance(days=-1)
    for phone in phones:
        receive(installation.database, Incoming("cli", phone, phone, "V 12.6"), clock())
    add_test_user(installation, "admin", is_admin=True)
    media.will_answer(200, sheet_photo)
    commands = ("serve", "serve", "worker", "worker")
    machines = [start(each, HOME=tmp_path / f"m{n}", JOB_THREADS=0) for n, each in enumerate(commands)]
    one, other, *_ = [machine.ready() for machine in machines]

    assert by_whatsapp(one.url, "MM1", f"{media.url}/ME1").ok
    assert by_whatsapp(other.url, "MM1", f"{media.url}/ME1").ok
    wait_until(lambda: rows("outbox", channel="whatsapp", state="sent"), "the photo's reply")
    assert sorted(row.value for row in rows("entries", site_id=site.id)) == ["12.6", "854.3"]

    # The cookie is for HTTPS only, so it is carried by hand.
    form = requests.get(f"{one.url}/login")
    token = re.search(r'name="csrf_token" value="([^"]+)"', form.text)[1]
    fields = {"username": "admin", "password": PASSWORD, "csrf_token": token}
    login = requests.post(f"{other.url}/login", fields, cookies=dict(form.cookies), allow_redirects=False)
    page = requests.get(f"{one.url}/", cookies=dict(login.cookies), allow_redirects=False)
    assert (login.status_code, page.status_code, "KAP" in page.text) == (303, 200, True)

    wait_until(lambda: len(rows("outbox", kind="reminder", state="sent")) == len(phones), "the reminders")
    assert requests.get(f"{one.url}/healthz").ok
    for machine in machines:
        machine.stop()
    seen = Counter(
        tuple(sorted(each.fields.items() - {("dlr-url", each.fields.get("dlr-url"))}))
        for each in provider.seen
    )
    assert set(seen.values()) == {1}
    for row in rows("outbox", kind="reminder"):
        assert sum(row.phone in str(each) and row.text in dict(each).values() for each in seen) == 1
    assert len(media.seen) == 1


@pytest.mark.parametrize("fault", [signal.SIGKILL, signal.SIGSTOP], ids=["gone", "silent"])
def test_without_redis_nothing_is_lost(installation, site, redis, rows, media, monkeypatch, fault):
    monkeypatch.setattr("jualog.jobs.queue.REDIS_WAIT_SECONDS", 0.05)
    media.will_answer(200, b"no picture")
    web, worker = Services(installation, job_threads=0), Services(installation)
    with hooks_only(installation, web) as url:
        assert by_whatsapp(url, "queued", f"{media.url}/1").ok
        redis.process.send_signal(fault)
        assert by_whatsapp(url, "never queued", f"{media.url}/2").ok
        assert "12.6V" in by_kannel(url, "1", "V 12.6").text
        worker.jobs.start()
        try:
            wait_until(lambda: len(rows("messages", outcome="handled")) == 3, "the sweep")
            redis.stop()
            redis.start()
            assert by_whatsapp(url, "queued again", f"{media.url}/3").ok
            wait_until(lambda: len(rows("messages", outcome="handled")) == 4, "the queue")
        finally:
            worker.jobs.stop()
    assert len(rows("outbox", kind="reply")) == 4
