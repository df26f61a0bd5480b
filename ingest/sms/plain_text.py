"""One spelling for what keypads and scripts write in many ways."""

import re
import unicodedata

_PUNCTUATION = {"٫": ".", "٬": ",", "،": ",", "−": "-", "。": "."}
_FULL_WIDTH = range(0xFF01, 0xFF5F)
# Only beside a digit, and not where it starts or ends a word.
_LETTER_O = re.compile(r"(?:(?<=[0-9])|(?<=[0-9][.,]))O+(?![A-Z])|(?<![A-Z])O+(?=[.,]?[0-9])")


def plain(text: str) -> str:
    """Capitals without accents, ASCII digits, and nothing invisible."""
    if not text.isascii():
        # Not NFKC: it would turn 12² into 122.
        text = "".join(map(_plain_character, unicodedata.normalize("NFD", text)))
    return _LETTER_O.sub(lambda letters: "0" * len(letters[0]), text.upper())


def words(text: str) -> list[str]:
    return re.findall(r"[^\s.,;:!?\"'()]+", plain(text))


def _plain_character(character: str) -> str:
    if character.isascii() or character in _PUNCTUATION:
        return _PUNCTUATION.get(character, character)
    if ord(character) in _FULL_WIDTH:
        return unicodedata.normalize("NFKC", character)
    category = unicodedata.category(character)
    if category == "Nd":
        return str(unicodedata.decimal(character))
    if category in ("Cf", "Mn", "Me"):
        return ""
    if category == "Pd":
        return "-"
    return character if category[0] in "LMN" else " "
