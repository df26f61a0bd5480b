"""The whole server, over real HTTP."""

import base64
import datetime as dt
import hmac
import queue
import socket
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from decimal import Decimal

import pytest
import requests
from flask import Blueprint, request

from benchmarks.real_kannel import wait_until
from benchmarks.real_server import serving
from jualog.console.access import self_guarded
from jualog.server import serve
from messaging.outbox import queue_text, replies_to
from messaging.sending import Gateway, Result, Verdict
from ocr.simulation.sample import sample_photo
from records.month import Month
from records.reading import Reading
from tests.examples import OPERATOR
from tests.stand_in import all_providers, talking_answer


@pytest.fixture
def variables(provider):
    return all_providers(provider.url)


@contextmanager
def in_a_thread(installation, **options):
    stop, ready = threading.Event(), queue.Queue()
    with ThreadPoolExecutor() as pool:
        served = pool.submit(serve, installation, "127.0.0.1", 0, on_ready=ready.put, stop=stop, **options)
        try:
            yield ready.get(timeout=30), stop
        finally:
            stop.set()
            served.result()


def reply_states(database):
    with database.read() as connection:
        return [row.state for row in replies_to(connection, range(10))]


def test_the_command_answers_sends_and_stops_cleanly(installation, site, provider, capfd):
    provider.will_answer(201, talking_answer())
    with serving(installation.settings.variables) as (url, process):
        form = {"id": "1", "from": OPERATOR, "text": "V 12.6"}
        requests.post(f"{url}/hooks/africastalking/hook-secret-7f3a/sms", form).raise_for_status()
        wait_until(lambda: provider.seen, "the reply")
        assert "12.5V" in requests.get(f"{url}/hooks/kannel/hook-secret-7f3a", form | {"text": "V 12.5"}).text
    assert process.returncode == 0
    assert sorted(line.split(": ", 1)[1] for line in capfd.readouterr().err.splitlines()) == [
        "Message 1 by africastalking: handled",
        "Message 2 by kannel: handled",
        "Text 1 by africastalking: sent",
    ]
    assert reply_states(installation.database) == ["sent", "sent"]


def test_a_whatsapp_photo_is_fetched_recorded_and_answered(installation, site, phone, provider):
    written = Reading(dt.date(2026, 6, 5), {"volts": Decimal("12.6"), "pv": Decimal("854.3")})
    provider.will_answer(200, sample_photo(site, Month(2026, 6), [written]))
    provider.will_answer(201, {"sid": "SM2"})
    form = {
        "From": f"whatsapp:{OPERATOR}",
        "MediaUrl0": f"{provider.url}/ME1",
        "MessageSid": "MM1",
        "To": "whatsapp:+1",
    }
    signed = "https://solar.example/hooks/twilio" + "".join(map("".join, form.items()))
    headers = {"X-Twilio-Signature": base64.b64encode(hmac.digest(b"test-token", signed.encode(), "sha1"))}
    with in_a_thread(installation) as (url, _):
        assert requests.post(f"{url}/hooks/twilio", form, headers=headers).text.endswith("<Response />")
        wait_until(lambda: reply_states(installation.database) == ["sent"], "the reply")
    fetched, sent = provider.seen
    assert (fetched.path, sent.fields["To"], sent.fields["From"]) == ("/ME1", form["From"], "whatsapp:+1")
    assert sent.fields["Body"].startswith("Sheet for June 2026: 2 new values saved.")
    assert phone.readings() == [written]


@pytest.mark.backends("sqlite")  # where one writer holds up all others
def test_a_gateway_that_hung_up_is_still_owed_its_reply(installation, site):
    path = "/hooks/kannel/hook-secret-7f3a?id=1&from=254712345678&text=V+12.6"
    with in_a_thread(installation) as (url, _):
        with installation.database.write():  # holds the answer back
            with pytest.raises(requests.Timeout):
                requests.get(url + path, timeout=0.3)
            requests.get(f"{url}/healthz")  # by now the server has seen the connection close
        wait_until(lambda: reply_states(installation.database), "the message")
        assert "12.6V" in requests.get(url + path).text


def test_an_extra_gateway_sends_and_a_request_under_way_is_finished(installation, clock):
    texts, page = queue.Queue(), Blueprint("demo", __name__)  # needs no login

    class Phone(Gateway):
        name = "demo"

        def send(self, outgoing):
            texts.put(outgoing.text)
            return Result(Verdict.DELIVERED)

    @page.get("/slow")
    def slow():
        stop.set()
        threading.Event().wait(0.4)
        return "finished" * 500_000

    with in_a_thread(installation, blueprints=[page], extra_gateways=[Phone()]) as (url, stop):
        with installation.database.write() as connection:
            queue_text(connection, OPERATOR, "Reading?", clock(), site_id=None, kind="reminder")
        assert texts.get(timeout=30) == "Reading?"
        assert requests.get(f"{url}/slow").text == "finished" * 500_000


def test_a_busy_port(jualog):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        result = jualog("serve", "--port", port)
    assert result.exit_code == 1
    assert f"Port {port} is already in use" in result.stderr


@pytest.mark.parametrize("variables", [{"SEND_RATE": "fast"}, {"SEND_RATE": "0"}, {"REDIS_URL": "localhost"}])
def test_a_bad_setting_is_named(jualog, variables):
    result = jualog("serve", "--port", 0)
    assert result.exit_code == 1
    assert f"JUALOG_{next(iter(variables))}" in result.stderr


def test_a_local_proxy_names_the_caller(installation):
    page = self_guarded(Blueprint("caller", __name__))
    page.get("/caller")(lambda: request.remote_addr)
    with in_a_thread(installation, blueprints=[page]) as (url, _):
        assert requests.get(f"{url}/caller", headers={"X-Forwarded-For": "127.0.0.9"}).text == "127.0.0.9"
