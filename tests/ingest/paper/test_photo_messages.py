"""The reader's accuracy is tested in tests/ocr. Here its results are given, to see what is done with them."""

import dataclasses
import datetime as dt
from decimal import Decimal

import pytest

from ingest import inbox
from ingest.paper import pages
from ingest.photo_messages import answer_photos, attach_photo
from messaging.sms_length import parts
from ocr.results import Alternative, Doubt, LogbookPicture, PageResult, ReadValue
from records.db.entries import entries_between
from records.db.photos import photo_content, photos_of_message
from records.db.sites import add_site
from records.message import Incoming
from records.month import Month
from templates.sheet import sheet_code
from tests.examples import OPERATOR, make_site

JUNE = Month(2026, 6)


def cell(day, field, value, doubt=None, or_else=()):
    value = Decimal(value) if isinstance(value, str) else value
    alternatives = tuple(Alternative(Decimal(other), 0.3) for other in or_else)
    return ReadValue(
        day, field, value, 0.6 if doubt else 1.0, doubt, alternatives, encode_crop=lambda: b"crop"
    )


@dataclasses.dataclass
class Found:
    code: object


@pytest.fixture
def send_photo(database, clock, site, monkeypatch):
    def send(*cells, code=site, caption="", content=b"photo"):
        if content == b"photo":
            monkeypatch.setattr(pages, "open_pages", lambda _: [None])
            monkeypatch.setattr(pages, "find_sheet", lambda _: Found(code and sheet_code(code, JUNE)))
            monkeypatch.setattr(
                pages,
                "read_sheet",
                lambda _, code, context=None: PageResult(
                    code, cells, (LogbookPicture(1, b"ink"),), (), lambda: b"o"
                ),
            )
        clock.advance(minutes=1)
        incoming = Incoming("cli", str(clock()), OPERATOR, caption, channel="whatsapp", media=("one",))
        send.message = inbox.receive(database, incoming, clock()).message
        attach_photo(database, send.message, content, "one", clock())
        return answer_photos(database, send.message.id, clock()).reply

    return send


def test_sure_values_are_recorded_with_their_crops_and_advice(send_photo, phone, database, site, clock):
    reply = send_photo(cell(4, "pv", "851"), cell(5, "volts", "11.4"), cell(5, "pv", "854"))
    assert reply.startswith("Sheet for June 2026: 3 new values saved. DANGER")
    with database.read() as connection:
        entries = entries_between(connection, site.id, JUNE.first, JUNE.last)
    assert [(e.source.channel, e.source.message_id, bool(e.crop_id)) for e in entries] == [
        ("photo", 1, True)
    ] * 3
    assert answer_photos(database, send_photo.message.id, clock()) is None


def test_doubtful_values_are_settled_by_reply(send_photo, phone):
    doubtful = [cell(2, "pv", "847.3", Doubt.UNCLEAR), cell(3, "volts", "12.4", Doubt.CROSSED_OUT)]
    assert send_photo(cell(1, "pv", "843.1"), *doubtful) == (
        "Sheet for June 2026: 1 new value saved. Please check: 2 Jun PV 847.3, 3 Jun V 12.4. "
        "All right? Reply OK. To correct one, send it like 2/6 PV 847.3"
    )
    assert "Is 3 Jun V 12.4 right?" in phone.send("2/6 PV 847.8")
    assert phone.send("OK").startswith("3 Jun saved: 12.4V.")
    assert (phone.recorded("2026-06-02", "pv"), phone.held()) == ("847.8", [])
    assert "nothing new" in send_photo(cell(1, "pv", "843.1"), *doubtful)
    assert (phone.recorded("2026-06-02", "pv"), phone.held()) == ("847.8", [])


def test_ok_confirms_only_the_values_that_were_shown(send_photo, phone):
    reply = send_photo(*(cell(d, f, "12.5", Doubt.UNCLEAR) for d in range(1, 6) for f in ("volts", "pv")))
    shown = reply.count(" Jun ")
    assert parts(reply) <= 2 and 0 < shown < 10 and "10 values need a look" in reply
    assert "Please check" in phone.send("OK")
    assert len(phone.held()) == 10 - shown


def test_the_same_page_later_adds_only_the_new_rows(send_photo, phone):
    first = [cell(1, "pv", "843"), cell(2, "pv", "847", Doubt.UNCLEAR)]
    send_photo(*first)
    assert "1 new value saved" in send_photo(*first, cell(3, "pv", "851"))
    assert phone.held() == ["pv=847"]
    assert "1 new value saved" in send_photo(cell(2, "pv", "847"))
    assert phone.held() == []


def test_paper_that_disagrees_with_a_text_goes_to_review(send_photo, phone):
    phone.send("V 12.6 PV 854 AC 700")
    reply = send_photo(
        cell(5, "time", dt.time(5, 0)),
        cell(5, "volts", "12.60"),
        cell(5, "pv", "856"),
        cell(5, "ac", "706", Doubt.UNCLEAR, ["700"]),
    )
    assert "PV 856 (we have 854)" in reply
    assert phone.held() == ["pv=856"]
    assert [phone.recorded("2026-06-05", field) for field in ("time", "pv")] == ["05:00", "854"]


def test_a_sheet_of_another_site_changes_nothing(send_photo, phone, database):
    with database.write() as connection:
        phone.site = add_site(connection, make_site(code="MOR"))
    assert "not from your site" in send_photo(cell(1, "pv", "843"), code=phone.site)
    assert phone.readings() == []


def test_a_damaged_code_asks_for_the_month(send_photo, phone, database, clock):
    assert "Which month is it?" in send_photo(cell(1, "pv", "843"), code=None)
    assert phone.send("May") is None
    assert answer_photos(database, send_photo.message.id + 1, clock()).reply.startswith(
        "Sheet for May 2026: 1 new"
    )
    assert phone.recorded("2026-05-01", "pv") == "843"
    assert "April 2026" in send_photo(cell(1, "pv", "743"), code=None, caption="2026-04")


def test_what_cannot_be_read_is_kept_and_explained_in_one_sms(send_photo, database):
    reply = send_photo(content=b"ID3 a voice message")
    assert "not a photo" in reply and parts(reply) == 1
    with database.read() as connection:
        (photo,) = photos_of_message(connection, send_photo.message.id)
        assert (photo.state, photo_content(connection, photo.id)) == ("unreadable", b"ID3 a voice message")
