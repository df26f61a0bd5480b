"""Starting and ending a child. It stops when its standard input closes, so it never outlives the server."""

import os
import pickle
import signal
import subprocess
import sys
from contextlib import suppress

from jualog.installation import Installation
from jualog.logs import log_to_standard_error
from jualog.settings import Settings
from records.errors import JualogError

Child = subprocess.Popen[bytes]


def start_child(module: str, settings: Settings) -> Child:
    command = [sys.executable, "-P", "-m", module]  # with our module path, not its working directory
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)}
    child = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, env=environment)
    with suppress(BrokenPipeError):  # the caller finds that it has ended
        tell(child, dict(settings.variables))
    return child


def tell(child: Child, news: object) -> None:
    assert child.stdin
    child.stdin.write(pickle.dumps(news))
    child.stdin.flush()


def end_child(child: Child, within_seconds: float) -> None:
    try:
        child.communicate(timeout=within_seconds)
    except (subprocess.TimeoutExpired, BrokenPipeError):
        child.kill()
        child.wait()


def open_as_child() -> Installation:
    # Ctrl-C and systemd signal every process. The server decides when this one stops.
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, lambda *_: None)
    try:
        settings = Settings(pickle.load(sys.stdin.buffer))
        log_to_standard_error(settings)
        return Installation.open(settings)
    except (JualogError, EOFError) as error:
        sys.exit(str(error))
