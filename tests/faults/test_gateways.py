"""A gateway that is down, slow or rate-limiting, over real HTTP. The rules themselves: test_outbox.py."""

import threading

import pytest
import requests

from benchmarks.real_kannel import wait_until
from jualog.services import Services
from tests.processes import by_africastalking, by_kannel, hooks_only
from tests.stand_in import HANG_UP


@pytest.fixture
def services(installation):
    return Services(installation)


@pytest.fixture
def url(installation, services, site):
    with hooks_only(installation, services) as address:
        yield address


def test_an_outage_is_noticed_and_outlasted(url, services, provider, rows, clock):
    well, provider.answers = provider.answers, [(HANG_UP, b"", {}), (503, b"", {})]
    assert by_africastalking(url, "1", "V 12.6").ok
    for _ in range(20):
        services.sender.send_due()
        clock.advance(minutes=5)
    assert "outbox" in requests.get(f"{url}/healthz").json()["stuck"]
    assert requests.get(f"{url}/healthz/database").ok

    provider.answers, provider.seen = well, []
    clock.advance(minutes=15)
    services.sender.send_due()
    assert (len(provider.seen), rows("outbox")[0].state) == (1, "sent")
    assert "outbox" not in requests.get(f"{url}/healthz").json()["stuck"]


def test_readings_are_taken_while_a_send_hangs(url, services, provider, rows):
    released = threading.Event()

    def slowly():
        released.wait(60)
        yield b'{"SMSMessageData": {"Recipients": [{"statusCode": 101, "messageId": "1"}]}}'

    provider.answers.insert(0, (201, slowly(), {}))
    services.sender.start()
    try:
        by_africastalking(url, "1", "V 12.6")
        wait_until(lambda: provider.seen, "the first attempt")
        assert by_africastalking(url, "2", "PV 854").ok
        assert "700" in by_kannel(url, "3", "AC 700").text
        assert len(provider.seen) == 1
        released.set()
        wait_until(lambda: len(rows("outbox", gateway="africastalking", state="sent")) == 2, "both replies")
    finally:
        released.set()
        services.sender.stop()
    assert len(provider.seen) == 2


def test_a_rate_limit_is_waited_out(url, services, provider, rows, clock):
    provider.answers.insert(0, (429, b"", {"Retry-After": "120"}))
    by_africastalking(url, "1", "V 12.6")
    attempts = []
    for seconds in (0, 119, 2):
        clock.advance(seconds=seconds)
        attempts.append(services.sender.send_due())
    assert (attempts, rows("outbox")[0].state) == ([1, 0, 1], "sent")
