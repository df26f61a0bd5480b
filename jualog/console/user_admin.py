"""The console's users, and which sites each supervisor sees."""

import re

import sqlalchemy as sa
from flask import Blueprint, abort, flash, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from jualog import accounts
from jualog.console.access import admin_only, audit, me
from jualog.console.navigation import add_setup_tab
from jualog.console.paging import page_of, search_words
from jualog.console.wording import counted
from jualog.web.context import installation
from records.db import logins, sites, users
from records.errors import JualogError

blueprint = Blueprint("user_admin", __name__, url_prefix="/setup/users")
add_setup_tab("Users", "user_admin.index", 50, admin_only=True)

MOST_CODES = 10_000
_sites, _assigned = sites.table.c, users.assignments.c


@blueprint.route("", methods=["GET", "POST"])
@admin_only
def index() -> ResponseReturnValue:
    error = None
    if request.method == "POST":
        try:
            user = _add()
        except JualogError as refusal:
            error = refusal
        else:
            flash(
                f"{user.username} can now sign in.{'' if user.is_admin else ' Give them their sites below.'}"
            )
            return redirect(url_for(".edit", user_id=user.id), 303)
    count = sa.select(sa.func.count()).where(_assigned.user_id == users.table.c.id).scalar_subquery()
    with installation().database.read() as connection:
        page = page_of(
            connection, users.USERS.add_columns(count.label("sites")).order_by(users.table.c.username)
        )
    return render_template("setup_users.html", page=page, error=error), 400 if error else 200


@blueprint.get("/<int:user_id>")
@admin_only
def edit(user_id: int) -> str:
    user = _user_or_404(user_id)
    query = sa.select(_sites.code, _sites.name, _is_theirs(user).label("is_theirs")).where(_found(user))
    with installation().database.read() as connection:
        page = page_of(connection, query.order_by(_sites.code))
        count = connection.scalar(sa.select(sa.func.count()).where(_assigned.user_id == user.id))
    return render_template("setup_user.html", user=user, page=page, count=count)


@blueprint.post("/<int:user_id>/<any(sites, role, password, remove):what>")
@admin_only
def change(user_id: int, what: str) -> ResponseReturnValue:
    user = _user_or_404(user_id)
    back = url_for(".edit", user_id=user_id, q=request.args.get("q"), show=request.args.get("show"))
    try:
        # So there is always an administrator, and nobody locks themselves out.
        if user.id == me().id:
            raise JualogError("Another administrator must do this for you.")
        flash({"sites": _assign, "role": _set_role, "password": _set_password, "remove": _remove}[what](user))
    except JualogError as error:
        flash(str(error), "danger")
        return redirect(back, 303)
    return redirect(url_for(".index") if what == "remove" else back, 303)


def _add() -> users.User:
    form, now = request.form, installation().now()
    password_hash, is_admin = accounts.hash_password(form.get("password", "")), form.get("role") == "admin"
    name = " ".join(form.get("name", "").split())[:120]
    with installation().database.write() as connection:
        user = users.add_user(
            connection, form.get("username", ""), password_hash, now, name=name, is_admin=is_admin
        )
        audit(connection, f"Added {_role(is_admin)}", user.username)
    return user


def _assign(user: users.User) -> str:
    verb, _, which = request.form.get("action", "").partition(" ")
    if verb not in ("give", "take"):
        raise JualogError("Choose whether to give or take the sites.")
    codes = set(re.findall(r"[^\s,;\x00]+", " ".join(request.form.getlist("code")).upper()))
    if len(codes) > MOST_CODES:
        raise JualogError(f"That is more than {MOST_CODES:,} codes.")
    chosen = _found(user) if which == "found" else _sites.code.in_(codes)
    with installation().database.write() as connection:
        found = {
            row.code: row.id for row in connection.execute(sa.select(_sites.code, _sites.id).where(chosen))
        }
        if which != "found" and (unknown := sorted(codes - found.keys())):
            raise JualogError(f"Nothing was changed. There is no site {', '.join(unknown[:10])[:200]}.")
        if not found:
            raise JualogError("Choose at least one site.")
        (users.assign_sites if verb == "give" else users.unassign_sites)(connection, user.id, found.values())
        done = (
            f"Gave {counted(len(found), 'site')} to"
            if verb == "give"
            else f"Took {counted(len(found), 'site')} from"
        )
        audit(connection, f"{done} {user.username}", " ".join(sorted(found)))
    return f"{done} {user.username}."


def _set_role(user: users.User) -> str:
    is_admin = request.form.get("role") == "admin"
    with installation().database.write() as connection:
        users.update_user(connection, user.id, is_admin=is_admin)
        audit(connection, f"Made a user {_role(is_admin)}", user.username)
    return f"{user.username} is now {_role(is_admin)}."


def _set_password(user: users.User) -> str:
    password_hash = accounts.hash_password(request.form.get("password", ""))
    with installation().database.write() as connection:
        accounts.set_password(connection, user, password_hash)
        audit(connection, "Set a user's password", user.username)
    return f"{user.username} has a new password, and is signed out everywhere."


def _remove(user: users.User) -> str:
    if "sure" not in request.form:
        raise JualogError("Tick the box to confirm.")
    with installation().database.write() as connection:
        users.remove_user(connection, user.id, installation().now())
        logins.end_logins(connection, user.id)
        audit(connection, "Removed a user", user.username)
    return f"{user.username} is removed."


def _role(is_admin: bool) -> str:
    return "an administrator" if is_admin else "a supervisor"


def _user_or_404(user_id: int) -> users.User:
    with installation().database.read() as connection:
        return users.user_by_id(connection, user_id) or abort(404)


def _is_theirs(user: users.User) -> sa.ColumnElement[bool]:
    return _sites.id.in_(sa.select(_assigned.site_id).where(_assigned.user_id == user.id))


def _found(user: users.User) -> sa.ColumnElement[bool]:
    shown = {"theirs": _is_theirs(user), "nobodys": _sites.id.not_in(sa.select(_assigned.site_id))}
    return search_words(_sites.code, _sites.name) & shown.get(request.args.get("show", ""), sa.true())
