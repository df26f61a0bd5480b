"""Choosing one's language."""

from ingest.dialogue.effects import SetLanguage
from ingest.dialogue.parts import Answer, Data, Facts, Move, Prompt, Step, numbered
from messaging.language import language, language_codes, language_names


def start(facts: Facts, text: str) -> Move:
    return Move("language")


def _ask(facts: Facts, data: Data) -> Prompt:
    choices = numbered(*((language_names(code)[0], code) for code in language_codes()))
    return Prompt([facts.language.say("Language")], choices)


def _take(facts: Facts, data: Data, answer: Answer) -> Move:
    done = language(answer.text).say("Your language is now {name}.", name=language_names(answer.text)[0])
    return Move(notes=[[done]], effects=[SetLanguage(answer.text)])


STEPS = {"language": Step(_ask, _take)}
