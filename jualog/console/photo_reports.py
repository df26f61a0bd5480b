"""Which photos a user may see, and what became of each."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import sqlalchemy as sa

from jualog.console.access import me, visible
from messaging.photo_replies import PhotoProblem
from records.db import entries, photo_orders, photos, sites
from records.entry import Status
from records.month import Month
from records.site import Site

_photos, _pages, _crops, _entries = photos.table.c, photos.pages.c, photos.crops.c, entries.table.c


class PageReport(NamedTuple):
    id: int
    number: int
    code: str
    month: Month
    held: int  # now
    counts: dict[str, Any]  # when it was read; empty for a photo that came with a message


@dataclass(frozen=True, slots=True)
class PhotoReport:
    photo: photos.Photo
    site: Site | None
    pages: list[PageReport]
    errors: list[str]
    is_long: bool  # it has several pages

    @property
    def name(self) -> str:
        return f"Photo {self.photo.id}" if self.photo.message_id else self.photo.name

    @property
    def origin(self) -> str:
        if self.photo.message_id:
            return f"Sent by phone from {self.site.code}" if self.site else "Sent by phone"
        return f"Uploaded by {self.photo.author}" if self.photo.author else "From the command line"


def is_visible() -> sa.ColumnElement[bool]:
    """Until a photo is known to be of a site, it is its uploader's."""
    return visible(_photos.site_id) | (_photos.site_id.is_(None) & (_photos.author == me().username))


def may_see_whole(connection: sa.Connection, photo: photos.Photo) -> bool:
    """Not if it also holds a sheet of someone else's site, unless the user brought it."""
    if me().is_admin or photo.author == me().username:
        return True
    foreign = sa.select(_pages.id).where(_pages.photo_id == photo.id, ~visible(_pages.site_id))
    return photo.problem != PhotoProblem.OTHER_SITE and connection.scalar(foreign.limit(1)) is None


def reports_of(connection: sa.Connection, found: Sequence[photos.Photo]) -> list[PhotoReport]:
    ids = [photo.id for photo in found]
    outcomes = {id: order.outcomes for id, order in photo_orders.orders_of(connection, ids).items()}
    held = sa.select(sa.func.count()).select_from(entries.table.join(photos.crops))
    held = held.where(
        _entries.site_id == _pages.site_id, _entries.status == Status.HELD.value, _crops.page_id == _pages.id
    )
    query = sa.select(
        _pages.photo_id, _pages.id, _pages.number, sites.table.c.code, _pages.month, held.scalar_subquery()
    )
    query = query.join_from(photos.pages, sites.table).where(
        _pages.photo_id.in_(ids), visible(_pages.site_id)
    )
    pages = defaultdict(list)
    for photo_id, page_id, number, code, month, waiting in connection.execute(query.order_by(_pages.number)):
        counts = dict(enumerate(outcomes.get(photo_id, []))).get(number, {})
        pages[photo_id].append(PageReport(page_id, number, code, Month.parse(month), waiting, counts))
    return [
        PhotoReport(
            photo,
            sites.site_by_id(connection, photo.site_id) if photo.site_id else None,
            pages[photo.id],
            _errors(photo, outcomes.get(photo.id, [])),
            max(len(pages[photo.id]), len(outcomes.get(photo.id, []))) > 1,
        )
        for photo in found
    ]


def _errors(photo: photos.Photo, outcomes: list[dict[str, Any]]) -> list[str]:
    if not photo.error:
        return []
    errors = {number: each["error"] for number, each in enumerate(outcomes, 1) if each.get("error")}
    if len(outcomes) < 2 or photo.error not in errors.values():
        return [photo.error]
    return [f"Page {number}: {error}" for number, error in errors.items()]
