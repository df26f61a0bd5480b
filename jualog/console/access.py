"""Who is asking, and what they may see. Every route needs a login unless it is marked here."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Final, TypeVar

import sqlalchemy as sa
from flask import Blueprint, abort, current_app, redirect, request, session, url_for
from flask.typing import ResponseReturnValue
from flask_login import UserMixin, current_user, login_user

from jualog.web.context import installation
from records.db import logins, sites, users
from records.db.audit import add_change
from records.entry import Source
from records.site import Site

View = TypeVar("View", bound=Callable[..., Any])
DEMO_USER: Final = "JUALOG_DEMO_USER"  # a key of the app's config, which only the demo sets

_PUBLIC: Final[set[Callable[..., Any]]] = set()
_ADMIN_ONLY: Final[set[Callable[..., Any]]] = set()
_SELF_GUARDED: Final = {"health", "demo"}


@dataclass(frozen=True)
class Login(UserMixin):
    user: users.User
    token: str

    def get_id(self) -> str:
        return self.token


def public(view: View) -> View:
    """No login is needed. Put it under the route's decorator."""
    _PUBLIC.add(view)
    return view


def admin_only(view: View) -> View:
    """404 for a supervisor. Put it under the route's decorator."""
    _ADMIN_ONLY.add(view)
    return view


def self_guarded(blueprint: Blueprint) -> Blueprint:
    """For routes that use no cookie and check their callers themselves: no login and no CSRF token."""
    _SELF_GUARDED.add(blueprint.name)
    return blueprint


def is_self_guarded(blueprint_name: str | None) -> bool:
    outermost = (blueprint_name or "").partition(".")[0]
    return outermost in _SELF_GUARDED or outermost.endswith("_hook")


def me() -> users.User:
    user: users.User = current_user.user
    return user


def visible(site_id: sa.ColumnElement[Any] = sites.table.c.id) -> sa.ColumnElement[bool]:
    """A SQL condition: this column holds the id of a site that the user may see."""
    return users.seen_by(me(), site_id)


def site_or_404(code: str) -> Site:
    """Someone else's site looks just like one that does not exist."""
    with installation().database.read() as connection:
        site = sites.find_site(connection, code)
        if site is None or not users.may_see(connection, me(), site.id):
            abort(404)
    return site


def require_site(connection: sa.Connection, site_id: int | None) -> None:
    """For a thing found by its own id: 404 unless the user may see the site that it belongs to."""
    if not users.may_see(connection, me(), site_id):
        abort(404)


def claim_site(connection: sa.Connection, site: Site) -> None:
    """What a supervisor creates becomes theirs."""
    if not me().is_admin:
        users.assign_sites(connection, me().id, [site.id])


def source(channel: str = "console") -> Source:
    return Source(channel, installation().now(), author=me().username)


def audit(
    connection: sa.Connection,
    action: str,
    detail: str = "",
    *,
    site: Site | None = None,
    person_id: int | None = None,
) -> None:
    """Call in the transaction that makes the change. Name a person by `person_id`, never in `detail`."""
    now, site_id = installation().now(), site.id if site else None
    add_change(connection, now, me().username, action, detail, site_id=site_id, person_id=person_id)


def sign_in(user: users.User) -> None:
    with installation().database.write() as connection:
        token = logins.open_login(connection, user.id, installation().now())
    session.clear()
    session.permanent = True
    login_user(Login(user, token))


def load_login(token: str) -> Login | None:
    with installation().database.read() as connection:
        user = logins.user_of_login(connection, token, installation().now())
    return Login(user, token) if user else None


def guard() -> ResponseReturnValue | None:
    """Runs before every request."""
    if request.endpoint in (None, "console.static") or is_self_guarded(request.blueprint):
        return None
    if demo_user := current_app.config.get(DEMO_USER):
        _admit_to_demo(demo_user)
    view = current_app.view_functions[str(request.endpoint)]
    if view not in _PUBLIC and not current_user.is_authenticated:
        wanted = request.full_path.rstrip("?") if request.method == "GET" and request.path != "/" else None
        return redirect(url_for("login.form", next=wanted), 303)
    if view in _ADMIN_ONLY and not me().is_admin:
        abort(404)
    if current_app.config["WTF_CSRF_ENABLED"]:
        current_app.extensions["csrf"].protect()
    return None


def _admit_to_demo(user: users.User) -> None:
    is_local = request.remote_addr == "127.0.0.1" and request.host.split(":")[0] in ("127.0.0.1", "localhost")
    if is_local and not current_user.is_authenticated:
        sign_in(user)
