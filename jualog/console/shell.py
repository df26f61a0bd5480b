"""Fitting the console into the application: its pages, cookies, headers and error pages."""

import datetime as dt
import gzip
import hashlib
import importlib
import pkgutil
from functools import cache
from pathlib import Path
from typing import Final

from flask import Blueprint, Flask, Response, render_template, request, url_for
from flask.typing import ResponseReturnValue
from flask_login import LoginManager
from flask_wtf.csrf import CSRFError, CSRFProtect
from werkzeug.exceptions import HTTPException
from werkzeug.routing import IntegerConverter, Map

from jualog.console import access, navigation, wording
from jualog.console.paging import url_with
from jualog.installation import Installation
from records.db import logins
from records.db.database import StorageError
from records.db.installation_secrets import ensure_secret
from records.entry import value_text
from records.errors import JualogError
from records.site import Site

FOLDER: Final = Path(__file__).parent
_POLICY: Final = (
    "default-src 'none'; style-src 'self'; script-src 'self'; img-src 'self' data: blob:; "
    "connect-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'"
)
_PDF_POLICY: Final = "frame-ancestors 'none'"  # a stricter one can blank the browser's viewer
_COMPRESSED: Final = ("text/html",)
_ERRORS: Final = {
    404: ("Nothing here", "This page does not exist, or it belongs to a site that is not yours."),
    405: ("Nothing here", "This address only takes a form. Go back to the page that has it."),
    413: ("Too large", "That is more than can be sent at once. Send it in smaller parts."),
    500: ("Something went wrong", "The fault is ours, and the server's log has the details."),
}


class _RowId(IntegerConverter):
    """`<int:id>`, no larger than a database can look up."""

    def __init__(self, url_map: Map, **limits: int) -> None:
        super().__init__(url_map, **({"max": 2**62} | limits))  # type: ignore[arg-type]


def install(app: Flask, installation: Installation) -> None:
    with installation.database.write() as connection:
        app.secret_key = ensure_secret(connection, "cookies")
    app.config.update(
        SESSION_COOKIE_NAME="jualog",
        SESSION_COOKIE_SAMESITE="Lax",
        SESSION_COOKIE_SECURE=installation.settings.get("PUBLIC_URL").lower().startswith("https:"),
        SESSION_REFRESH_EACH_REQUEST=False,
        PERMANENT_SESSION_LIFETIME=logins.LIFETIME,
        WTF_CSRF_CHECK_DEFAULT=False,  # `access.guard` asks for it
        WTF_CSRF_TIME_LIMIT=None,
    )
    app.url_map.converters["int"] = _RowId
    CSRFProtect(app)
    manager = LoginManager(app)
    manager.session_protection = None  # a phone's address changes all day
    manager.user_loader(access.load_login)
    app.before_request(access.guard)
    app.after_request(lambda response: _finish(response, app.config["SESSION_COOKIE_SECURE"]))
    app.register_error_handler(HTTPException, _error_page)
    app.register_error_handler(JualogError, _refusal_page)
    app.jinja_env.trim_blocks = app.jinja_env.lstrip_blocks = True
    app.jinja_env.globals.update(asset=asset, url_with=url_with, navigation=navigation, wording=wording)
    app.jinja_env.filters.update(
        day=wording.day_text, moment=moment_text, counted=wording.counted, value=value_text
    )

    files = Blueprint("console", __name__, "static", "/static", template_folder="pages")
    app.register_blueprint(files)
    for found in pkgutil.iter_modules([str(FOLDER)]):
        if blueprint := getattr(importlib.import_module(f"{__package__}.{found.name}"), "blueprint", None):
            app.register_blueprint(blueprint)


def asset(name: str) -> str:
    """A static file's address. It changes with the file, so a browser can keep it for good."""
    return url_for("console.static", filename=name, v=_fingerprint(name))


def moment_text(moment: dt.datetime, site: Site | None = None) -> str:
    """In the site's own time, or else in UTC."""
    shown = site.local(moment) if site else moment.astimezone(dt.UTC)
    return f"{wording.day_text(shown)}, {shown:%H:%M}{'' if site else ' UTC'}"


@cache
def _fingerprint(name: str) -> str:
    return hashlib.sha256((FOLDER / "static" / name).read_bytes()).hexdigest()[:10]


def _finish(response: Response, is_https: bool) -> Response:
    headers = response.headers
    headers["X-Content-Type-Options"] = "nosniff"
    if access.is_self_guarded(request.blueprint):
        return response
    headers.setdefault(
        "Content-Security-Policy", _PDF_POLICY if response.mimetype == "application/pdf" else _POLICY
    )
    headers["Referrer-Policy"] = "same-origin"
    headers.setdefault("Cache-Control", "no-store")
    if request.endpoint == "console.static" and "v" in request.args and response.status_code == 200:
        headers["Cache-Control"] = "public, max-age=31536000, immutable"
    if is_https:
        headers["Strict-Transport-Security"] = "max-age=15552000"
    if response.mimetype in _COMPRESSED and response.is_sequence and request.accept_encodings["gzip"]:
        response.set_data(gzip.compress(response.get_data(), 5))
        headers["Content-Encoding"] = "gzip"
        response.vary.add("Accept-Encoding")
    return response


def _error_page(error: HTTPException) -> ResponseReturnValue:
    if access.is_self_guarded(request.blueprint) or request.path.startswith(("/hooks/", "/api/")):
        return error
    title, text = _ERRORS.get(error.code or 500, (error.name, error.description or ""))
    if isinstance(error, CSRFError):
        title, text = "This form has expired", "Nothing was saved. Go back, reload the page and try again."
    return render_template("error.html", title=title, text=text), error.code or 500


def _refusal_page(error: JualogError) -> ResponseReturnValue:
    if isinstance(error, StorageError) or access.is_self_guarded(request.blueprint):
        raise error
    return render_template("error.html", title="That cannot be done", text=str(error)), 400
