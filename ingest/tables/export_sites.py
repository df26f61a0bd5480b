"""Sites with their people, in the shape that `import_sites` reads."""

from collections import defaultdict
from collections.abc import Sequence
from decimal import Decimal

import sqlalchemy as sa

from ingest.tables.site_columns import PERSON_COLUMNS, SETTINGS
from ingest.tables.writer import Written, write_table
from records.db.people import all_contacts
from records.site import Site
from records.site_settings import settings_of

_NUMBERS = ("volts", "kwp", "max_daily_kwh", "design_pv_share")


def export_sites(
    connection: sa.Connection, sites: Sequence[Site], file_format: str, *, bom: bool = False
) -> bytes:
    """A row for each person of these sites, and one for a site that has nobody."""
    people: dict[int, list[tuple[Written, ...]]] = defaultdict(list)
    for contact in all_contacts(connection):
        if (person := contact.person).phone:
            people[contact.site.id].append((person.phone, contact.role, person.name or None, person.language))
    rows = []
    for site in sites:
        settings: dict[str, Written] = {
            name: Decimal(text) if text and name in _NUMBERS else text or None
            for name, text in settings_of(site).items()
        }
        for cells in people[site.id] or [(None,) * len(PERSON_COLUMNS)]:
            rows.append(settings | dict(zip(PERSON_COLUMNS, cells, strict=True)))
    return write_table([*SETTINGS, *PERSON_COLUMNS], rows, file_format, sheet="Sites", bom=bom)
