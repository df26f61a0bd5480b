"""People, and what they do at a site."""

from dataclasses import dataclass
from typing import Final

from records.site import Site

ROLES: Final = ("operator", "supervisor", "electrician")


@dataclass(frozen=True, slots=True)
class Person:
    id: int
    phone: str | None  # E.164, or a WhatsApp user id; None once the person's details are erased
    name: str = ""
    language: str | None = None  # None means the site's


@dataclass(frozen=True, slots=True)
class Contact:
    person: Person
    site: Site
    role: str

    @property
    def language(self) -> str:
        return self.person.language or self.site.language
