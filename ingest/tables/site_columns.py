"""Which column of a table of sites and people holds what."""

from collections.abc import Sequence

from ingest.tables.header import read_heading
from ingest.tables.reader import Wanted
from ingest.tables.table import Table, shown
from records.errors import JualogError
from records.person import ROLES
from records.site import Site
from records.site_settings import REQUIRED, settings_of

SETTINGS = tuple(settings_of(Site("", 12, (), "", "")))
PERSON_COLUMNS = ("phone", "role", "person_name", "person_language")
_PHONE_WORDS = ("phone", "phones", "phonenumber", "phoneno", "mobile", "mobilenumber", "tel", "telephone")
_SYNONYMS = dict.fromkeys((*SETTINGS, *PERSON_COLUMNS), "") | {
    "code": "site sitecode siteid",
    "name": "sitename village nom",
    "volts": "voltage batteryvoltage systemvoltage nominalvoltage",
    "timezone": "tz",
    "country": "countrycode pays",
    "kwp": "pvsize",
    "language": "langue",
    "phone": " ".join(_PHONE_WORDS) + " contactphone simu",
    "person_name": "person contactname fullname",
}
for _role in ROLES:
    _SYNONYMS[_role] = ""  # holds a name or a number
    _SYNONYMS[f"{_role}_name"] = ""
    _SYNONYMS[f"{_role}_phone"] = " ".join(_role + word for word in (*_PHONE_WORDS, "number"))
_NAMES = {word: name for name, words in _SYNONYMS.items() for word in (name.replace("_", ""), *words.split())}


def _column_name(heading: str) -> str | None:
    word, unit = read_heading(heading)
    name = _NAMES.get(word + unit) or _NAMES.get(word)
    if (word, unit) == ("pv", "kwp"):
        return "kwp"
    return None if name == "kwp" and unit not in ("", "kw", "kwp") else name


def _is_header(headings: Sequence[str]) -> bool:
    names = {_column_name(heading) for heading in headings} - {None}
    return "code" in names and len(names) > 1


SITES = Wanted(_is_header, "the site's code and its settings or people, like code, volts, meters, phone")


def find_site_columns(table: Table, ignored: dict[str, str]) -> dict[str, int]:
    names = [_column_name(heading) for heading in table.headings]
    words = [read_heading(heading).name for heading in table.headings]
    if "site" in words and names.count("code") > 1:
        names[words.index("site")] = "name"
    # Beside a phone, a plain "name" is the person's, unless the table describes sites and lacks their name.
    describes_sites = any(name in REQUIRED and name != "code" for name in names)
    is_persons = names.count("name") > 1 or not describes_sites
    if "name" in words and "phone" in names and "person_name" not in names and is_persons:
        names[len(words) - 1 - words[::-1].index("name")] = "person_name"
    if "language" in names and "phone" in names and "person_language" not in names and not describes_sites:
        names[names.index("language")] = "person_language"
    indexes: dict[str, int] = {}
    for index, (heading, name) in enumerate(zip(table.headings, names, strict=True)):
        if name is None:
            if any(row.cell(index) != "" for row in table.rows):
                ignored[heading or f"column {index + 1}"] = "not a known heading"
        elif indexes.setdefault(name, index) != index:
            first = shown(table.headings[indexes[name]])
            raise JualogError(f"Both {first} and {shown(heading)} could be the {name} column. Rename one.")
    return indexes
