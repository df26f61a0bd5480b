"""The settings and the people in the rows of a table of sites."""

import datetime as dt
import re
import unicodedata
from collections.abc import Iterator
from decimal import Decimal
from functools import cache
from typing import NamedTuple

from ingest.sms.plain_text import plain
from ingest.tables.dates import read_dates
from ingest.tables.quantities import is_nothing
from ingest.tables.site_columns import SETTINGS, find_site_columns
from ingest.tables.table import Cell, Row, Table, cell_text, is_summary
from ingest.tables.times import read_time
from messaging.phone import international
from records.person import ROLES

_UNITS = {"kwp": "kwp?", "max_daily_kwh": "kwh", "design_pv_share": "%"}


class PersonCells(NamedTuple):
    column: str
    phone: str
    role: str
    name: str
    language: str = ""


class SiteRow(NamedTuple):
    row: Row
    sheet: str
    code: str
    settings: dict[str, str]  # only those that are filled in
    people: list[PersonCells]


def site_rows(table: Table, date_order: str | None, ignored: dict[str, str]) -> Iterator[SiteRow]:
    indexes = find_site_columns(table, ignored)
    installed = [row.cell(indexes.get("batteries_installed")) for row in table.rows]
    code = ""
    for row, moment in zip(table.rows, read_dates(installed, dt.UTC, date_order), strict=True):
        cells = {name: row.cell(index) for name, index in indexes.items() if _is_given(name, row.cell(index))}
        settings = {name: _setting(name, cells[name]) for name in SETTINGS if name in cells}
        if moment:
            settings["batteries_installed"] = moment.day.isoformat()
        people = list(_people({name: cell_text(cell) for name, cell in cells.items()}))
        # Merged cells give the code once, above the rest of the site's people.
        code = settings.pop("code", "" if settings else code)
        is_total = is_summary(row.text) and not people and "timezone" not in settings
        if (settings or people or row.fault) and not is_total:
            yield SiteRow(row, table.sheet, code, settings, people)


def read_phone(text: str, country: str) -> str:
    """In international form. ValueError gives the reason if it is no number."""
    if re.fullmatch(r"[0-9][.,][0-9]+E\+?[0-9]+", text, re.IGNORECASE):
        raise ValueError(
            "The spreadsheet has cut this number short. Format the column as text and retype it."
        )
    if not text:
        raise ValueError("This person has no phone number.")
    # A spreadsheet that takes it for a number drops the plus or the zero, and may add decimals.
    tidied = re.sub(r"^'|(?<=[0-9]{7})[.,]00?$", "", plain(text).strip())
    if re.fullmatch(r"[0-9]{1,3}(,[0-9]{3})+", tidied):
        tidied = tidied.replace(",", "")
    if (phone := international(text, country) if text.startswith("whatsapp:") else None) is None:
        phone = international(tidied, country)
    if phone is None:
        raise ValueError("It is not a phone number. Write it like +254712345678.")
    return phone


def _is_given(name: str, cell: Cell) -> bool:
    if name in ("meters", "country", "code", "name", "person_name"):  # no meters, and Namibia
        return cell != "" and not (name == "person_name" and is_nothing(cell))
    return not is_nothing(cell)


def _setting(name: str, cell: Cell) -> str:
    if name == "name":
        return cell_text(cell)
    text = _tidy(cell_text(cell))
    if re.fullmatch(r"[0-9]([.,][0-9]+)?[Ee][+-]?[0-9]{1,2}", text) and name != "code":
        text = f"{Decimal(text.replace(',', '.')).normalize():f}"
    if name == "usual_time" and (time := read_time(cell)) is not None:
        return f"{time:%H:%M}"
    if name == "country":
        return _countries().get(plain(text), text)
    if name in _UNITS:
        return re.sub(rf"(?i)\s?{_UNITS[name]}$", "", text)
    return text


def _tidy(text: str) -> str:
    """A word or a number without what a keyboard adds: wide letters, odd spaces, a full stop."""
    return " ".join(unicodedata.normalize("NFKC", text).split()).removesuffix(".")


def _people(texts: dict[str, str]) -> Iterator[PersonCells]:
    found = [
        PersonCells("phone", *(texts.get(n, "") for n in ("phone", "role", "person_name", "person_language")))
    ]
    for role in ROLES:
        either = texts.get(role, "")
        is_phone = f"{role}_phone" not in texts and re.search("[0-9]", either)
        phone = either if is_phone else texts.get(f"{role}_phone", "")
        found.append(PersonCells(role, phone, role, texts.get(f"{role}_name", "" if is_phone else either)))
    for person in found:
        if person.phone or person.name:
            for phone in re.split(r"[;/\n]|,(?= |\+|0[0-9]{6})", person.phone.strip(";/,")):
                yield person._replace(
                    phone=phone.strip(), role=_tidy(person.role), name=" ".join(person.name.split())
                )


@cache
def _countries() -> dict[str, str]:
    from babel import Locale

    names = (pair for language in ("sw", "fr", "en") for pair in Locale(language).territories.items())
    return {plain(name): code for code, name in names if code.isalpha()}
