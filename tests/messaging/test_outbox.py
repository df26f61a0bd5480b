"""Queueing, routes and sending, with gateways that only take notes."""

import datetime as dt
import itertools
import threading
import uuid

import pytest

from benchmarks.real_kannel import wait_until
from messaging.outbox import queue_reply, queue_text, replies_to
from messaging.outbox_progress import LEASE, claim, record_attempt, record_report
from messaging.outbox_sender import Sender
from messaging.phone import international
from messaging.sending import Gateway, Result, Verdict
from records.db.messages import store_message
from records.db.opt_outs import is_opted_out, set_opted_out
from records.db.outbox import get_outgoing
from records.message import Incoming
from tests.examples import OPERATOR

WHATSAPP = f"whatsapp:{OPERATOR}"


class Noting(Gateway):
    def __init__(self, name):
        self.name, self.tried, self.result, self.missing = name, [], Result(Verdict.SENT), None

    def cannot_send(self):
        return self.missing

    def send(self, outgoing):
        self.tried.append(outgoing)
        return self.result


class Post:
    def __init__(self, database, clock):
        self.database, self.clock = database, clock
        self.kannel, self.twilio, self.talking = map(Noting, ("kannel", "twilio", "africastalking"))
        self.send = self.sender().send_due

    def sender(self, per_second=1000):
        gateways = [self.kannel, self.twilio, self.talking]
        return Sender(self.database, gateways, self.clock, default="kannel", per_second=per_second)

    def do(self, function, *arguments, **options):
        with self.database.write() as connection:
            return function(connection, *arguments, **options)

    def writes(self, gateway, address=OPERATOR, channel="sms"):
        incoming = Incoming(gateway, uuid.uuid4().hex, address, "V 12.6", "15500", channel)
        return self.do(store_message, incoming, international(address), self.clock())

    def reply(self, message, text="Saved", **options):
        return self.do(queue_reply, message, text, self.clock(), **options)

    def text(self, phone=OPERATOR, text="Reading?", **options):
        return self.do(queue_text, phone, text, self.clock(), site_id=None, kind="reminder", **options)

    def row(self, outgoing_id):
        return self.do(get_outgoing, outgoing_id)

    def route(self, outgoing_id):
        row = self.row(outgoing_id)
        return row.gateway, row.address, row.origin, row.state


@pytest.fixture
def post(database, clock):
    return Post(database, clock)


def test_a_reply_goes_back_the_way_it_came_and_once(post):
    reply = post.reply(post.writes("africastalking", "254712345678"))
    assert (post.send(), post.send()) == (1, 0)
    assert post.route(reply) == ("africastalking", "254712345678", "15500", "sent")


@pytest.mark.parametrize("gateway", ["cli", "demo"])
def test_replies_without_an_adapter_are_never_queued(post, clock, gateway):
    message = post.writes(gateway)
    post.reply(message)
    [row] = post.do(replies_to, [message.id])
    assert (row.text, row.reply_to, row.created_at) == ("Saved", message.id, clock())
    assert (row.state, row.due_at) == ("sent", None)


def test_a_text_follows_the_last_real_gateway_else_the_default(post):
    first = post.text()
    post.writes("africastalking", channel="ussd")
    post.writes("cli")
    second = post.text()
    post.send()
    assert post.route(first) == ("kannel", OPERATOR, "", "sent")
    assert post.route(second) == ("africastalking", OPERATOR, "", "sent")


def test_whatsapp_is_used_only_inside_its_window(post, clock):
    post.writes("africastalking")
    post.writes("twilio", WHATSAPP, "whatsapp")
    clock.advance(hours=23)
    in_time = post.text()
    post.send()
    held_up = post.text()
    clock.advance(hours=1)
    late = post.text()
    post.send()
    assert post.route(in_time) == ("twilio", WHATSAPP, "15500", "sent")
    assert post.route(held_up) == post.route(late) == ("africastalking", OPERATOR, "15500", "sent")


def test_a_hidden_whatsapp_number_has_no_other_route(post, clock):
    post.writes("twilio", "whatsapp:KE.1234", "whatsapp")
    clock.advance(days=1)
    row = post.row(post.text("whatsapp:KE.1234"))
    assert (row.state, post.send()) == ("failed", 0)
    assert "24 hours" in row.problem


def test_a_once_key_and_a_start_time(post, clock):
    assert post.text(once_key="KAP 5 June", not_before=clock() + dt.timedelta(hours=2))
    assert post.text(once_key="KAP 5 June") is None
    assert post.send() == 0
    clock.advance(hours=2)
    assert post.send() == 1


def test_an_opt_out_also_stops_what_is_already_queued(post, clock):
    earlier = [post.text(), post.reply(post.writes("kannel"))]
    post.do(set_opted_out, OPERATOR, True, clock())
    assert post.text() is None
    assert post.send() == 0
    assert [post.row(each).state for each in earlier] == ["cancelled", "cancelled"]
    post.do(set_opted_out, OPERATOR, False, clock())
    assert post.text()


