import datetime as dt

from ingest import inbox
from ingest.photo_messages import answer_photos, attach_photo
from records.db import logbooks
from records.db.entries import entries_between
from records.message import Incoming
from tests.examples import OPERATOR
from tests.logbook_photos import photo


def test_the_month_is_asked_for_and_a_first_page_goes_to_the_supervisor(database, clock, site):
    def receive(text, **more):
        clock.advance(minutes=1)
        return inbox.receive(database, Incoming("cli", str(clock()), OPERATOR, text, **more), clock()).message

    message = receive("", channel="whatsapp", media=("one",))
    attach_photo(database, message, photo(), "one", clock())
    assert "Which month is it?" in answer_photos(database, message.id, clock()).reply
    assert "supervisor will check" in answer_photos(database, receive("MAY").id, clock()).reply
    with database.read() as connection:
        assert [(page.month, page.state) for page in logbooks.find_pages(connection)] == [
            ("2026-05", "unconfirmed")
        ]
        assert not entries_between(connection, site.id, dt.date(2026, 5, 1), dt.date(2026, 6, 30))
