import base64
import socket
from types import SimpleNamespace

import pytest

from messaging.gateways.africastalking import AfricasTalking
from messaging.gateways.kannel import Kannel
from messaging.gateways.registry import all_gateways, default_gateway
from messaging.gateways.twilio import Twilio
from messaging.sending import Verdict
from records.errors import JualogError
from tests.examples import OPERATOR
from tests.stand_in import HANG_UP, all_providers, talking_answer


def send(adapter, url, settings=None, **changes):
    usual = {"id": 7, "phone": OPERATOR, "address": OPERATOR, "origin": "15500", "text": "Use <2 kWh & rest"}
    return adapter(all_providers(url) | (settings or {})).send(SimpleNamespace(**usual | changes))


def test_kannel_request(provider):
    provider.will_answer(202, "0: Accepted for delivery")
    send(Kannel, provider.url)
    send(Kannel, provider.url, text="25° ✓")
    assert provider.seen[0].fields == {
        "username": "jualog",
        "password": "send password&1",
        "to": OPERATOR,
        "from": "15500",
        "text": "Use <2 kWh & rest",
        "charset": "UTF-8",
        "dlr-mask": "19",
        "dlr-url": "https://solar.example/hooks/kannel/hook-secret-7f3a/report?id=7&status=%d",
    }
    assert provider.seen[1].fields["coding"] == "2"


def test_africastalking_request(provider):
    provider.will_answer(201, talking_answer())
    assert send(AfricasTalking, provider.url, address="254712345678").provider_id == "ATXid_1"
    [seen] = provider.seen
    assert (seen.path, seen.headers["apiKey"]) == ("/version1/messaging", "at-key-91c2")
    assert seen.fields == {
        "username": "village",
        "to": OPERATOR,
        "from": "15500",
        "message": "Use <2 kWh & rest",
    }


def test_twilio_request(provider):
    provider.will_answer(201, {"sid": "SM9", "status": "queued"})
    assert send(Twilio, provider.url).provider_id == "SM9"
    [seen] = provider.seen
    assert seen.path == "/2010-04-01/Accounts/AC123/Messages.json"
    assert base64.b64decode(seen.headers["Authorization"].split()[1]) == b"AC123:test-token"
    assert seen.fields == {
        "To": OPERATOR,
        "From": "15500",
        "Body": "Use <2 kWh & rest",
        "StatusCallback": "https://solar.example/hooks/twilio/status?id=7",
    }


def test_twilio_needs_a_sender_for_a_first_message(provider):
    provider.will_answer(201, {"sid": "SM9"})
    assert "JUALOG_TWILIO_FROM" in send(Twilio, provider.url, origin="").problem
    send(Twilio, provider.url, {"TWILIO_FROM": "MG55"}, origin="")
    assert [seen.fields["MessagingServiceSid"] for seen in provider.seen] == ["MG55"]


@pytest.mark.parametrize(
    ("adapter", "status", "body", "verdict"),
    [
        (Kannel, 202, "3: Queued for later delivery", Verdict.SENT),
        (Kannel, 403, "Authorization failed for sendsms", Verdict.TRY_LATER),
        (Kannel, 400, "Empty receiver number not allowed, rejected", Verdict.FAILED),
        (Kannel, 503, "", Verdict.TRY_LATER),
        (AfricasTalking, 200, talking_answer(102, "Queued"), Verdict.SENT),
        (AfricasTalking, 201, talking_answer(403, "InvalidPhoneNumber"), Verdict.FAILED),
        (AfricasTalking, 201, talking_answer(405, "InsufficientBalance"), Verdict.TRY_LATER),
        (AfricasTalking, 201, talking_answer(406, "UserInBlacklist"), Verdict.OPTED_OUT),
        (AfricasTalking, 201, {"SMSMessageData": {"Message": "No", "Recipients": []}}, Verdict.TRY_LATER),
        (AfricasTalking, 401, "The supplied authentication is invalid", Verdict.TRY_LATER),
        (AfricasTalking, 200, "<html>", Verdict.UNKNOWN),
        (Twilio, 400, {"code": 21610, "message": "Unsubscribed"}, Verdict.OPTED_OUT),
        (Twilio, 400, {"code": 21211, "message": "Invalid"}, Verdict.FAILED),
        (Twilio, 400, {"code": 21617, "message": "Too long"}, Verdict.FAILED),
        (Twilio, 401, {"code": 20003, "message": "Authenticate"}, Verdict.TRY_LATER),
        (Twilio, 502, "<html>Bad gateway", Verdict.TRY_LATER),
        (Twilio, 200, "<html>", Verdict.UNKNOWN),
        *((adapter, HANG_UP, "", Verdict.UNKNOWN) for adapter in (Kannel, AfricasTalking, Twilio)),
    ],
)
def test_answers(provider, adapter, status, body, verdict):
    provider.will_answer(status, body)
    assert send(adapter, provider.url).verdict is verdict
    assert len(provider.seen) == 1


@pytest.mark.parametrize("adapter", [Kannel, AfricasTalking, Twilio])
def test_a_rate_limit_tells_the_pause(provider, adapter):
    provider.will_answer(429, {"code": 20429, "message": "Too many requests"}, Retry_After="30")
    result = send(adapter, provider.url)
    assert (result.verdict, result.pause_seconds) == (Verdict.SLOW_DOWN, 30)


@pytest.mark.parametrize("adapter", [Kannel, AfricasTalking, Twilio])
def test_a_gateway_that_is_down(adapter):
    with socket.socket() as not_listening:
        not_listening.bind(("127.0.0.1", 0))
        result = send(adapter, f"http://127.0.0.1:{not_listening.getsockname()[1]}")
    assert result.verdict is Verdict.TRY_LATER
    assert result.problem.endswith("cannot be reached.")


def test_the_default_gateway_is_the_named_one_or_the_first_that_can_send(provider):
    def default(variables):
        return default_gateway(variables, all_gateways(variables))

    everything = all_providers(provider.url)
    assert default(everything | {"KANNEL_PASSWORD": ""}) == "africastalking"
    assert default(everything | {"DEFAULT_GATEWAY": "Twilio"}) == "twilio"
    with pytest.raises(JualogError, match="JUALOG_DEFAULT_GATEWAY"):
        default(everything | {"DEFAULT_GATEWAY": "pigeon"})


def test_an_address_without_its_scheme_is_refused_at_the_start():
    with pytest.raises(JualogError, match="JUALOG_PUBLIC_URL"):
        all_gateways({"PUBLIC_URL": "solar.example"})
