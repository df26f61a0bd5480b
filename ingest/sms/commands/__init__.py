"""One module a command. Each has `KEYWORDS`, `handle(turn) -> str`, and `TAKES_TEXT` if more may follow."""

import importlib
import pkgutil
import re
from collections.abc import Callable
from functools import cache
from types import ModuleType

from ingest.sms.keywords import Role, spellings, vocabulary
from ingest.sms.plain_text import plain, words
from ingest.turn import Turn
from messaging.language import Language, language_codes
from messaging.language import language as language_by_code

_LETTERS_THEN_NUMBER = re.compile(r"\W*([^\W\d_]+)[-=+ ]*(?=\d)")
_FIRST_WORD = re.compile(r"\W*\w+(?:['’]\w+)?[\s.,:;!?]*")


def find_command(text: str, language: Language) -> tuple[Callable[[Turn], str], str] | None:
    """The handler that a text calls for, and the text after the keyword."""
    first, *rest = words(text) or ["?" if "?" in text else ""]
    if 0 < len(rest) < 3 and (command := _commands(language).get(first + "".join(rest))):
        return command.handle, ""  # KWA NINI, D'ACCORD
    if (command := _commands(language).get(first) or _in_any_language(first, language)) is None:
        return _touching_a_number(text, language)
    if getattr(command, "TAKES_TEXT", False):
        return command.handle, _FIRST_WORD.sub("", text, count=1)
    meanings = (vocabulary(language).get(word) for word in rest)
    only_courtesy = all(meaning and meaning.role is Role.FILLER for meaning in meanings)
    return (command.handle, "") if only_courtesy else None


def _touching_a_number(text: str, language: Language) -> tuple[Callable[[Turn], str], str] | None:
    """ADD100W, for a command that has `MAY_TOUCH_NUMBER`."""
    match = _LETTERS_THEN_NUMBER.match(text)
    command = _commands(language).get(plain(match[1])) if match else None
    if match and command and getattr(command, "MAY_TOUCH_NUMBER", False):
        return command.handle, text[match.end() :]
    return None


def _in_any_language(word: str, language: Language) -> ModuleType | None:
    """Someone who cannot read the present language must still be able to leave it."""
    if not word.isalpha() or word in vocabulary(language):
        return None  # so that readings never load the other catalogues
    found = (_commands(language_by_code(code)).get(word) for code in language_codes())
    return next((command for command in found if getattr(command, "IN_ANY_LANGUAGE", False)), None)


def all_commands() -> list[ModuleType]:
    return [importlib.import_module(f"{__name__}.{found.name}") for found in pkgutil.iter_modules(__path__)]


@cache
def _commands(language: Language) -> dict[str, ModuleType]:
    modules = all_commands()
    translated = {word: module for module in modules for word in spellings(language, module.KEYWORDS)}
    english = {word.strip(): module for module in modules for word in module.KEYWORDS.split(",")}
    return translated | english
