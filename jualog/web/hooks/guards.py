"""Who may call a hook, and with how much."""

import hmac
import logging
import re
from typing import Final

from flask import Blueprint, Response, abort, request

from jualog.settings import Settings
from jualog.web.context import installation
from messaging.gateways.web_api import BadWebhook
from records.errors import JualogError

log = logging.getLogger(__name__)

MOST_HOOK_BYTES: Final = 64_000  # Twilio's longest text, all in emoji, takes under 20 kB


def check_hook_secret(settings: Settings) -> None:
    if not re.fullmatch(r"[A-Za-z0-9._~+=!$*,;:@-]*", settings.get("HOOK_SECRET")):
        raise JualogError(
            "JUALOG_HOOK_SECRET is part of a web address, so it cannot hold a space or a sign like / ? # %. "
            "Make one with: openssl rand -hex 24"
        )


def hook_blueprint(name: str) -> Blueprint:
    blueprint = Blueprint(f"{name}_hook", __name__, url_prefix=f"/hooks/{name}")
    blueprint.before_request(_limit_size)
    blueprint.register_error_handler(BadWebhook, _bad_request)
    return blueprint


def secret_hook_blueprint(name: str) -> Blueprint:
    """For providers that sign nothing: each route starts with `/<secret>`, which its view never sees."""
    blueprint = hook_blueprint(name)
    blueprint.before_request(_require_secret)
    return blueprint


def plain(text: str = "", status: int = 200) -> Response:
    return Response(text, status, mimetype="text/plain")


def _limit_size() -> None:
    request.max_content_length = MOST_HOOK_BYTES
    if max(request.content_length or 0, len(request.query_string)) > MOST_HOOK_BYTES:
        abort(plain(f"A hook takes {MOST_HOOK_BYTES} bytes at most.\n", 413))


def _require_secret() -> None:
    given = (request.view_args or {}).pop("secret", "")
    secret = installation().settings.get("HOOK_SECRET")
    if not (secret and hmac.compare_digest(given.encode(errors="replace"), secret.encode(errors="replace"))):
        log.warning("%s refused: its address does not match JUALOG_HOOK_SECRET", request.endpoint)
        abort(plain("Forbidden.\n", 403))


def _bad_request(error: BadWebhook) -> Response:
    log.warning("%s refused: %s", request.endpoint, error)
    return plain(f"{error}\n", 400)
