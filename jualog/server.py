"""The web server, with the sender and the jobs beside it."""

import errno
import signal
import socket
import sys
import threading
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, contextmanager
from typing import Any, Final

import waitress
from flask import Blueprint
from waitress import wasyncore

from jualog.installation import Installation
from jualog.logs import log_to_standard_error
from jualog.processes.jobs import jobs_apart
from jualog.processes.writer import writer_apart
from jualog.services import Services, job_threads_of
from jualog.web.app import MOST_REQUEST_BYTES, create_app
from messaging.sending import Gateway
from records.errors import JualogError

WEB_THREADS: Final = 32  # so many messages can share a commit
MOST_CONNECTIONS: Final = 500
DRAIN_SECONDS: Final = 10
# A request gives up the interpreter often. Beside a page being printed it would wait 5 ms each time.
SWITCH_SECONDS: Final = 0.002
WAITRESS_OPTIONS: Final[dict[str, Any]] = {
    "threads": WEB_THREADS,
    "connection_limit": MOST_CONNECTIONS,
    "max_request_body_size": MOST_REQUEST_BYTES,
    "max_request_header_size": 65_536,
    "channel_request_lookahead": 1,  # notices a gateway that has hung up, whose reply is then still owed
    # Or else all users behind the proxy would share one allowance of wrong passwords.
    "trusted_proxy": "127.0.0.1",
    "trusted_proxy_headers": {"x-forwarded-for"},
}


def serve(
    installation: Installation,
    host: str,
    port: int,
    *,
    blueprints: Iterable[Blueprint] = (),
    extra_gateways: Iterable[Gateway] = (),
    on_ready: Callable[[str], None] | None = None,
    stop: threading.Event | None = None,
    with_children: bool = False,
) -> None:
    """Run until SIGINT, SIGTERM or `stop`, then finish what is under way.

    `on_ready` gets our address once connections are accepted; it must not wait for an answer from us.
    Port 0 means any free one. `with_children` gives the writer and the jobs processes of their own;
    those jobs go by the real clock.
    """
    stop = stop or threading.Event()
    log_to_standard_error(installation.settings)
    sys.setswitchinterval(SWITCH_SECONDS)
    with ExitStack() as on_exit:
        listener = on_exit.enter_context(_listen(host, port))
        services = Services(installation, extra_gateways, job_threads=0 if with_children else None)
        on_exit.callback(services.stop)
        channels: dict[int, Any] = {}
        server = waitress.create_server(
            create_app(installation, services=services, blueprints=blueprints),
            map=channels,
            sockets=[listener],
            ident="jualog",
            **WAITRESS_OPTIONS,
        )
        if with_children and installation.database.is_sqlite:
            on_exit.enter_context(writer_apart(installation))
        if with_children and job_threads_of(installation.settings):
            on_exit.enter_context(jobs_apart(installation.settings))
        on_exit.callback(_drain, server, channels)
        on_exit.enter_context(_stopped_by_signals(stop))
        services.start()
        if on_ready:
            on_ready(_address(host, listener))
        while not stop.is_set():
            wasyncore.loop(timeout=0.2, use_poll=True, map=channels, count=1)


def _listen(host: str, port: int) -> socket.socket:
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    try:
        return socket.create_server((host, port), family=family)
    except (OSError, TypeError) as error:
        reasons = {
            errno.EADDRINUSE: f"Port {port} is already in use. Choose another with --port.",
            errno.EACCES: f"Port {port} needs privileges. Choose one above 1023 with --port.",
        }
        other = f"Cannot listen on {host!r}. Give --host an address of this machine, like 127.0.0.1."
        raise JualogError(reasons.get(getattr(error, "errno", 0), other)) from error


def _address(host: str, listener: socket.socket) -> str:
    host = {"": "127.0.0.1", "0.0.0.0": "127.0.0.1", "::": "::1"}.get(host, host)
    return f"http://{f'[{host}]' if ':' in host else host}:{listener.getsockname()[1]}"


def _drain(server: Any, channels: dict[int, Any]) -> None:
    """Take no new connection, and answer the requests that have arrived."""
    server.accepting = False
    deadline = time.monotonic() + DRAIN_SECONDS
    while time.monotonic() < deadline and any(
        channel.requests or channel.total_outbufs_len for channel in server.active_channels.values()
    ):
        wasyncore.loop(timeout=0.05, use_poll=True, map=channels, count=1)
    server.task_dispatcher.shutdown()
    wasyncore.close_all(channels)


@contextmanager
def _stopped_by_signals(stop: threading.Event) -> Iterator[None]:
    """The old handlers are back during the shutdown, so a second Ctrl-C ends it at once."""
    numbers = (signal.SIGINT, signal.SIGTERM) if threading.current_thread() is threading.main_thread() else ()
    before = {number: signal.signal(number, lambda *_: stop.set()) for number in numbers}
    try:
        yield
    finally:
        for number, handler in before.items():
            signal.signal(number, handler)
