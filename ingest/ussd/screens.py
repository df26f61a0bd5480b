"""Laying out what is to be said. A screen takes a shorter wording, or turns into pages; nothing is cut."""

import re
import textwrap
from collections.abc import Sequence
from typing import NamedTuple

from anyascii import anyascii

from ingest.dialogue.parts import Prompt, Wants, Wordings
from ingest.dialogue.splitting import BACK, SKIP
from messaging.language import Language

LONGEST_SCREEN = 160
MORE = "#"
_ROOM = LONGEST_SCREEN - len("CON ")
_LONGEST_MORE = 24
# These cost two characters on the air, or are missing from its alphabet.
_PLAINER = str.maketrans("[]{}|\\^~`", "()()//'-'")


class Page(NamedTuple):
    screen: str  # with its CON or END
    keys: Sequence[str] = ()  # of the choices on it


def plain(text: str) -> str:
    return re.sub(r"[^ -~\n]", " ", anyascii(text).translate(_PLAINER))


def lay_out(
    language: Language, notes: Sequence[Wordings], prompt: Prompt | None, *, can_go_back: bool = False
) -> list[Page]:
    """Without a prompt, the last page ends the session."""
    choices = _choice_lines(language, prompt, can_go_back) if prompt else []
    said = [*notes, *([prompt.wordings] if prompt else [])]
    lines: list[tuple[str, str]] = []
    for brevity in range(max(map(len, said))):
        texts = [wordings[min(brevity, len(wordings) - 1)] for wordings in said]
        lines = [(plain(text), key) for text, key in [*((text, "") for text in texts), *choices]]
        if _length(lines) <= _ROOM:
            break
    more = plain(f"{MORE} {language.say('More')}")[:_LONGEST_MORE]
    *earlier, last = _paginate(lines, len(notes), _ROOM - len(more) - 1)
    return [*(_page("CON", [*page, (more, "")]) for page in earlier), _page("CON" if prompt else "END", last)]


def _choice_lines(language: Language, prompt: Prompt, can_go_back: bool) -> list[tuple[str, str]]:
    lines = [(f"{choice.key} {choice.label}", choice.key) for choice in prompt.choices]
    if prompt.wants is Wants.SEVERAL:
        lines.append((f"0 {language.say('All fine')}", ""))
    keys = [f"{BACK} {language.say('Back')}"] * can_go_back + [
        f"{SKIP} {language.say('Skip')}"
    ] * prompt.can_skip
    return [*lines, (" ".join(keys), "")] if keys else lines


def _paginate(lines: list[tuple[str, str]], note_count: int, room: int) -> list[list[tuple[str, str]]]:
    if _length(lines) <= _ROOM:
        return [lines]
    notes, question = lines[:note_count], lines[note_count:]
    if question and _length(question) <= _ROOM:  # it stays in one piece, behind the notes
        return [*_fill(notes, room), question]
    return _fill(lines, room)


def _fill(lines: list[tuple[str, str]], room: int) -> list[list[tuple[str, str]]]:
    pages: list[list[tuple[str, str]]] = [[]]
    for text, key in lines:
        sentences = [text] if len(text) <= room else re.split(r"(?<=[.!?])\s+", text)
        for piece in (
            piece for s in sentences for piece in ([s] if len(s) <= room else textwrap.wrap(s, room))
        ):
            if _length([*pages[-1], (piece, key)]) > room:
                pages.append([])
            pages[-1].append((piece, key))
    return pages


def _length(lines: Sequence[tuple[str, str]]) -> int:
    return sum(len(text) + 1 for text, _ in lines) - 1


def _page(word: str, lines: Sequence[tuple[str, str]]) -> Page:
    return Page(f"{word} " + "\n".join(text for text, _ in lines), [key for _, key in lines if key])
