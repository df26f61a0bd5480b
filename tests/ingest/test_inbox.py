import datetime as dt

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from ingest import inbox
from ingest.enrolling import replay_kept
from ingest.sms import readings
from records.db.entries import entries_between
from records.db.messages import get_message
from records.db.people import add_contact
from records.entry import value_text
from records.errors import JualogError
from records.message import Incoming, Outcome
from tests.examples import OPERATOR

TODAY = dt.date(2026, 6, 5)
WORDS = [
    "V",
    "PV",
    "AC",
    "SOC",
    "FUEL",
    "NEW",
    "OK",
    "UNDO",
    "STATUS",
    "WHY",
    "YESTERDAY",
    "3/6",
    "NOTE",
    "RAIN",
]
WORDS += ["0", "11.4", "12.6", "126", "854", "1,205", "99999.9", "9" * 20, "05:10", "\0", "\ud800"]


def test_a_second_delivery_is_dropped(phone):
    assert phone.send("FUEL 20", "one") == "5 Jun saved: FUEL20."
    phone.clock.advance(days=1)
    assert phone.send("FUEL 20", "one") is None
    assert [reading.day for reading in phone.readings()] == [TODAY]


def test_a_correction_keeps_the_first_value_with_its_source(phone, database, site):
    phone.send("PV 1206")
    phone.send("pv 12O5")
    with database.read() as connection:
        history = entries_between(connection, site.id, TODAY, TODAY)
        texts = [get_message(connection, entry.source.message_id).incoming.text for entry in history]
    assert [(value_text(entry.value), entry.source.channel) for entry in history] == [
        ("1206", "sms"),
        ("1205", "sms"),
    ]
    assert texts == ["PV 1206", "pv 12O5"]


def test_a_delayed_text_belongs_to_the_day_it_was_written(phone, database, clock):
    written = clock() - dt.timedelta(days=2)
    inbox.receive(database, Incoming("cli", "1", OPERATOR, "V 12.5", sent_at=written), clock())
    unset = dt.datetime(1970, 1, 1, tzinfo=dt.UTC)
    inbox.receive(database, Incoming("cli", "2", OPERATOR, "V 12.7", sent_at=unset), clock())
    assert (phone.recorded("2026-06-03", "volts"), phone.recorded(TODAY, "volts")) == ("12.5", "12.7")


def test_a_stranger_can_be_enrolled_and_replayed(phone, database, site, clock):
    phone.address = "+254799999999"
    phone.send("V 12.5 PV 100")
    clock.advance(days=1)
    phone.send("V 12.6 PV 104")
    assert phone.readings() == []
    clock.advance(days=3)
    with database.write() as connection:
        add_contact(connection, phone.address, site)
    first, last = replay_kept(database, phone.address, clock())
    assert first.reply is None and last.reply.startswith("6 Jun saved: 12.6V PV104.")
    assert phone.recorded(TODAY, "pv") == "100"
    with pytest.raises(JualogError, match="needs no replay"):
        inbox.replay(database, last.message.id, clock())


def test_a_failing_handler_keeps_the_message_and_nothing_half_done(phone, database, clock, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(readings, "answer", lambda *_, **__: 1 / 0)
        receipt = inbox.receive(database, Incoming("cli", "1", OPERATOR, "V 12.5"), clock())
    assert receipt.message.outcome is Outcome.FAILED and "Your text is kept" in receipt.reply
    assert phone.readings() == []
    assert inbox.replay(database, receipt.message.id, clock()).reply.startswith("5 Jun saved: 12.5V.")


def test_a_notice_sent_twenty_times_gets_one_reply(phone):
    replies = [phone.send("Your bundle has expired. Dial *544# to buy another.") for _ in range(20)]
    assert len(list(filter(None, replies))) == 1


def test_an_over_long_text_is_refused(phone):
    assert "too long" in phone.send("V 12.6 " + "x" * 1_000_000)
    assert phone.readings() == []


def test_a_flood_is_kept_but_not_read(phone, monkeypatch):
    monkeypatch.setattr(inbox, "MOST_MESSAGES", 3)
    replies = [phone.send(f"V 12.{digit}") for digit in range(4, 9)]
    assert "Too many texts" in replies[3] and replies[4] is None
    assert phone.recorded(TODAY, "volts") == "12.6"
    phone.clock.advance(minutes=11)
    assert phone.send("V 12.9").startswith("5 Jun saved")


def test_a_long_backlog_in_one_text_is_summed_up(phone):
    reply = phone.send(
        " ".join(f"{day}/5 12.6 {800 + 4 * day} 120 {700 + 2 * day} 80" for day in range(1, 31))
    )
    assert reply.startswith("30 days saved, 1 May to 30 May.")
    assert len(phone.readings()) == 30


@settings(suppress_health_check=[HealthCheck.function_scoped_fixture], max_examples=120)
@given(st.lists(st.sampled_from(WORDS), max_size=6).map(" ".join), st.integers(0, 30))
def test_no_conversation_fails_or_records_an_impossible_voltage(phone, text, hours):
    phone.clock.advance(hours=hours)
    phone.send(text)  # asserts that nothing failed, and that the reply is at most three GSM parts
    assert all(reading.values.get("volts", 0) < 18 for reading in phone.readings())
