"""Signing in and out, the first start, and one's own password."""

import re

from flask import Blueprint, flash, redirect, render_template, request, session, url_for
from flask.typing import ResponseReturnValue
from flask_login import current_user, logout_user

from jualog import accounts
from jualog.console.access import audit, me, public, sign_in
from jualog.web.context import installation
from records.db import logins, users
from records.db.audit import add_change
from records.errors import JualogError

blueprint = Blueprint("login", __name__)

_WRONG_CODE = "That is not this server's code. Copy it from the lines that `jualog serve` printed."


@blueprint.route("/login", methods=["GET", "POST"])
@public
def form() -> ResponseReturnValue:
    if not _has_users():
        return redirect(url_for(".first_start"), 303)
    if request.method != "POST":
        return redirect(_next_page(), 303) if current_user.is_authenticated else render_template("login.html")
    try:
        user = _check(request.form.get("username", ""), request.form.get("password", ""))
    except accounts.TooManyAttempts as error:
        return render_template("login.html", error=error), 429, {"Retry-After": "900"}
    if user is None:
        return render_template("login.html", error="The username or the password is wrong."), 400
    sign_in(user)
    return redirect(_next_page(), 303)


@blueprint.post("/logout")
def logout() -> ResponseReturnValue:
    with installation().database.write() as connection:
        logins.end_login(connection, current_user.token)
    logout_user()
    session.clear()
    return redirect(url_for(".form"), 303)


@blueprint.route("/first-start", methods=["GET", "POST"])
@public
def first_start() -> ResponseReturnValue:
    if _has_users():
        return redirect(url_for(".form"), 303)
    if request.method != "POST":
        return render_template("first_start.html")
    try:
        sign_in(_create_administrator())
    except JualogError as error:
        return render_template("first_start.html", error=error), 400
    return redirect(url_for("fleet.index"), 303)


@blueprint.route("/account", methods=["GET", "POST"])
def account() -> ResponseReturnValue:
    if request.method != "POST":
        return render_template("account.html")
    try:
        if not _check(me().username, request.form.get("current", "")):
            raise JualogError("Your current password is wrong.")
        password_hash = _new_password_hash()
    except JualogError as error:
        return render_template("account.html", error=error), 400
    with installation().database.write() as connection:
        accounts.set_password(connection, me(), password_hash)
        audit(connection, "Changed their password")
    sign_in(me())
    flash("Your password is changed, and your other devices are signed out.")
    return redirect(url_for(".account"), 303)


def _has_users() -> bool:
    with installation().database.read() as connection:
        return users.has_users(connection)


def _check(username: str, password: str) -> users.User | None:
    address = request.remote_addr or ""
    return accounts.check_login(installation().database, username, password, address, installation().now())


def _new_password_hash() -> str:
    if request.form.get("password") != request.form.get("again"):
        raise JualogError("The two passwords differ. Type them again.")
    return accounts.hash_password(request.form.get("password", ""))


def _create_administrator() -> users.User:
    database, now = installation().database, installation().now()
    with database.read() as connection:
        if not accounts.is_first_start_code(connection, request.form.get("code", "")):
            raise JualogError(_WRONG_CODE)
    password_hash = _new_password_hash()
    with database.write() as connection:
        if not accounts.spend_first_start_code(connection):
            raise JualogError(_WRONG_CODE)
        user = users.add_user(connection, request.form.get("username", ""), password_hash, now, is_admin=True)
        add_change(connection, now, user.username, "Created the first administrator")
    return user


def _next_page() -> str:
    """Only a path on this server. Browsers read `//host` and `/\\host` as another one."""
    wanted = request.args.get("next", "")
    return wanted if re.fullmatch(r"/(?!/)[^\\\s\x00-\x1f]*", wanted) else url_for("fleet.index")
