"""What the adapters share: their settings, and what a failed HTTP request means for a text."""

from collections.abc import Mapping
from urllib.parse import urlsplit

import requests

from messaging.sending import Result, Verdict
from records.errors import JualogError


class BadWebhook(JualogError):
    """The request is not what this provider sends."""


def required(fields: Mapping[str, str], name: str) -> str:
    if not fields.get(name, "").strip():
        raise BadWebhook(f"The field {name!r} is missing.")
    return fields[name]


def url_setting(variables: Mapping[str, str], name: str, default: str = "") -> str:
    url = variables.get(name, default).rstrip("/")
    try:
        parts = urlsplit(url)
        sound = parts.scheme in ("http", "https") and parts.hostname and parts.port != 0
    except ValueError:
        sound = False
    if url and not sound:
        raise JualogError(f"JUALOG_{name} is not a web address. It must start with https:// or http://.")
    return url


def unset(variables: Mapping[str, str], provider: str, *names: str) -> str | None:
    missing = [f"JUALOG_{name}" for name in names if not variables.get(name)]
    return f"To send by {provider}, set {' and '.join(missing)}." if missing else None


def no_answer(provider: str, error: requests.RequestException) -> Result:
    # The error's own text quotes the URL, which may hold a password.
    if isinstance(error, requests.exceptions.SSLError):
        return Result(Verdict.TRY_LATER, f"The secure connection to {provider} failed.")
    never_connected = error.args and hasattr(error.args[0], "reason")  # urllib3's MaxRetryError
    if never_connected:
        return Result(Verdict.TRY_LATER, f"{provider} cannot be reached.")
    return Result(Verdict.UNKNOWN, f"{provider} did not answer.")


def refusal(provider: str, status: int, headers: Mapping[str, str]) -> Result:
    """An HTTP error about which the provider says nothing more exact."""
    if status == 429:
        seconds = headers.get("Retry-After", "")
        pause = float(seconds) if seconds.isdecimal() else None
        return Result(Verdict.SLOW_DOWN, f"{provider} asks us to send more slowly.", pause_seconds=pause)
    if status in (401, 403):  # kept, so that it leaves once the setting is mended
        return Result(Verdict.TRY_LATER, f"{provider} refuses our credentials (HTTP {status}).")
    if status in (400, 413, 414, 422):
        return Result(Verdict.FAILED, f"{provider} refuses this text (HTTP {status}).")
    return Result(Verdict.TRY_LATER, f"{provider} answered HTTP {status}.")