def test_replies_overtake_reminders_and_keep_their_order(post):
    post.text(text="reminder")
    for text in ("one", "two", "three"):
        post.reply(post.writes("kannel"), text)
    post.send()
    assert [row.text for row in post.kannel.tried] == ["one", "two", "three", "reminder"]


def test_retries_back_off_and_end_after_three_days(post, clock):
    post.kannel.result = Result(Verdict.TRY_LATER, "Down.")
    text, waits = post.text(), []
    for _ in range(11):
        assert post.send() == 1
        waits.append((post.row(text).due_at - clock()).total_seconds())
        clock.advance(seconds=waits[-1])
    assert waits == [2, 4, 8, 16, 32, 64, 128, 256, 512, 900, 900]
    clock.advance(days=3)
    assert post.send() == 0
    assert (post.row(text).state, post.row(text).problem) == ("failed", "Not sent within 3 days. Down.")


@pytest.mark.parametrize(
    ("verdict", "attempts"), [(Verdict.FAILED, 1), (Verdict.OPTED_OUT, 1), (Verdict.UNKNOWN, 5)]
)
def test_what_is_not_tried_for_ever(post, clock, verdict, attempts):
    post.kannel.result = Result(verdict, "No.")
    text = post.text()
    for _ in range(8):
        post.send()
        clock.advance(hours=1)
    assert (len(post.kannel.tried), post.row(text).state) == (attempts, "failed")
    assert post.do(is_opted_out, OPERATOR) == (verdict is Verdict.OPTED_OUT)


def test_without_credentials_a_text_waits_with_the_reason(post):
    post.kannel.missing = "Set JUALOG_KANNEL_PASSWORD."
    text = post.text()
    assert post.send() == 0
    assert (post.row(text).state, post.row(text).problem) == ("queued", "Set JUALOG_KANNEL_PASSWORD.")
    post.kannel.missing = None
    post.send()
    assert (post.row(text).state, post.row(text).problem) == ("sent", None)


def test_a_dead_senders_text_is_taken_over_and_its_late_word_ignored(post, clock):
    text = post.text()
    [first] = post.do(claim, "kannel", ["default"], clock(), 8)
    assert post.send() == 0
    clock.time += LEASE
    [second] = post.do(claim, "kannel", ["kannel"], clock(), 8)
    post.do(record_attempt, first, Result(Verdict.TRY_LATER, "Down."), clock())
    assert post.row(text) == second


@pytest.mark.parametrize(
    "order", list(itertools.permutations([Verdict.SENT, Verdict.FAILED, Verdict.DELIVERED]))
)
def test_reports_never_move_a_text_backwards(post, clock, order):
    row, rank, states = post.row(post.text()), ["sent", "failed", "delivered"], []
    for verdict in order:
        post.do(record_report, row, Result(verdict), clock())
        states.append(post.row(row.id).state)
    assert states == sorted(states, key=rank.index)
    assert (states[-1], post.send()) == ("delivered", 0)


def test_a_broken_adapter_loses_nothing(post, clock, monkeypatch):
    text = post.text()
    with monkeypatch.context() as patch:
        patch.setattr(post.kannel, "send", lambda _: 1 / 0)
        post.send()
    clock.advance(seconds=2)
    post.send()
    assert (post.row(text).state, post.row(text).attempts) == ("sent", 2)


def test_several_senders_send_each_text_once_while_one_gateway_hangs(post):
    released = threading.Event()
    post.talking.send = lambda _: released.wait() and Result(Verdict.SENT)
    stuck = post.reply(post.writes("africastalking", "+254799999999"))
    texts = [post.text(f"+2547000000{number:02}") for number in range(60)]
    senders = [post.sender() for _ in range(3)]
    try:
        for sender in senders:
            sender.start()
        wait_until(lambda: len(post.kannel.tried) >= 60 and post.row(stuck).state == "sending", "the texts")
    finally:
        released.set()
        for sender in senders:
            sender.stop()
    assert sorted(row.id for row in post.kannel.tried) == texts
    assert post.row(stuck).state == "sent"


@pytest.mark.parametrize(
    ("per_second", "result"),
    [(0.01, Result(Verdict.SENT)), (1, Result(Verdict.SLOW_DOWN, pause_seconds=600))],
)
def test_our_rate_and_the_gateways_hold_the_next_text_back(post, per_second, result):
    post.kannel.result = result
    post.text()
    post.text("+254700000001")
    sender = post.sender(per_second)
    sender.start()
    wait_until(lambda: post.kannel.tried, "the first text")
    sender.wake()
    threading.Event().wait(1.3 * per_second + 0.1)
    sender.stop()
    assert len(post.kannel.tried) == 1
