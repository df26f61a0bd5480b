"""Long lists, a page at a time."""

import math
from dataclasses import dataclass
from typing import Any, Final
from urllib.parse import urlencode

import sqlalchemy as sa
from flask import request

PAGE_SIZE: Final = 50


@dataclass(frozen=True, slots=True)
class Page:
    rows: list[Any]
    number: int
    total: int  # rows on all pages
    size: int = PAGE_SIZE

    @property
    def last(self) -> int:
        return max(1, math.ceil(self.total / self.size))


def page_of(connection: sa.Connection, query: sa.Select[*tuple[Any, ...]], size: int = PAGE_SIZE) -> Page:
    """The page that `?page=` asks for, or the nearest one that exists."""
    counted = sa.select(sa.func.count()).select_from(query.order_by(None).subquery())
    total = connection.execute(counted).scalar_one()
    number = max(1, min(request.args.get("page", 1, type=int), math.ceil(total / size)))
    rows = connection.execute(query.limit(size).offset((number - 1) * size))
    return Page(list(rows), number, total, size)


def url_with(**changes: object) -> str:
    """This page's address with other query arguments; None drops one. Any change returns to page 1."""
    arguments = {**request.args.to_dict(), "page": None, **changes}
    return "?" + urlencode({name: value for name, value in arguments.items() if value not in (None, "")})


def search_words(*columns: sa.ColumnElement[Any]) -> sa.ColumnElement[bool]:
    """Every word of `?q=` is somewhere in these columns."""
    words = request.args.get("q", "").replace("\0", " ")[:200].split()[:8]
    found = [
        # SQLite ignores the case of ASCII letters only, so École is also tried with a capital.
        sa.or_(*(c.icontains(form, autoescape=True) for c in columns for form in {word, word.capitalize()}))
        for word in words
    ]
    return sa.and_(sa.true(), *found)
