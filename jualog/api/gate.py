"""The API's blueprint: who gets in, and how it says no."""

import contextlib
import datetime as dt
import logging
from typing import Final

from flask import Blueprint, Response, abort, g, jsonify, request
from werkzeug.exceptions import HTTPException, MethodNotAllowed, NotFound

from jualog.console.access import self_guarded
from jualog.web.context import installation
from records.db import api_tokens, sites, users
from records.db.database import StorageError
from records.errors import JualogError
from records.site import Site

log = logging.getLogger(__name__)

PREFIX: Final = "/api/v1"
USE_NOTED_EVERY: Final = dt.timedelta(hours=1)  # so that reading seldom waits for a writer

blueprint = self_guarded(Blueprint("api", __name__, url_prefix=PREFIX))


def token() -> api_tokens.Token:
    found: api_tokens.Token = g.api_token
    return found


def site_or_404(code: str) -> Site:
    with installation().database.read() as connection:
        site = sites.find_site(connection, code)
        if site is None or not users.may_see(connection, token().user, site.id):
            abort(404, "There is no such site among this token's sites.")
    return site


def failure(status: int, message: str, **more: object) -> Response:
    response = jsonify(error={"status": status, "message": message}, **more)
    response.status_code = status
    return response


@blueprint.before_app_request
def admit() -> Response | None:
    """For the whole prefix, since an address that has no route belongs to no blueprint."""
    if not _is_ours() or request.endpoint == "api.description":
        return None
    scheme, _, secret = request.headers.get("Authorization", "").partition(" ")
    try:
        found = _look_up(secret.strip()) if scheme.lower() == "bearer" else None
    except StorageError as error:
        return _unavailable(error)
    if found is None:
        response = failure(401, "Send a valid token in the header `Authorization: Bearer TOKEN`.")
        response.headers["WWW-Authenticate"] = 'Bearer realm="Jualog"'
        return response
    g.api_token = found
    if isinstance(request.routing_exception, MethodNotAllowed):
        return _http_error(request.routing_exception)
    if request.routing_exception:
        return _http_error(NotFound(f"There is no such address. {PREFIX}/openapi.json lists them."))
    return None


@blueprint.after_app_request
def _never_cached(response: Response) -> Response:
    if _is_ours():
        response.headers["Cache-Control"] = "no-store"
    return response


@blueprint.errorhandler(HTTPException)
def _http_error(error: HTTPException) -> Response:
    response = failure(error.code or 500, error.description or error.name)
    if isinstance(error, MethodNotAllowed):
        response.allow.update(error.valid_methods or ())
    return response


@blueprint.errorhandler(JualogError)
def _bad_request(error: JualogError) -> Response:
    return failure(400, str(error))


@blueprint.errorhandler(StorageError)
def _unavailable(error: StorageError) -> Response:
    log.error("%s: %s", request.endpoint, error)
    response = failure(503, "The database cannot be used just now. Nothing was saved; try again.")
    response.headers["Retry-After"] = "5"
    return response


def _is_ours() -> bool:
    return f"{request.path}/".startswith(f"{PREFIX}/")


def _look_up(secret: str) -> api_tokens.Token | None:
    database, now = installation().database, installation().now()
    with database.read() as connection:
        found = api_tokens.find_token(connection, secret)
    if found and (found.used_at is None or now - found.used_at >= USE_NOTED_EVERY):
        with contextlib.suppress(StorageError), database.write() as connection:
            api_tokens.note_use(connection, found.id, now)
    return found
