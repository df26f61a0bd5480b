"""Choosing one's language."""

from babel import Locale, UnknownLocaleError

from ingest.dialogue.effects import SetLanguage
from ingest.dialogue.parts import Answer, Data, Facts, Move, Prompt, Step, numbered
from messaging.language import language, language_codes


def start(facts: Facts, text: str) -> Move:
    return Move("language")


def _own_name(code: str) -> str:
    try:
        return (Locale.parse(code.replace("-", "_")).get_display_name() or code).capitalize()
    except (UnknownLocaleError, ValueError):
        return code.upper()


def _ask(facts: Facts, data: Data) -> Prompt:
    choices = numbered(*((_own_name(code), code) for code in language_codes()))
    return Prompt([facts.language.say("Language")], choices)


def _take(facts: Facts, data: Data, answer: Answer) -> Move:
    done = language(answer.text).say("Your language is now {name}.", name=_own_name(answer.text))
    return Move(notes=[[done]], effects=[SetLanguage(answer.text)])


STEPS = {"language": Step(_ask, _take)}
