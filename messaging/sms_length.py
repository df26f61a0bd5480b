"""What a text costs to send: the GSM alphabet and the number of parts."""

import math
from collections.abc import Iterable
from functools import cache

import gsm0338
from anyascii import anyascii

ONE_SMS = 160
SPLIT_PART = 153
_GSM = gsm0338.Codec()


@cache
def _cost(character: str) -> int:
    """Septets for one character; 0 if the alphabet lacks it."""
    try:
        return 0 if character == "\x1b" else len(_GSM.encode(character)[0])
    except UnicodeError:
        return 0


def is_gsm(text: str) -> bool:
    return all(map(_cost, set(text)))


def to_gsm(text: str) -> str:
    """Respell what the alphabet lacks, since one such character makes the whole message cost double."""
    if is_gsm(text):
        return text
    return "".join(c if _cost(c) else "".join(filter(_cost, anyascii(c))) or " " for c in text)


def septets(text: str) -> int:
    return sum(map(_cost, to_gsm(text)))


def room(part_count: int) -> int:
    """Septets that fit in so many parts."""
    return ONE_SMS if part_count == 1 else SPLIT_PART * part_count


def parts(text: str) -> int:
    length = septets(text)
    return 1 if length <= ONE_SMS else math.ceil(length / SPLIT_PART)


def first_that_fits(wordings: Iterable[str], part_count: int) -> str:
    """The first wording within the limit, from fullest to shortest; the last is cut if it must be."""
    text = ""
    for wording in wordings:
        text = to_gsm(wording)
        if septets(text) <= room(part_count):
            return text
    return cut(text, room(part_count))


def cut(text: str, limit: int) -> str:
    """Shorten to `limit` septets between words, so that no number loses its last digits."""
    text = to_gsm(text)
    if septets(text) <= limit:
        return text
    text = text[: limit + 1]
    while septets(text) + 3 > limit and text:
        text = text.rpartition(" ")[0] if " " in text else text[:-1]
    return text + "..."
