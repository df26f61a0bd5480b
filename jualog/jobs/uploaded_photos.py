"""Reading the photos that a console user has uploaded, or has asked to be read again."""

import logging
from typing import TYPE_CHECKING, Any, Final

import sqlalchemy as sa

from jualog.installation import Installation
from jualog.jobs.photos import LEASE, MOST_TURNS
from jualog.jobs.queue import job
from records.db import photo_orders, photos, users
from records.db.database import StorageError
from records.db.leases import end_lease, renew_lease, take_lease
from records.db.sites import site_by_id
from records.entry import Source
from records.month import Month
from records.site import Site

if TYPE_CHECKING:
    from ingest.paper.pages import Hints
    from ingest.paper.photos import ScannedPage
    from jualog.services import Services

log = logging.getLogger(__name__)

BROKE_OFF: Final = "broke_off"


@job()
def read_uploaded_photo(services: "Services", photo_id: int) -> None:
    installation = services.installation
    with installation.database.write() as connection:
        if (turn := take_lease(connection, _lease(photo_id), installation.now(), LEASE)) is None:
            return
        photo = photos.get_photo(connection, photo_id)
        order = photo_orders.orders_of(connection, [photo_id]).get(photo_id)
        if photo is None or order is None or photo.state != "waiting":
            end_lease(connection, _lease(photo_id))
            return
        if turn > MOST_TURNS:
            _give_up(connection, photo_id, f"Reading it broke off {MOST_TURNS} times.")
            return
        if (user := users.user_by_id(connection, order.user_id)) is None:
            _give_up(connection, photo_id, "The user who uploaded it has been removed.")
            return
    try:
        _read(installation, photo, order, user, turn)
    except StorageError:
        raise
    except Exception:
        log.exception("Photo %d could not be read", photo_id)
        with installation.database.write() as connection:
            _give_up(connection, photo_id, "Reading it failed. The server's log has the details.")


@job(every_minutes=1)
def find_lost_uploads(services: "Services") -> None:
    with services.installation.database.read() as connection:
        waiting = photo_orders.waiting_photo_ids(connection)
    for photo_id in waiting:
        services.jobs.add(read_uploaded_photo, photo_id)


def _read(
    installation: Installation, photo: photos.Photo, order: photo_orders.Order, user: users.User, turn: int
) -> None:
    from ingest.paper import photos as paper  # brings OpenCV and the models with it
    from ingest.paper.pages import ReadPage, read_pages

    database, now = installation.database, installation.now
    with database.read() as connection:
        content = photos.photo_content(connection, photo.id)
        numbers = sa.select(photos.pages.c.number, photos.pages.c.site_id)
        kept = {
            n: site_by_id(connection, id)
            for n, id in connection.execute(numbers.filter_by(photo_id=photo.id))
        }
    closing = []
    for number, page in enumerate(read_pages(database, content, _hints(installation, order, user))):
        overlay = page.result.overlay() if page.site and page.result and number not in kept else None
        with database.write() as connection:
            if not renew_lease(connection, _lease(photo.id), turn, now() + LEASE):
                return
            if number not in kept:
                source = Source("photo", now(), author=user.username)
                scanned = paper.keep(connection, photo, page, number, overlay, source)
                photo_orders.note_outcome(connection, photo.id, number, _outcome(scanned))
        # Without the result, which holds the whole picture.
        closing.append(
            ReadPage(kept[number]) if number in kept else ReadPage(page.site, None, page.problem, page.error)
        )
    with database.write() as connection:
        paper.close(connection, photo, closing)
        end_lease(connection, _lease(photo.id))


def _hints(installation: Installation, order: photo_orders.Order, user: users.User) -> "Hints":
    from ingest.paper.pages import Hints

    def may_change(site: Site) -> bool:
        with installation.database.read() as connection:
            return users.may_see(connection, user, site.id)

    with installation.database.read() as connection:
        given = site_by_id(connection, order.site_id) if order.site_id else None
    month = Month.parse(order.month) if order.month else None
    return Hints(given if given and may_change(given) else None, month, may_change)


def _outcome(page: "ScannedPage") -> dict[str, Any]:
    if page.kept is None:
        return {"error": page.read.error}
    return {"values": len(page.values), "new": page.kept.new_count}


def _give_up(connection: sa.Connection, photo_id: int, error: str) -> None:
    photos.update_photo(connection, photo_id, state="unreadable", problem=BROKE_OFF, error=error)
    end_lease(connection, _lease(photo_id))


def _lease(photo_id: int) -> str:
    return f"uploaded photo {photo_id}"
