"""Checking a language as it will be spoken here: the shipped catalogue with a deployment's corrections."""

import gettext
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from babel.messages import Catalog, Message

from ingest.sms.keyword_checks import keyword_problems, prompt_problems
from messaging.catalogue import fits_placeholders, forms, is_translated, placeholders, read_catalogue
from messaging.extraction import Phrase
from messaging.language import Language, catalogue_paths, language
from messaging.sms_length import ONE_SMS, is_gsm, septets, to_gsm
from records.errors import JualogError

LONGER_THAN_ENGLISH = 1.3  # what the replies leave room for
_WHOLE_LISTS = {"January ": 12, "Jan ": 12, "MONDAY, ": 7}


class Findings(NamedTuple):
    problems: list[str]
    untranslated: list[Phrase]
    respelt: list[str]  # letters that a text cannot carry


def merged_catalogue(code: str) -> Catalog:
    """The translations in force, under the first file's header."""
    catalogues = [read_catalogue(path) for path in catalogue_paths(code)]
    merged = catalogues[0] if catalogues else Catalog(locale=code)
    messages = [message for catalogue in catalogues for message in catalogue if message.id]
    for message in messages:
        merged.delete(message.id)
    for message in messages:
        if is_translated(message) and fits_placeholders(message):
            merged.delete(message.id)
            merged[message.id] = message
    merged.locale = code
    return merged


def check_language(code: str, phrases: Sequence[Phrase]) -> Findings:
    try:
        problems = list(_file_problems(code, {phrase.texts for phrase in phrases}))
    except JualogError as error:
        return Findings([str(error)], list(phrases), [])
    translations = {forms(each.id): forms(each.string) for each in merged_catalogue(code) if each.id}
    tongue, letters = language(code), set[str]()
    for phrase in (phrase for phrase in phrases if phrase.texts in translations):
        for text in translations[phrase.texts]:
            problems += (f'"{text}": {problem}.' for problem in _text_problems(tongue, phrase, text))
            letters.update(text if phrase.is_texted and not is_gsm(text) else "")
    return Findings(
        [*dict.fromkeys([*problems, *keyword_problems(tongue)])],
        [phrase for phrase in phrases if phrase.texts not in translations],
        [f"{letter} as {to_gsm(letter)!r}" for letter in sorted(letters) if not is_gsm(letter)],
    )


def _file_problems(code: str, said: set[tuple[str, ...]]) -> Iterator[str]:
    for path in catalogue_paths(code):
        catalogue = read_catalogue(path)
        try:
            gettext.c2py(catalogue.plural_expr)
        except ValueError:
            raise JualogError(f"{path} cannot be read: its Plural-Forms line is wrong.") from None
        for message in catalogue:
            if message.id and any(forms(message.string)) and (problem := _why_unused(message, said)):
                yield f'{path}:{message.lineno}: "{forms(message.id)[0]}" {problem}.'


def _why_unused(message: Message, said: set[tuple[str, ...]]) -> str:
    if forms(message.id) not in said:
        return "is not a message of this version. Copy the msgid from a template"
    if not fits_placeholders(message):
        return "is not used: its translation has wrong {placeholders}"
    if message.fuzzy:
        return "is not used while it is marked fuzzy (in Poedit: Needs work)"
    return "" if is_translated(message) else "is not used until each msgstr is filled in"


def _text_problems(tongue: Language, phrase: Phrase, text: str) -> Iterator[str]:
    english = phrase.texts[-1]
    optional = {"count"} if len(phrase.texts) > 1 else set()  # a form may say "one hour"
    for name in sorted({str(each[0]) for each in placeholders([english]) - placeholders([text])} - optional):
        yield f"it leaves out {{{name}}}"
    for start, count in _WHOLE_LISTS.items():
        if english.startswith(start) and len(text.split("," if "," in start else None)) != count:
            yield f"it must list {count} names"
    is_list = english.isupper() and phrase.is_texted and "{" not in english
    if not is_list:
        yield from prompt_problems(tongue, english, text)
    longest = max(ONE_SMS, int(septets(english) * LONGER_THAN_ENGLISH))
    if phrase.is_texted and not is_list and septets(text) > longest:
        yield f"it is longer than {longest} letters"
