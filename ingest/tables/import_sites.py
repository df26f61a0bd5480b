"""A file of sites and their people. It adds and changes, and never removes."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import sqlalchemy as sa

from ingest.tables.options import Options
from ingest.tables.reader import Contents, read_tables
from ingest.tables.site_columns import SITES
from ingest.tables.site_rows import PersonCells, SiteRow, read_phone, site_rows
from ingest.tables.table import Refusal, shown
from messaging.language import language_codes
from records.db import people, sites
from records.person import ROLES, Person
from records.site import Site
from records.site_settings import REQUIRED, BadSetting, settings_of, site_from_settings

LONGEST_NAME = 120
_NO_OPTIONS = Options()


class Member(NamedTuple):
    site: str
    phone: str
    role: str
    name: str
    language: str | None


@dataclass(slots=True)
class SitesReport:
    dry_run: bool
    created: list[Site] = field(default_factory=list)  # with their ids, unless this is a preview
    changed: dict[str, dict[str, tuple[str, str]]] = field(default_factory=dict)  # code, setting: old, new
    unchanged: list[str] = field(default_factory=list)
    people_added: list[Member] = field(default_factory=list)
    people_changed: list[Member] = field(default_factory=list)
    people_unchanged: list[Member] = field(default_factory=list)
    refused: list[Refusal] = field(default_factory=list)
    ignored_columns: dict[str, str] = field(default_factory=dict)
    remarks: list[str] = field(default_factory=list)

    @property
    def has_sites(self) -> bool:
        """False if nothing could be read."""
        return bool(self.created or self.changed or self.unchanged)

    def summary(self) -> str:
        return (
            f"Sites: {len(self.created)} created, {len(self.changed)} changed, "
            f"{len(self.unchanged)} unchanged. "
            f"People: {len(self.people_added)} added, {len(self.people_changed)} changed, "
            f"{len(self.people_unchanged)} unchanged. Refused: {len(self.refused)}."
        ) + (" This is a preview: nothing was saved." if self.dry_run else "")

    def as_json(self) -> dict[str, Any]:
        lists = ("people_added", "people_changed", "people_unchanged")
        return {
            "dry_run": self.dry_run,
            "created": [site.code for site in self.created],
            "changed": self.changed,
            "unchanged": self.unchanged,
            **{name: [member._asdict() for member in getattr(self, name)] for name in lists},
            "refused": [refusal.as_json() for refusal in self.refused],
            "ignored_columns": self.ignored_columns,
            "remarks": self.remarks,
        }


def open_sites(data: bytes, options: Options = _NO_OPTIONS) -> Contents:
    """Unpack a file before the transaction begins, so that a large workbook keeps no text waiting."""
    return read_tables(data, SITES, encoding=options.encoding, sheet=options.sheet)


def import_sites(
    connection: sa.Connection,
    data: bytes | Contents,
    options: Options = _NO_OPTIONS,
    *,
    dry_run: bool = False,
    may_change: Callable[[Site], bool] = lambda site: True,
) -> SitesReport:
    """`may_change` is asked about each site that exists already; rows of the others are refused."""
    contents = data if isinstance(data, Contents) else open_sites(data, options)
    report = SitesReport(dry_run, remarks=list(contents.remarks))
    rows = [
        r for table in contents.tables for r in site_rows(table, options.date_order, report.ignored_columns)
    ]
    plan = _Plan(connection, may_change, report)
    # Rows that describe a site go first, so that its people may stand above it or on an earlier sheet.
    for row in sorted(rows, key=lambda row: not row.settings):
        try:
            site = plan.take_site(row)
        except BadSetting as error:
            value = row.settings.get(error.setting, row.code)
            reason = f"The row is left out. {error}"
            report.refused.append(Refusal(row.row.line, value, reason, sheet=row.sheet))
        except ValueError as error:
            report.refused.append(
                Refusal(row.row.line, row.code or row.row.text, str(error), sheet=row.sheet)
            )
        else:
            plan.take_people(row, site)
    plan.carry_out()
    report.refused.sort(key=lambda refusal: (refusal.sheet, refusal.line))
    return report


class _Plan:
    """What the file asks for. It is compared with the database once, so a second import changes nothing."""

    def __init__(
        self, connection: sa.Connection, may_change: Callable[[Site], bool], report: SitesReport
    ) -> None:
        self.connection, self.may_change, self.report = connection, may_change, report
        self.sites: dict[str, Site] = {}
        self.given: dict[tuple[str, str], int] = {}  # the line that gave a site's setting
        self.roles: dict[tuple[str, str], str] = {}  # by code and phone; empty if not given
        self.details: dict[str, dict[str, str]] = {}  # name and language, by phone

    def take_site(self, row: SiteRow) -> Site:
        if row.row.fault or not row.code:
            raise ValueError(row.row.fault or "The row has no site code.")
        code = row.code.upper()
        if (base := self.sites.get(code)) is None:
            base = sites.find_site(self.connection, code)
            if base and not self.may_change(base):
                raise ValueError("This code belongs to a site that you may not change.")
        if base is None and (missing := [name for name in REQUIRED[1:] if name not in row.settings]):
            raise ValueError(f"There is no such site yet, and a new one needs: {', '.join(missing)}.")
        site = site_from_settings({"code": row.code, **row.settings}, base)
        if "language" in row.settings and site.language not in language_codes():
            raise BadSetting("language", f"choose from {', '.join(language_codes())}.")
        for setting in _differences(base, site) if base else ():
            if line := self.given.get((code, setting)):
                raise BadSetting(setting, f"line {line} gives this site another value.")
        for setting in row.settings:
            self.given.setdefault((code, setting), row.row.line)
        self.sites[code] = site
        return site

    def take_people(self, row: SiteRow, site: Site) -> None:
        for person in row.people:
            try:
                phone = read_phone(person.phone, site.country)
                _check_person(person)
            except ValueError as error:
                value = person.phone or person.name
                self.report.refused.append(Refusal(row.row.line, value, str(error), person.column, row.sheet))
                continue
            earlier = self.roles.get((site.code, phone))
            if earlier and person.role.lower() not in ("", earlier):
                self.report.remarks.append(
                    f"{phone} has two roles at {site.code}. The first, {earlier}, stands."
                )
            self.roles[site.code, phone] = earlier or person.role.lower()
            details = {"name": person.name, "language": person.language.lower()}
            self.details.setdefault(phone, {}).update({key: text for key, text in details.items() if text})

    def carry_out(self) -> None:
        # Before any write, so that the preview and the import see the same.
        members = [self._member(code, phone, role) for (code, phone), role in self.roles.items()]
        for code, site in self.sites.items():
            self.sites[code] = self._save_site(site)
        for member, outcome in members:
            outcome.append(member)
            if outcome is not self.report.people_unchanged and not self.report.dry_run:
                site = self.sites[member.site]
                contact = people.add_contact(self.connection, member.phone, site, member.role, member.name)
                people.update_person(self.connection, contact.person.id, language=member.language)

    def _save_site(self, site: Site) -> Site:
        report = self.report
        if not site.id:
            site = site if report.dry_run else sites.add_site(self.connection, site)
            report.created.append(site)
        elif changes := _differences(sites.site_by_id(self.connection, site.id), site):
            report.changed[site.code] = changes
            if not report.dry_run:
                sites.update_site(self.connection, site)
        else:
            report.unchanged.append(site.code)
        return site

    def _member(self, code: str, phone: str, role: str) -> tuple[Member, list[Member]]:
        person = people.find_person(self.connection, phone) or Person(0, phone)
        contacts = people.contacts_of_phone(self.connection, phone)
        old_role = next((contact.role for contact in contacts if contact.site.code == code), None)
        # A person's name and language show at every one of their sites.
        details = self.details[phone] if all(self.may_change(contact.site) for contact in contacts) else {}
        name, language = details.get("name", person.name), details.get("language", person.language)
        member = Member(code, phone, role or old_role or ROLES[0], name, language)
        if old_role is None:
            return member, self.report.people_added
        is_same = (member.role, name, language) == (old_role, person.name, person.language)
        return member, self.report.people_unchanged if is_same else self.report.people_changed


def _check_person(person: PersonCells) -> None:
    if person.role.lower() not in ("", *ROLES):
        raise ValueError(f"{shown(person.role)} is not a role. Use {', '.join(ROLES)}.")
    if person.language.lower() not in ("", *language_codes()):
        raise ValueError(f"{shown(person.language)} is not a language. Use {', '.join(language_codes())}.")
    if len(person.name) > LONGEST_NAME:
        raise ValueError(f"A name has at most {LONGEST_NAME} characters.")


def _differences(old: Site, new: Site) -> dict[str, tuple[str, str]]:
    before, after = settings_of(old), settings_of(new)
    differ = [name for name in after if getattr(old, name) != getattr(new, name)]
    if old.decimals != new.decimals:
        differ.append("digits")
    return {name: (before[name], after[name]) for name in differ}
