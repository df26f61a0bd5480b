"""LANG SW: the language of this person's replies."""

from ingest.sms.plain_text import words
from ingest.turn import NotUnderstood, Turn
from messaging.language import N_, language, language_codes, language_names
from messaging.sms_length import cut, room
from records.db.people import update_person

KEYWORDS = N_("LANG, LANGUAGE")
TAKES_TEXT = True
IN_ANY_LANGUAGE = True


def handle(turn: Turn) -> str:
    wanted = " ".join(words(turn.text))
    for code in language_codes():
        if wanted in (code.upper(), *(" ".join(words(name)) for name in language_names(code))):
            update_person(turn.connection, turn.person_id, language=code)
            return language(code).say(
                "Language: {name}. Send MENU to see what you can text.", name=language_names(code)[0]
            )
    choices = ", ".join(f"LANG {code.upper()} ({language_names(code)[0]})" for code in language_codes())
    return NotUnderstood(cut(turn.language.say("Send one of: {choices}", choices=choices), room(2)))
