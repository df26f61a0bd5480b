"""Answering a message that came with photos."""

import dataclasses
import datetime as dt
from collections.abc import Sequence

from ingest import asking
from ingest.advising import Advice, advice_on, evaluate_latest
from ingest.answering import MOST_PARTS, compose, held_danger
from ingest.captions import contact_in, month_in
from ingest.inbox import Handled, Receipt, close_message
from ingest.paper import photos as paper
from ingest.paper.keeping import KeptPage
from ingest.paper.pages import Hints, ReadPage, read_pages
from ingest.turn import Turn
from messaging.language import language
from messaging.photo_replies import PhotoProblem, problem_reply, sheet_read, wrong_sum
from messaging.sheet_replies import burnt_warning, checklist_wordings, unseen_days
from messaging.sms_length import cut, first_that_fits
from records.db import photos
from records.db.database import Database
from records.db.entries import entries_between
from records.db.messages import get_message
from records.db.people import contacts_of_phone
from records.entry import Status
from records.message import Message, Outcome
from records.month import Month
from records.person import Contact

ADVICE_HOLDS = dt.timedelta(days=3)  # an older last row says little about today
LONGEST_REPLY = 1500  # to many pages at once; WhatsApp takes 1,600 characters


def attach_photo(database: Database, message: Message, content: bytes, name: str, now: dt.datetime) -> None:
    with database.write() as connection:
        if name not in {photo.name for photo in photos.photos_of_message(connection, message.id)}:
            photos.store_photo(connection, content, name, now, message_id=message.id, site_id=message.site_id)


def answer_photos(
    database: Database, message_id: int, now: dt.datetime, *, fetch_problem: str | None = None
) -> Receipt | None:
    """Read the message's photos, record them and queue one reply. None if that was done before."""
    with database.read() as connection:
        message = get_message(connection, message_id)
        if message is None or message.outcome is not Outcome.WAITING:
            return None
        contacts = contacts_of_phone(connection, message.sender)
        attached = photos.photos_of_message(connection, message_id)
    read = {photo: _read(database, photo, message, contacts) for photo in attached if contacts}
    with database.write() as connection:
        message = get_message(connection, message_id, lock=True)
        if message is None or message.outcome is not Outcome.WAITING:
            return None
        if not contacts:
            return close_message(connection, message, Handled(Outcome.UNKNOWN_SENDER), now)
        turn = Turn(connection, message, contact_in(message.incoming.text, contacts) or contacts[0], now)
        scanned = []
        for photo, pages in read.items():
            for number, (page, overlay) in enumerate(pages):
                scanned.append(paper.keep(connection, photo, page, number, overlay, turn.source))
            paper.close(connection, photo, [page for page, _ in pages])
        problems = [page.read.problem for page in scanned if page.read.problem]
        if fetch_problem or not attached:
            problems.append(fetch_problem or PhotoProblem.UNREACHABLE)
        return close_message(connection, message, _handled(turn, contacts, scanned, problems), now)


def _read(
    database: Database, photo: photos.Photo, message: Message, contacts: Sequence[Contact]
) -> list[tuple[ReadPage, bytes | None]]:
    caption = message.incoming.text
    named = contact_in(caption, contacts)
    contact = named or contacts[0]
    month = month_in(caption, language(contact.language), contact.site.local(message.written_at).date())
    own = {each.site.id for each in contacts}
    with database.read() as connection:
        content = photos.photo_content(connection, photo.id)
    pages = read_pages(
        database, content, Hints(named.site if named else None, month, lambda site: site.id in own)
    )
    return [(page, page.result.overlay() if page.site and page.result else None) for page in pages]


