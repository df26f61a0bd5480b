"""Which site a text is about, and which handler it is for."""

import dataclasses
import re
from collections.abc import Sequence

from ingest.sms import dialogues, readings
from ingest.sms.commands import find_command
from ingest.sms.keywords import vocabulary
from ingest.sms.plain_text import plain
from ingest.turn import NotUnderstood, Turn
from messaging.labels import example
from messaging.sms_length import cut
from records.db.messages import earlier_messages
from records.db.sites import find_site
from records.person import Contact

_FIRST_WORD = re.compile(r"\s*([^\s,;:]+)[\s,;:]*")
_LIKE_A_VALUE = re.compile(r"([A-Z]*)[-=]?[0-9]*")


def respond(turn: Turn, contacts: Sequence[Contact]) -> tuple[str, Contact | None]:
    """The reply, and the contact whose site the text turned out to be about."""
    code, rest = _split_code(turn.text)
    named = next((contact for contact in contacts if contact.site.code == code), None)
    is_own_word = _belongs_to_the_language(turn, code)
    if len(contacts) == 1 and is_own_word:
        named = None
    dialogue = dialogues.find_open(turn, [named] if named and rest else contacts)
    if dialogue:
        asked = dataclasses.replace(
            turn, contact=dialogue.contact, text=rest if named and rest else turn.text
        )
        if reply := dialogues.take_answer(asked, dialogue):
            return reply, dialogue.contact
    if named:
        turn = dataclasses.replace(turn, contact=named, text=rest)
    elif not is_own_word and rest and find_site(turn.connection, code):
        return _ask_for_site(turn, contacts), None  # somebody else's site: these are not our readings
    elif len(contacts) > 1:
        if (meant := _site_of_the_last_message(turn, contacts)) is None:
            return _ask_for_site(turn, contacts), None
        turn = dataclasses.replace(turn, contact=meant)
    if command := find_command(turn.text, turn.language):
        handle, rest = command
        return handle(dataclasses.replace(turn, text=rest)), turn.contact
    reply = readings.handle(turn)
    if dialogue and isinstance(reply, NotUnderstood):
        reply = dialogues.ask_again(turn, dialogue) if dialogue.contact.site.id == turn.site.id else reply
    return reply, turn.contact


def _split_code(text: str) -> tuple[str, str]:
    match = _FIRST_WORD.match(text)
    return (match[1].upper().rstrip("."), text[match.end() :]) if match else ("", "")


def _belongs_to_the_language(turn: Turn, word: str) -> bool:
    """V, PV854 and 85 are readings, even where a site is so called."""
    if not word[:1].isalpha():
        return not any(character.isalpha() for character in word.rstrip("V"))
    match = _LIKE_A_VALUE.fullmatch(plain(word))
    if match and word != match[1] and word == turn.site.code:
        return False  # a site called PV1 or V2
    return bool(match and match[1] in vocabulary(turn.language)) or bool(find_command(word, turn.language))


def _site_of_the_last_message(turn: Turn, contacts: Sequence[Contact]) -> Contact | None:
    """A command follows on from the conversation. Readings never do: a wrong guess would be stored."""
    if not any(
        find_command(turn.text, dataclasses.replace(turn, contact=each).language) for each in contacts[:20]
    ):
        return None
    by_site = {contact.site.id: contact for contact in contacts}
    earlier = earlier_messages(turn.connection, turn.message, 10)
    return next((by_site[message.site_id] for message in earlier if message.site_id in by_site), None)


def _ask_for_site(turn: Turn, contacts: Sequence[Contact]) -> NotUnderstood:
    codes = cut(", ".join(contact.site.code for contact in contacts), 40)
    like = f"{turn.site.code} {example(turn.language, turn.site, turn.site.gauge)}"
    text = turn.language.say(
        "Nothing saved. Start with the code of your site ({codes}), like {example}", codes=codes, example=like
    )
    return NotUnderstood(text)
