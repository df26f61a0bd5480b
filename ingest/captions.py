"""The site and month that go with a photo: from its caption, or from the answer to our question."""

import datetime as dt
import re
from collections.abc import Sequence

from ingest.sms.keywords import Role, vocabulary
from ingest.sms.plain_text import words
from ingest.turn import Turn
from messaging.language import Language
from messaging.photo_replies import PhotoProblem
from records.db import photos
from records.db.messages import earlier_messages
from records.month import YEARS, Month
from records.person import Contact

ANSWER_WITHIN = dt.timedelta(days=3)
_LONGEST_ANSWER = 4  # words: a site's code, a month, a year and one to spare
_IN_FIGURES = re.compile(
    r"(?P<year>20\d\d)[-/](?P<month>\d\d?)|(?P<month2>\d\d?)[-/](?P<year2>20\d\d)", re.ASCII
)


def month_in(text: str, language: Language, today: dt.date) -> Month | None:
    """2026-06, 6/2026, JUNE 2026, or JUNE for the latest June."""
    found = words(text)
    for word in found:
        if match := _IN_FIGURES.fullmatch(word):
            number = int(match["month"] or match["month2"])
            return Month(int(match["year"] or match["year2"]), number) if 1 <= number <= 12 else None
    meanings = [vocabulary(language).get(word) for word in found]
    numbers = {int(meaning.value) for meaning in meanings if meaning and meaning.role is Role.MONTH}
    if len(numbers) != 1:
        return None
    number = numbers.pop()
    years = [int(word) for word in found if re.fullmatch(r"[0-9]{4}", word) and int(word) in YEARS]
    return Month(years[0] if years else today.year - (number > today.month), number)


def contact_in(text: str, contacts: Sequence[Contact]) -> Contact | None:
    if len(contacts) == 1:
        return contacts[0]
    named = [contact for contact in contacts if contact.site.code in text.upper().replace(",", " ").split()]
    return named[0] if len(named) == 1 else None


def takes_up_waiting_photos(turn: Turn) -> bool:
    """If this text names the month that we asked for, the photos become its own, to be read again."""
    found = words(turn.text)
    has_other_numbers = any(re.fullmatch(r"[0-9]{1,3}", word) for word in found)
    if (
        len(found) > _LONGEST_ANSWER
        or has_other_numbers
        or not month_in(turn.text, turn.language, turn.today)
    ):
        return False
    recent = [
        m
        for m in earlier_messages(turn.connection, turn.message, 10)
        if turn.now - m.received_at < ANSWER_WITHIN
    ]
    for message in recent:
        waiting = [
            photo
            for photo in photos.photos_of_message(turn.connection, message.id)
            if photo.problem in (PhotoProblem.WHICH_MONTH, PhotoProblem.WHICH_SITE)
        ]
        for photo in waiting:
            photos.update_photo(turn.connection, photo.id, message_id=turn.message.id, state="waiting")
        if waiting:
            return True
    return False
