"""Stored people and the sites that they belong to."""

from typing import Any

import sqlalchemy as sa

from records.db import sites
from records.db.prepared import Prepared
from records.db.schema import FreeText, id_column, metadata, reference
from records.errors import JualogError
from records.person import ROLES, Contact, Person
from records.site import Site

table = sa.Table(
    "people",
    metadata,
    id_column(),
    sa.Column("phone", FreeText, unique=True),
    sa.Column("name", FreeText, nullable=False, default=""),
    sa.Column("language", sa.Text),
)

contacts = sa.Table(
    "contacts",
    metadata,
    reference("person_id", "people", primary_key=True),
    reference("site_id", "sites", primary_key=True, index=True),
    sa.Column("role", sa.Text, nullable=False),
)

_CONTACTS = (
    sa.select(table, contacts.c.role, *sites.SITE_COLUMNS)
    .select_from(table.join(contacts).join(sites.table))
    .order_by(sites.table.c.code, table.c.id)
)
_BY_PHONE = Prepared(_CONTACTS.where(table.c.phone == sa.bindparam("phone")))
_PERSON = Prepared(table.select().where(table.c.phone == sa.bindparam("phone")))
_BY_SITE = Prepared(_CONTACTS.where(contacts.c.site_id == sa.bindparam("site")))


def add_contact(
    connection: sa.Connection, phone: str, site: Site, role: str = "operator", name: str = ""
) -> Contact:
    """Join a person, new or known, to a site. Doing it again changes the role."""
    if role not in ROLES:
        raise JualogError(f"{role!r} is not a role. Use {', '.join(ROLES)}.")
    if (person := find_person(connection, phone)) is None:
        person = Person(*connection.execute(table.insert().returning(*table.c), {"phone": phone}).one())
    if name:
        update_person(connection, person.id, name=name)
        person = Person(person.id, phone, name, person.language)
    remove_contact(connection, person.id, site.id)
    connection.execute(contacts.insert(), {"person_id": person.id, "site_id": site.id, "role": role})
    return Contact(person, site, role)


def remove_contact(connection: sa.Connection, person_id: int, site_id: int) -> bool:
    link = (contacts.c.person_id == person_id) & (contacts.c.site_id == site_id)
    return connection.execute(contacts.delete().where(link)).rowcount > 0


def update_person(connection: sa.Connection, person_id: int, **changes: str | None) -> None:
    connection.execute(table.update().where(table.c.id == person_id), changes)


def find_person(connection: sa.Connection, phone: str) -> Person | None:
    row = _PERSON.first(connection, {"phone": phone})
    return Person(*row) if row else None


def contacts_of_phone(connection: sa.Connection, phone: str) -> list[Contact]:
    return [_contact(row) for row in _BY_PHONE.rows(connection, {"phone": phone})]


def contacts_of_site(connection: sa.Connection, site_id: int) -> list[Contact]:
    return [_contact(row) for row in _BY_SITE.rows(connection, {"site": site_id})]


def all_contacts(connection: sa.Connection) -> list[Contact]:
    return [_contact(row) for row in connection.execute(_CONTACTS)]


def _contact(row: sa.Row[*tuple[Any, ...]]) -> Contact:
    person_id, phone, name, language, role, site_id, settings = row
    return Contact(Person(person_id, phone, name, language), sites.site_from_row(site_id, settings), role)


def phone_of(connection: sa.Connection, person_id: int | None) -> str:
    """A number that can be called; empty if there is none."""
    phone: str = connection.scalar(sa.select(table.c.phone).where(table.c.id == person_id)) or ""
    return phone if phone.startswith("+") else ""
