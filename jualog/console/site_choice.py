"""A site that the user names in a form."""

from typing import Final

import sqlalchemy as sa

from jualog.console.access import me, visible
from jualog.web.context import installation
from records.db import sites, users
from records.errors import JualogError
from records.site import Site

MOST_SUGGESTED: Final = 600


def suggestions() -> list[tuple[str, str]]:
    query = sa.select(sites.table.c.code, sites.table.c.name).where(visible()).order_by(sites.table.c.code)
    with installation().database.read() as connection:
        return [(code, name) for code, name in connection.execute(query.limit(MOST_SUGGESTED))]


def chosen_site(code: str) -> Site:
    with installation().database.read() as connection:
        site = sites.find_site(connection, code)
        if site is None or not users.may_see(connection, me(), site.id):
            raise JualogError(f"None of your sites has the code {code.strip()[:40]!r}.")
    return site
