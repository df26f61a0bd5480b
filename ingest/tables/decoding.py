"""What kind of file these bytes are, and in which encoding its text is."""

import codecs
import re
from typing import NamedTuple

from records.errors import JualogError

SAVE_AS = "Save it as XLSX or CSV."
_PICTURE = "This is a picture or a PDF, not a table. A photo of a sheet is read by `jualog scan`."
_OTHER_KINDS = {
    rb"\xd0\xcf\x11\xe0": f"This is an old Excel file (.xls), or one with a password. {SAVE_AS}",
    rb"\x89PNG|\xff\xd8\xff|GIF8[79]a|%PDF-|II\*\0|MM\0\*|RIFF....WEBP|\0...ftyp": _PICTURE,
    rb"\x1f\x8b|7z\xbc\xaf|Rar!\x1a": "This is a compressed file. Unpack it first.",
    rb"(?i)(\xef\xbb\xbf)?\s*<(\?xml|!doctype|html|table)": f"This is a web page or XML. {SAVE_AS}",
}
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_WESTERN = ("cp1252", "cp850", "mac_roman")  # what Excel writes as CSV, CSV (MS-DOS) and CSV (Macintosh)
_USUAL_IN_WESTERN = re.compile("[àâäãáçéèêëíîïñóôöõùúûüß°\xa0’–€]")
_OTHER_SCRIPTS = ["cp1251", "cp1253", "cp1256", "gb18030"]
_BINARY = re.compile(r"[\x00-\x08\x0e-\x1a]")
_SAMPLE = 65_536


class Encoding(NamedTuple):
    name: str
    is_guess: bool = False


def refuse_other_kinds(data: bytes) -> None:
    for signature, problem in _OTHER_KINDS.items():
        if re.match(signature, data[:200], re.DOTALL):
            raise JualogError(problem)


def find_encoding(data: bytes, named: str | None = None) -> Encoding:
    """A byte-order mark decides, then the user's word. Only a legacy code page has to be guessed."""
    for mark, name in _MARKS:
        if data.startswith(mark):
            return Encoding(name)
    if named:
        return Encoding(named)
    even, odd = data[:_SAMPLE:2].count(0), data[1:_SAMPLE:2].count(0)
    if max(even, odd) > len(data[:_SAMPLE]) / 4:
        return Encoding("utf-16-be" if even > odd else "utf-16-le")
    try:
        data.decode()
    except UnicodeDecodeError as error:
        return Encoding(_code_page(data[max(0, error.start - _SAMPLE // 2) :][:_SAMPLE]), is_guess=True)
    return Encoding("utf-8")


def decode(data: bytes, encoding: Encoding) -> str:
    try:
        text = data.decode(encoding.name, "replace" if encoding.is_guess else "strict")
    except UnicodeError as error:
        raise JualogError(f"The file is damaged, or its text is not in {encoding.name}.") from error
    except (LookupError, ValueError) as error:
        raise JualogError(f"{encoding.name!r} is not an encoding like utf-8 or cp1252.") from error
    text = text.lstrip("\ufeff").rstrip("\0\x1a")  # DOS marks a file's end, and a power cut pads it
    if len(_BINARY.findall(text[:_SAMPLE])) > max(8, len(text[:_SAMPLE]) / 20) and "\0" in text:
        raise JualogError("The file is not CSV, XLSX or JSON: it holds binary data.")
    return text


def _code_page(sample: bytes) -> str:
    as_utf8 = sample.decode(errors="replace")
    if len(re.findall(r"[^\x00-\x7f\ufffd]", as_utf8)) > 2 * as_utf8.count("\ufffd"):
        return "utf-8"  # with a stray byte
    if re.search(rb"[\x80-\xff]{4}", sample):  # whole words: another script
        from charset_normalizer import from_bytes

        words = b" ".join(re.findall(rb"[\x80-\xff][\x40-\xff ]*", sample))
        if match := from_bytes(words, cp_isolation=_OTHER_SCRIPTS).best():
            return match.encoding
    return max(_WESTERN, key=lambda name: len(_USUAL_IN_WESTERN.findall(sample.decode(name, "replace"))))
