"""Reading a `.po` file as editors save it, and writing one that changes only where the messages do."""

import codecs
import io
import re
import string
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from babel.messages import Catalog, Message, pofile

from records.errors import JualogError

if TYPE_CHECKING:
    from messaging.extraction import Phrase

LARGEST_FILE = 2_000_000  # bytes; a whole language takes a tenth of this
_LINE = re.compile(r'|#.*|((msgctxt|msgid|msgid_plural|msgstr(\[[0-9]\])?)\s+)?"([^"\\]|\\.)*"')
_CHARSET = re.compile(r"(Content-Type: *text/plain; *charset=)([\w-]+)")
_TEXTED = "Sent by SMS or USSD: keep it short, and to the GSM alphabet."
_KEYWORDS = "Words that people text, separated by commas. The English ones always work too."
_KEYWORD_FILES = ("ingest/sms/keywords.py", "ingest/sms/commands/", "ingest/sms/dialogues.py")


def read_catalogue(path: Path) -> Catalog:
    try:
        if path.stat().st_size > LARGEST_FILE:
            raise ValueError(f"it is larger than {LARGEST_FILE // 10**6} MB.")
        lines = [line.strip() for line in re.split(r"\r\n?|\n", _decode(path.read_bytes()))]
        for number, line in enumerate(lines, 1):
            # Babel would take the first and last letters for the quotes.
            if not _LINE.fullmatch(line):
                raise ValueError(f'line {number} is not like msgstr "Text", in straight quotes: {line[:40]}')
        text = _CHARSET.sub(r"\1utf-8", "\n".join(lines), count=1)
        return pofile.read_po(io.StringIO(text), abort_invalid=True)
    except (OSError, ValueError, LookupError, pofile.PoFileError) as error:
        raise JualogError(f"{path} cannot be read: {error}") from error


def _decode(content: bytes) -> str:
    """Notepad changes the encoding and leaves the header, so the header comes last."""
    if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return content.decode("utf-16")
    declared = _CHARSET.search(content.decode("latin-1"))
    for encoding in ("utf-8-sig", declared[2] if declared else "utf-8"):
        try:
            return content.decode(encoding)
        except (UnicodeError, LookupError):
            continue
    raise ValueError("its letters are not in the encoding that it names. Save it as UTF-8.")


def forms(texts: str | Sequence[str] | None) -> tuple[str, ...]:
    """A message's one text, or its singular and plurals."""
    return (texts,) if isinstance(texts, str) else tuple(texts or ("",))


def placeholders(texts: Iterable[str]) -> set[tuple[str | None, ...]]:
    return {part[1:] for text in texts for part in string.Formatter().parse(text) if part[1] is not None}


def fits_placeholders(message: Message) -> bool:
    try:
        return placeholders(forms(message.string)) <= placeholders(forms(message.id))
    except ValueError:
        return False


def is_translated(message: Message) -> bool:
    return not message.fuzzy and all(text.strip() for text in forms(message.string))


def catalogue_text(catalogue: Catalog, phrases: Sequence["Phrase"], *, prune: bool = False) -> str:
    """Every phrase with what `catalogue` has for it. What is no longer said stays as a comment."""
    known = {forms(each.id): each for each in (*catalogue.obsolete.values(), *catalogue) if each.id}
    blocks = [_header(catalogue)]
    for phrase in phrases:
        blank = Message(phrase.texts, ("",) * (catalogue.num_plurals if len(phrase.texts) > 1 else 1))
        message = known.pop(phrase.texts, blank)
        blocks.append("\n".join([*_comments(phrase, message), *_entry(message)]))
    if not prune:
        gone = (message for message in known.values() if any(forms(message.string)))
        blocks += ("\n".join(f"#~ {line}" for line in _entry(message)) for message in gone)
    return "\n\n".join(blocks) + "\n"


def _header(catalogue: Catalog) -> str:
    """Without dates, which would change at every update."""
    fields = {
        "Project-Id-Version": "Jualog",
        "Language": catalogue.locale_identifier or "",
        "Last-Translator": "" if "EMAIL@ADDRESS" in catalogue.last_translator else catalogue.last_translator,
        "MIME-Version": "1.0",
        "Content-Type": "text/plain; charset=UTF-8",
        "Content-Transfer-Encoding": "8bit",
        "Plural-Forms": catalogue.plural_forms,
    }
    comment = "" if "FIRST AUTHOR" in catalogue.header_comment else catalogue.header_comment
    lines = (pofile.escape(f"{name}: {value}\n") for name, value in fields.items() if value)
    return "\n".join([*comment.splitlines(), 'msgid ""', 'msgstr ""', *lines])


def _comments(phrase: "Phrase", message: Message) -> Iterator[str]:
    yield from (f"# {comment}" for comment in message.user_comments)
    if phrase.texts[0].isupper() and any(file.startswith(_KEYWORD_FILES) for file in phrase.files):
        yield f"#. {_KEYWORDS}"
    elif phrase.is_texted:
        yield f"#. {_TEXTED}"
    yield f"#: {' '.join(phrase.files)}"
    if flags := ["fuzzy"] * message.fuzzy + ["python-brace-format"] * ("{" in phrase.texts[0]):
        yield f"#, {', '.join(flags)}"


def _entry(message: Message) -> Iterator[str]:
    english, translated = forms(message.id), forms(message.string)
    yield f"msgid {pofile.escape(english[0])}"
    if len(english) == 1:
        yield f"msgstr {pofile.escape(translated[0])}"
    else:
        yield f"msgid_plural {pofile.escape(english[1])}"
        yield from (f"msgstr[{index}] {pofile.escape(text)}" for index, text in enumerate(translated))
