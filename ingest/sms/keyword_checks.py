"""Whether a language's keywords can be told apart, and whether its sentences ask for words that work."""

import re
from collections import defaultdict
from collections.abc import Iterator
from functools import cache

from ingest.senders import START_WORDS, STOP_WORDS
from ingest.sms.commands import all_commands
from ingest.sms.dialogues import ANSWER_WORDS
from ingest.sms.keywords import Role, own_words, vocabulary
from ingest.sms.plain_text import plain
from ingest.sms.tokens import tokenise
from messaging.language import Language
from messaging.language import language as language_by_code

# Carriers act on these themselves, so the text may never reach us.
RESERVED = STOP_WORDS | START_WORDS | {"CANCEL", "END", "QUIT", "YES", "HELP", "INFO", "AIDE", "ARRETT"}


def keyword_problems(language: Language) -> Iterator[str]:
    english = _meanings(language_by_code("en"))
    for word, meanings in _meanings(language).items():
        if len(meanings := meanings | english.get(word, set())) > 1:
            yield f"The keyword {word} has several meanings: {', '.join(sorted(meanings))}."
        if word in RESERVED and word not in english:
            yield f"The keyword {word} is reserved by carriers."
    for written, meaning in own_words(language):
        first, *rest = tokenise(written, vocabulary(language))
        if first.meaning != meaning or len(rest) > 1:
            yield (
                f"The keyword {written} is not read as {meaning.role.name} {meaning.value}. "
                "One of three words needs its first two listed as well; none may have two meanings."
            )


def prompt_problems(language: Language, english: str, translated: str) -> Iterator[str]:
    """Each keyword that the English names in capitals must be named by a word that this language accepts."""
    known = _meanings(language_by_code("en"))
    accepted = _meanings(language)
    named = [_squeezed(word) for word in _in_capitals(translated)]
    offered = {meaning for word in named for meaning in known.get(word) or accepted.get(word) or ()}
    for word in _in_capitals(english):
        if known.get(word, set()) - offered:
            yield f"it does not name a keyword for {word}"
    if "," not in english or not english.isupper():
        yield from (f"it asks for {word}, which carriers reserve" for word in named if word in RESERVED)


def _in_capitals(text: str) -> list[str]:
    return [word for word in re.findall(r"(?<![\w-])[^\W\d_]{2,}", text) if word.isupper()]


@cache
def _meanings(language: Language) -> dict[str, set[str]]:
    """Words that are passed over, such as greetings, may be commands as well."""
    meanings = defaultdict(set)
    for written, meaning in own_words(language):
        if meaning.role is not Role.FILLER:
            meanings[_squeezed(written)].add(f"{meaning.role.name} {meaning.value}".strip())
    commands = {command.KEYWORDS: command.KEYWORDS.partition(",")[0] for command in all_commands()}
    for listed, name in (commands | ANSWER_WORDS).items():
        for word in filter(None, map(_squeezed, language.say(listed).split(","))):
            meanings[word].add(name)
    return dict(meanings)


def _squeezed(written: str) -> str:
    return re.sub(r"[\s'-]", "", plain(written))
