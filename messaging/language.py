"""Wording through gettext. Catalogues are `.po` files, read as they are, so nothing needs compiling."""

import datetime as dt
import gettext
import io
import logging
import string
from decimal import ROUND_HALF_UP, Decimal
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING

from records.month import Month

if TYPE_CHECKING:
    from babel.messages import Message

log = logging.getLogger(__name__)

SHIPPED = Path(__file__).parent / "locale"
_folders = [SHIPPED]


def N_(message: str) -> str:
    """Mark a message for extraction where it is written; `Language.say` translates it later."""
    return message


_MONTHS = N_("January February March April May June July August September October November December")
_SHORT_MONTHS = N_("Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec")


class Language:
    def __init__(self, code: str, translations: gettext.NullTranslations) -> None:
        self.code = code
        self._translations = translations

    def say(self, message: str, **values: object) -> str:
        """Translate, then fill the {placeholders}."""
        return self._translations.gettext(message).format(**values)

    def say_count(self, singular: str, plural: str, count: int, **values: object) -> str:
        """Like `say`, in the form that suits {count}."""
        return self._translations.ngettext(singular, plural, count).format(count=count, **values)

    def day(self, day: dt.date, today: dt.date | None = None) -> str:
        """With its year if it lies long before `today`, so that a mistyped year can be seen."""
        year = f" {day.year}" if today and (today - day).days > 183 else ""
        return f"{day.day} {self.month_names(short=True)[day.month - 1]}{year}"

    def month(self, month: Month, *, short: bool = False) -> str:
        return f"{self.month_names(short=short)[month.number - 1]} {month.year}"

    def month_names(self, *, short: bool = False) -> list[str]:
        english = _SHORT_MONTHS if short else _MONTHS
        names = self.say(english).split()
        return names if len(names) == 12 else english.split()


def rounded(value: Decimal | float, places: int = 1) -> str:
    """A figure as people round it: halves go up."""
    return f"{Decimal(str(value)).quantize(Decimal(1).scaleb(-places), ROUND_HALF_UP) + 0:f}"


def use_catalogues(folder: Path | None) -> None:
    """Let a deployment's own `CODE.po` files correct the shipped ones or add languages."""
    _folders[:] = [SHIPPED] if folder is None else [SHIPPED, folder]
    language.cache_clear()
    language_codes.cache_clear()


@cache
def language_codes() -> tuple[str, ...]:
    found = {path.stem.lower() for folder in _folders for path in folder.glob("*.po")}
    return ("en", *sorted(found - {"en"}))


@cache
def language_names(code: str) -> tuple[str, str]:
    """What a language calls itself, and its English name."""
    from babel import Locale, UnknownLocaleError

    try:
        locale = Locale.parse(code)
    except (UnknownLocaleError, ValueError):
        return code.upper(), code.upper()
    return (locale.language_name or code).capitalize(), locale.get_language_name("en") or code


@cache
def language(code: str) -> Language:
    """The language with this code. What it does not translate is said in English."""
    translations = gettext.NullTranslations()
    for path in (path for folder in _folders for path in folder.glob("*.po") if path.stem.lower() == code):
        preferred = _read_catalogue(path)
        preferred.add_fallback(translations)
        translations = preferred
    return Language(code, translations)


def _read_catalogue(path: Path) -> gettext.NullTranslations:
    from babel.messages import mofile, pofile

    try:
        catalogue = pofile.read_po(io.BytesIO(path.read_bytes().removeprefix(b"\xef\xbb\xbf")))
    except (OSError, ValueError, LookupError, pofile.PoFileError) as error:
        log.error("%s cannot be read and is left out: %s", path, error)
        return gettext.NullTranslations()
    for message in list(catalogue):
        # A slip in a translation must not stop a reply.
        if message.id and not _fits_placeholders(message):
            log.error("%s: the translation of %r has wrong {placeholders}", path, message.id)
            catalogue.delete(message.id, message.context)
    compiled = io.BytesIO()
    mofile.write_mo(compiled, catalogue)
    compiled.seek(0)
    return gettext.GNUTranslations(compiled)


def _fits_placeholders(message: "Message") -> bool:
    def placeholders(texts: str | tuple[str, ...] | list[str] | None) -> set[tuple[str | None, ...]]:
        forms = [texts] if isinstance(texts, str) else texts or []
        return {part[1:] for form in forms for part in string.Formatter().parse(form) if part[1] is not None}

    try:
        return placeholders(message.string) <= placeholders(message.id)
    except ValueError:
        return False
