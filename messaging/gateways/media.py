"""Fetching an attached file: from allowed hosts only, and within limits of size and time."""

import time
from collections.abc import Collection, Iterable
from typing import Final, NamedTuple
from urllib.parse import urljoin

import requests
import urllib3

from records.errors import JualogError

MOST_BYTES: Final = 20_000_000  # WhatsApp carries 16 MB
MOST_SECONDS: Final = 60.0  # for one file, with all its redirects and retries
MOST_REDIRECTS: Final = 4
STALL_SECONDS: Final = 15.0
RETRY_WAITS: Final = (1.0, 2.0, 4.0, 8.0)  # a fresh address may answer 404 for a moment
_PORTS = {"https": 443, "http": 80}


class Origin(NamedTuple):
    scheme: str
    host: str
    port: int


class FetchError(JualogError):
    """Its text names no more of the address than the host: the rest may be a key to the file."""


class TooLarge(FetchError):
    pass


class _MayPass(FetchError):
    pass


class _Session(requests.Session):
    def get_redirect_target(self, resp: requests.Response) -> None:
        """We follow redirects ourselves; requests would read their bodies without a limit."""


def origin(url: str) -> Origin | None:
    """By the parser that will make the connection, so that the two cannot disagree."""
    try:
        parts = urllib3.util.parse_url(url)
    except ValueError:
        return None
    if parts.scheme not in _PORTS or not parts.host or parts.auth or "\\" in url:
        return None
    return Origin(parts.scheme, parts.host, parts.port or _PORTS[parts.scheme])


def allowed_origins(hosts: Iterable[str]) -> frozenset[Origin]:
    """A bare host name means HTTPS."""
    origins = set()
    for host in hosts:
        if (found := origin(host if "://" in host else f"https://{host}")) is None:
            raise JualogError("JUALOG_MEDIA_HOSTS must list host names, like mms.twiliocdn.com.")
        origins.add(found)
    return frozenset(origins)


def fetch(url: str, allowed: Collection[Origin], credentials: tuple[str, str] | None = None) -> bytes:
    """`credentials` go with the first request only, never after a redirect."""
    deadline = time.monotonic() + MOST_SECONDS
    waits = list(RETRY_WAITS)
    while True:
        try:
            return _follow(url, allowed, credentials, deadline)
        except _MayPass:
            if not waits or time.monotonic() + waits[0] >= deadline:
                raise
            time.sleep(waits.pop(0))


def _follow(
    url: str, allowed: Collection[Origin], credentials: tuple[str, str] | None, deadline: float
) -> bytes:
    for _hop in range(MOST_REDIRECTS + 1):
        if (place := origin(url)) is None:
            raise FetchError("The file's address is not a plain web address.")
        if place not in allowed:
            raise FetchError(f"{place.scheme}://{place.host}:{place.port} is not in JUALOG_MEDIA_HOSTS.")
        timeout = min(STALL_SECONDS, _time_left(deadline))
        try:
            with (
                _Session() as session,
                session.get(
                    url, auth=credentials, timeout=timeout, stream=True, allow_redirects=False
                ) as answer,
            ):
                if not answer.is_redirect:
                    return _content(answer, place.host, deadline)
                url, credentials = urljoin(url, answer.headers["Location"]), None
        except (requests.RequestException, urllib3.exceptions.HTTPError, ValueError) as error:
            raise _MayPass(f"{place.host} did not give the file ({type(error).__name__}).") from None
    raise FetchError(f"The file lies behind more than {MOST_REDIRECTS} redirects.")


def _content(answer: requests.Response, host: str, deadline: float) -> bytes:
    if (status := answer.status_code) != 200:
        kind = _MayPass if status in (404, 408, 429) or status >= 500 else FetchError
        raise kind(f"{host} answered HTTP {status}.")
    too_large = TooLarge(f"The file is larger than {MOST_BYTES // 1_000_000} MB.")
    if (answer.raw.length_remaining or 0) > MOST_BYTES:
        raise too_large
    content = bytearray()
    # read1 returns what has come so far, so a trickle cannot outlast the deadline.
    while piece := answer.raw.read1(65_536, decode_content=True):
        content += piece
        if len(content) > MOST_BYTES:
            raise too_large
        _time_left(deadline)
    return bytes(content)


def _time_left(deadline: float) -> float:
    if (left := deadline - time.monotonic()) <= 0:
        raise FetchError(f"The file took longer than {MOST_SECONDS:g} seconds.")
    return left
