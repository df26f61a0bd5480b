"""What a column may hold, and the ways in which one value is written."""

import re
from enum import StrEnum


class Form(StrEnum):
    NUMBER = "number"  # 12, 12.5, 0012,50
    SIGNED = "signed"  # the same, or -12.5
    TIME = "time"  # 5:10, 05.10, 5h10, 0510; read as 05:10
    DAY = "day"  # 1 to 31, or 01; read without the zero


# A point may come out as a short dash, and the pen may come to rest after the last digit.
_NUMBER = r"(\d{1,9})(?:[.-](\d{1,4}))?\.?"
_NUMBER_START = r"(\d{1,9}([.-](\d{1,4}\.?)?)?)?"
_WHOLE = {
    Form.NUMBER: re.compile("()" + _NUMBER),
    Form.SIGNED: re.compile("(-?)" + _NUMBER),
    Form.TIME: re.compile(r"([01]?\d|2[0-3])[.:]?([0-5]\d)"),
    Form.DAY: re.compile(r"0?[1-9]|[12]\d|3[01]"),
}
_START = {
    Form.NUMBER: re.compile(_NUMBER_START),
    Form.SIGNED: re.compile("-?" + _NUMBER_START),
    Form.TIME: re.compile(r"(([01]?\d|2[0-3])[.:]?([0-5]\d?)?)?"),
    Form.DAY: re.compile(r"\d{0,2}"),
}


def can_start(form: Form, written: str) -> bool:
    return _START[form].fullmatch(written) is not None


def text_of(form: Form, written: str) -> str | None:
    """The one text that stands for these characters, or None if the form does not allow them."""
    match = _WHOLE[form].fullmatch(written.replace(",", ".")) if written.isascii() else None
    if match is None:
        return None
    if form is Form.TIME:
        return f"{match[1]:0>2}:{match[2]}"
    if form is Form.DAY:
        return match[0].lstrip("0")
    return match[1] + match[2] + (f".{match[3]}" if match[3] else "")


def spellings(form: Form, text: str) -> list[str]:
    """Every string of characters that `text_of` turns into this text."""
    if form is Form.TIME:
        hours = dict.fromkeys((text[:2], text[:2].removeprefix("0")))
        return [hour + mark + text[3:] for hour in hours for mark in (":", ".", "")]
    if form is Form.DAY:
        return list(dict.fromkeys((text, text.zfill(2))))
    return [each + end for each in dict.fromkeys((text, text.replace(".", "-"))) for end in ("", ".")]
