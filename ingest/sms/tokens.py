"""Cutting a text into words, numbers, dates and times."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from enum import Enum, auto

from ingest.sms.keywords import Meaning, Role
from ingest.sms.plain_text import plain


class Kind(Enum):
    WORD = auto()
    NUMBER = auto()
    DATE = auto()
    TIME = auto()
    END = auto()


@dataclass(slots=True)
class Token:
    kind: Kind
    text: str
    gap: str  # what stands between it and the token before
    meaning: Meaning | None = None

    def has(self, role: Role) -> bool:
        return self.meaning is not None and self.meaning.role is role

    @property
    def value(self) -> str:
        return self.meaning.value if self.meaning else ""

    @property
    def is_unknown_word(self) -> bool:
        return self.kind is Kind.WORD and self.meaning is None


_LETTERS = "A-Z\x80-\U0010ffff"
_ALONE, _ENDS = r"(?<![0-9/])(?<![0-9][.,:-])", r"(?![0-9]|[.,:/-][0-9])"
_DIGITS = r"[0-9]+(?:[.,]+[0-9]+)*"
_TOKEN = re.compile(
    rf"""(?P<DATE>{_ALONE}(?:
            20[0-9]{{2}}[-/.][0-9]{{1,2}}[-/.][0-9]{{1,2}}
          | [0-9]{{1,2}}[-/.][0-9]{{1,2}}[-/.]20[0-9]{{2}}
          | [0-9]{{1,2}}-[0-9]{{1,2}}-[0-9]{{2}}
          | [0-9]{{1,2}}/[0-9]{{1,2}}(?:/[0-9]{{2}})?
        ){_ENDS})
      | (?P<TIME>{_ALONE}[0-9]{{1,2}}(?:
            (?:[:.][0-9]{{2}})?\ ?[AP]M(?![{_LETTERS}])
          | [:H][0-9]{{2}}(?::[0-9]{{2}})?{_ENDS}
        ))
      | (?P<NUMBER>[.,]?{_DIGITS}(?:\ *\+\ *{_DIGITS})*)
      | (?P<WORD>%|[{_LETTERS}]+(?:'[A-Z]{{3,}})?)""",
    re.VERBOSE,
)
_ORDINAL = re.compile(r"ST|ND|RD|TH|ER")


def split_note(text: str, vocabulary: Mapping[str, Meaning]) -> tuple[str, str | None]:
    """What stands before NOTE, and the untouched rest."""
    for word in re.finditer(r"[^\W\d_]+", text):
        meaning = vocabulary.get(plain(word[0]))
        if meaning and meaning.role is Role.NOTE:
            return text[: word.start()], text[word.end() :].removeprefix(":").strip()
    return text, None


def tokenise(text: str, vocabulary: Mapping[str, Meaning]) -> list[Token]:
    """Ends with an END token, so that every other token has a next one."""
    text = plain(text)
    tokens: list[Token] = []
    position = 0
    for match in _TOKEN.finditer(text):
        token = Token(Kind[match.lastgroup or ""], match[0], text[position : match.start()])
        position = match.end()
        if token.kind is Kind.WORD:
            token.meaning = vocabulary.get(token.text.replace("'", ""))
            if tokens and _join(tokens[-1], token, vocabulary):
                continue
        tokens.append(token)
    tokens.append(Token(Kind.END, "", text[position:]))
    return _with_named_dates(tokens)


def _join(before: Token, word: Token, vocabulary: Mapping[str, Meaning]) -> bool:
    """FUEL METER is one keyword, and 4TH one number."""
    if before.kind is Kind.WORD and word.gap in (" ", "-", "_", "'"):
        meaning = vocabulary.get((before.text + word.text).replace(" ", "").replace("'", ""))
        if meaning:
            before.text, before.meaning = f"{before.text} {word.text}", meaning
        return meaning is not None
    if _is_day_number(before) and not word.gap and _ORDINAL.fullmatch(word.text):
        before.kind, before.text = Kind.WORD, before.text + word.text
        return True
    return False


def _with_named_dates(tokens: list[Token]) -> list[Token]:
    """4 JUN, 4TH JUNE 2026 and JUN 4 become DATE tokens, spelt 4M6 or 4M6M2026."""
    index = 0
    while index < len(tokens):
        month = tokens[index]
        if month.has(Role.MONTH):
            is_a_value = index >= 2 and tokens[index - 2].has(Role.FIELD)
            start = index - 1 if index and not is_a_value and _day_of(tokens[index - 1]) else index
            if day := _day_of(tokens[start if start < index else index + 1]):
                parts = [day, month.value]
                if re.fullmatch(r"20[0-9]{2}", tokens[start + 2].text):
                    parts.append(tokens[start + 2].text)
                tokens[start : start + len(parts)] = [Token(Kind.DATE, "M".join(parts), tokens[start].gap)]
                index = start
        index += 1
    return tokens


def _is_day_number(token: Token) -> bool:
    return (
        token.kind is Kind.NUMBER and len(token.text) <= 2 and token.text.isdigit() and int(token.text) <= 31
    )


def _day_of(token: Token) -> str | None:
    if _is_day_number(token):
        return token.text
    ordinal = re.fullmatch(r"([0-9]{1,2})[A-Z]{2}", token.text) if token.kind is Kind.WORD else None
    return ordinal[1] if ordinal else None
