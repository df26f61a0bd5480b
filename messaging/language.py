"""Wording through gettext. Catalogues are `.po` files, read as they are, so nothing needs compiling."""

import datetime as dt
import gettext
import io
import logging
from decimal import ROUND_HALF_UP, Decimal
from functools import cache
from pathlib import Path

from records.errors import JualogError
from records.month import Month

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
    language_names.cache_clear()


@cache
def language_codes() -> tuple[str, ...]:
    found = {path.stem.lower() for path in _all_paths()}
    return ("en", *sorted(found - {"en"}))


@cache
def language_names(code: str) -> tuple[str, ...]:
    """What a language calls itself, then what English and the other languages in use call it."""
    from babel import Locale, UnknownLocaleError

    def name_in(speaker: str) -> str:
        try:
            name = Locale.parse(code).get_display_name(speaker) or code
        except (UnknownLocaleError, ValueError):
            return code.upper()
        return name[0].upper() + name[1:]

    return tuple(map(name_in, (code, *language_codes())))


@cache
def language(code: str) -> Language:
    """The language with this code. What it does not translate is said in English."""
    translations = gettext.NullTranslations()
    for path in catalogue_paths(code):
        preferred = _translations(path)
        preferred.add_fallback(translations)
        translations = preferred
    return Language(code, translations)


def catalogue_paths(code: str) -> list[Path]:
    """Each corrects those before it: the shipped file, a deployment's, and then `fr_sn` corrects `fr`."""
    stems = dict.fromkeys([code.partition("_")[0], code])
    return [path for stem in stems for path in _all_paths() if path.stem.lower() == stem]


def _all_paths() -> list[Path]:
    return [path for folder in _folders for path in sorted(folder.glob("*.[pP][oO]"))]


def _translations(path: Path) -> gettext.NullTranslations:
    """A slip in a translation must not stop a reply."""
    from babel.messages import mofile

    from messaging.catalogue import fits_placeholders, is_translated, read_catalogue

    try:
        catalogue = read_catalogue(path)
    except JualogError as error:
        log.error("%s", error)
        return gettext.NullTranslations()
    for message in list(catalogue)[1:]:
        if not (fits := fits_placeholders(message)):
            log.error("%s: the translation of %r has wrong {placeholders}", path, message.id)
        if not (fits and is_translated(message)):
            catalogue.delete(message.id, message.context)
    compiled = io.BytesIO()
    try:
        mofile.write_mo(compiled, catalogue)
        compiled.seek(0)
        return gettext.GNUTranslations(compiled)
    except ValueError as error:
        log.error("%s cannot be read: its Plural-Forms line is wrong (%s)", path, error)
        return gettext.NullTranslations()
