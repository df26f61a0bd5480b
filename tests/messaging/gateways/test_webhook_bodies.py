"""Raw webhook bodies, and what each means."""

import datetime as dt
from urllib.parse import parse_qsl

import pytest

from messaging.gateways import africastalking, kannel, twilio
from messaging.gateways.web_api import BadWebhook
from messaging.sending import Verdict
from records.message import Incoming

FROM = "+254712345678"
DAWN = dt.datetime(2026, 6, 5, 2, 10, tzinfo=dt.UTC)


def form(body):
    return dict(parse_qsl(body, keep_blank_values=True))


@pytest.mark.parametrize(
    ("rest", "text"),
    [
        ("text=V+12.6+PV+854%2B312", "V 12.6 PV 854+312"),
        ("text=pv+1205%0Agen%09823+", "pv 1205\ngen\t823 "),
        ("text=", ""),
        ("coding=0&charset=UTF-8&text=V+12%2C6+%E2%9C%93", "V 12,6 ✓"),
        ("coding=2&charset=UTF-16BE&text=%00V%00+%001%002%00%2C%006%00+'%13", "V 12,6 ✓"),
        ("coding=2&charset=UTF-8&text=V+%E2%9C%93", "V ✓"),
        ("coding=2&text=%09g%09h", "१२"),
        ("text=%00V%00+%001%002", "V 12"),
        ("coding=2&charset=UTF-16BE&text=%00V%00", "V\ufffd"),
        ("coding=0&charset=ISO-8859-1&text=NOTE+caf%E9", "NOTE café"),
    ],
)
def test_kannel_texts(rest, text):
    query = f"id=7c1e&from=%2B254712345678&to=15500&ts=1780625400&{rest}"
    assert kannel.read_message(query.encode()) == Incoming(
        "kannel", "7c1e", FROM, text, "15500", sent_at=DAWN
    )


@pytest.mark.parametrize("stamp", ["", "soon", "9" * 30])
def test_kannel_with_an_unescaped_plus_and_no_usable_time(stamp):
    incoming = kannel.read_message(f"id=1&from=+254712345678&ts={stamp}&text=x".encode())
    assert (incoming.address, incoming.sent_at) == (FROM, None)


def test_kannel_without_an_id_tells_a_second_delivery_by_the_time():
    def ids(*queries):
        return {kannel.read_message(query).external_id for query in queries}

    assert len(ids(b"from=1&ts=1780625400&text=x", b"from=1&ts=1780625400&text=x")) == 1
    assert len(ids(b"from=1&ts=1780625400&text=x", b"from=1&ts=1780711800&text=x")) == 2
    assert len(ids(b"from=1&text=x", b"from=1&text=x")) == 2


@pytest.mark.parametrize(
    ("rest", "keyword", "text", "sent_at"),
    [
        ("text=V+12.6&date=2026-06-05T02%3A10%3A00Z&linkId=3f&networkCode=63902", "", "V 12.6", DAWN),
        ("text=V+12.6&date=2026-06-05+02%3A10%3A00", "", "V 12.6", DAWN),
        ("text=V+12.6&date=2026-06-05T05%3A10%3A00.000%2B03%3A00", "", "V 12.6", DAWN),
        ("date=yesterday", "", "", None),
        ("text=jua+V+12.6", "JUA", "V 12.6", None),
        ("text=Jua", "JUA", "", None),
        ("text=JUAN+V+12.6", "JUA", "JUAN V 12.6", None),
    ],
)
def test_africastalking_texts(rest, keyword, text, sent_at):
    incoming = africastalking.read_message(form(f"id=a1&from=%2B254712345678&to=20880&{rest}"), keyword)
    assert incoming == Incoming("africastalking", "a1", FROM, text, "20880", sent_at=sent_at)


@pytest.mark.parametrize(
    ("body", "expected"),
    [
        (
            "From=%2B254712345678&To=%2B15005550006&Body=V+12.6+&NumMedia=0&ToCity=&SmsStatus=received",
            (FROM, "V 12.6 ", "+15005550006", "sms", None, ()),
        ),
        (
            "From=whatsapp%3A%2B254712345678&To=whatsapp%3A%2B15005550006&NumMedia=2"
            "&MediaUrl1=https%3A%2F%2Fm.example%2F2&MediaUrl0=https%3A%2F%2Fm.example%2F1",
            (
                f"whatsapp:{FROM}",
                "",
                "whatsapp:+15005550006",
                "whatsapp",
                None,
                ("https://m.example/1", "https://m.example/2"),
            ),
        ),
        ("From=whatsapp%3AUS.1234&ButtonText=OK", ("whatsapp:US.1234", "OK", "", "whatsapp", None, ())),
    ],
)
def test_twilio_texts(body, expected):
    assert twilio.read_message(form(f"MessageSid=SM1&{body}")) == Incoming("twilio", "SM1", *expected)


def test_a_missing_field_is_named():
    with pytest.raises(BadWebhook, match="'from'"):
        kannel.read_message(b"id=1&text=V+12")
    with pytest.raises(BadWebhook, match="'id'"):
        africastalking.read_message({"from": FROM})
    with pytest.raises(BadWebhook, match="'MessageSid'"):
        twilio.read_message({"From": FROM})


@pytest.mark.parametrize(
    ("adapter", "body", "verdict"),
    [
        (kannel, "status=1", Verdict.DELIVERED),
        (kannel, "status=2", Verdict.FAILED),
        (kannel, "status=8", Verdict.SENT),
        (kannel, "status=16", Verdict.FAILED),
        (kannel, "status=%25d", None),
        (africastalking, "status=Success", Verdict.DELIVERED),
        (africastalking, "status=Buffered", Verdict.SENT),
        (africastalking, "status=Failed&failureReason=UserIsInactive", Verdict.FAILED),
        (africastalking, "status=Rejected&failureReason=UserInBlackList", Verdict.OPTED_OUT),
        (africastalking, "status=Novel", None),
        (twilio, "MessageStatus=sent", Verdict.SENT),
        (twilio, "MessageStatus=read", Verdict.DELIVERED),
        (twilio, "MessageStatus=undelivered&ErrorCode=30003", Verdict.FAILED),
        (twilio, "MessageStatus=failed&ErrorCode=21610", Verdict.OPTED_OUT),
        (twilio, "MessageStatus=scheduled", None),
    ],
)
def test_delivery_reports(adapter, body, verdict):
    result = adapter.read_report(form(body))
    assert (result and result.verdict) == verdict


def test_a_reply_stays_text_inside_twiml():
    assert twilio.twiml("<12V & \x00low").endswith(
        "<Response><Message>&lt;12V &amp;  low</Message></Response>"
    )
