"""Building the Flask application."""

import logging
from collections.abc import Iterable
from typing import Any, Final

from flask import Blueprint, Flask, Request, Response, request
from flask.sessions import SecureCookieSession, SecureCookieSessionInterface

from jualog.console import shell
from jualog.installation import Installation
from jualog.services import Services
from jualog.web import health
from jualog.web.hooks import africastalking, kannel, twilio, ussd
from jualog.web.hooks.guards import check_hook_secret
from records.db.database import StorageError

log = logging.getLogger(__name__)

MOST_REQUEST_BYTES: Final = 64_000_000  # hooks have a far lower limit of their own

BLUEPRINTS: Final = (
    health.blueprint,
    africastalking.blueprint,
    kannel.blueprint,
    twilio.blueprint,
    ussd.blueprint,
)


class _Sessions(SecureCookieSessionInterface):
    def open_session(self, app: Flask, request: Request) -> SecureCookieSession | None:
        """Hooks use no cookie, so they get no session."""
        return None if request.path.startswith("/hooks/") else super().open_session(app, request)


class _App(Flask):
    session_interface = _Sessions()

    def log_exception(self, exc_info: Any) -> None:
        # Flask would log the path, and a hook's path holds its secret.
        log.error("Error in %s", request.endpoint, exc_info=exc_info)


def create_app(
    installation: Installation, *, services: Services | None = None, blueprints: Iterable[Blueprint] = ()
) -> Flask:
    """The caller starts and stops `services`; until then, texts and jobs only queue."""
    check_hook_secret(installation.settings)
    app = _App(__name__, static_folder=None)
    app.config["MAX_CONTENT_LENGTH"] = MOST_REQUEST_BYTES
    app.extensions["jualog"] = services or Services(installation)
    shell.install(app, installation)
    for blueprint in (*BLUEPRINTS, *blueprints):
        app.register_blueprint(blueprint)
    app.register_error_handler(StorageError, _not_saved)
    return app


def _not_saved(error: StorageError) -> Response:
    log.error("%s: %s", request.endpoint, error)
    text = "The database cannot be used just now. Nothing was saved; try again.\n"
    return Response(text, 503, {"Retry-After": "5"}, mimetype="text/plain")