def _handled(
    turn: Turn, contacts: Sequence[Contact], scanned: Sequence[paper.ScannedPage], problems: Sequence[str]
) -> Handled:
    """Checklists are answered first, and first of them one that may tell of a burnt battery."""
    ticked = [(page.read.site, page.checklist) for page in scanned if page.read.site and page.checklist]
    if not ticked:
        return _readings_handled(turn, contacts, scanned, problems)
    ticked.sort(key=lambda pair: not burnt_warning(turn.language, pair[1]))
    turn = dataclasses.replace(turn, contact=next(c for c in contacts if c.site.id == ticked[0][0].id))
    replies = [first_that_fits(checklist_wordings(turn.language, sheet), MOST_PARTS) for _, sheet in ticked]
    if problems or any(page.kept for page in scanned):
        replies.append(_readings_handled(turn, contacts, scanned, problems).reply or "")
    return Handled(Outcome.HANDLED, cut(" ".join(dict.fromkeys(replies)), LONGEST_REPLY), turn.contact)


def _readings_handled(
    turn: Turn, contacts: Sequence[Contact], scanned: Sequence[paper.ScannedPage], problems: Sequence[str]
) -> Handled:
    kept = [page.kept for page in scanned if page.kept]
    if kept:
        turn = dataclasses.replace(turn, contact=next(c for c in contacts if c.site.id == kept[-1].site.id))
    example = Month.of(turn.today)
    remarks = [
        problem_reply(turn.language, each, turn.site.code, example) for each in dict.fromkeys(problems)
    ]
    if not kept:
        return Handled(Outcome.HANDLED, remarks[0], turn.contact)
    slips = [
        each for page in scanned if page.kept and page.read.logbook for each in page.read.logbook.wrong_sums
    ]
    slips += [
        each for page in scanned if page.kept and page.read.result for each in page.read.result.wrong_sums
    ]
    remarks += [
        wrong_sum(turn.language, each.day, str(each.written), str(each.correct)) for each in slips[-1:]
    ]
    if days := [day for page in scanned for day in _days_out_of_sight(turn, page)]:
        # As part of the first remark, which is the only one that a long reply never drops.
        remarks[:1] = [" ".join([unseen_days(turn.language, days), *remarks[:1]])]
    months = sorted({page.month for page in kept})
    openings = [_opening(turn, month, [page for page in kept if page.month == month]) for month in months]
    here = [page for page in kept if page.site.id == turn.site.id]
    review = {(page.month.day(v.day), v.field) for page in here for v in page.values if not v.is_accepted}
    questions = [entry for entry in asking.own_held_values(turn) if (entry.day, entry.field) in review]
    reply = compose(turn, [" ".join(openings), openings[-1]], _advice(turn, here), questions, remarks)
    return Handled(Outcome.HANDLED, reply, turn.contact)


def _days_out_of_sight(turn: Turn, page: paper.ScannedPage) -> list[int]:
    """Not those still to come, nor those whose hidden cells are on record already."""
    if not (page.kept and page.read.result and page.read.result.unseen):
        return []
    month = page.kept.month
    entries = entries_between(turn.connection, page.kept.site.id, month.first, month.last)
    known = {(entry.day.day, entry.field) for entry in entries if entry.status is Status.RECORDED}
    return [day for day, _ in set(page.read.result.unseen) - known if month.day(day) <= turn.today]


def _opening(turn: Turn, month: Month, pages: Sequence[KeptPage]) -> str:
    values = [value for page in pages for value in page.values]
    new = sum(page.new_count for page in pages)
    return sheet_read(turn.language, month, len(values), new, sum(not value.is_accepted for value in values))


def _advice(turn: Turn, pages: Sequence[KeptPage]) -> Advice:
    """For the sheet's last row, if it is fresh and nothing later is known."""
    latest = evaluate_latest(turn.connection, turn.site, turn.today)
    dangers = (held_danger(turn, page.recording) for page in pages)
    if danger := next(filter(None, dangers), None):
        return danger
    new_days = {result.entry.day for page in pages for result in page.recording.results if not result.is_held}
    if latest is None or latest[0].day not in new_days or turn.today - latest[0].day > ADVICE_HOLDS:
        return Advice()
    return advice_on(turn, latest[1])
