"""A real Kannel on loopback, set up as the manual says, with its fake SMS centre for a phone."""

import os
import queue
import re
import shutil
import socket
import subprocess
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import IO, Final
from urllib.parse import quote_from_bytes, unquote_to_bytes

MANUAL: Final = Path(__file__).parent.parent / "docs" / "gateways.md"
OUR_NUMBER: Final = "+254700000000"
SECRET: Final = "loopback-hook-secret"
PASSWORD: Final = "loopback-send-password"
WAIT_SECONDS: Final = 30

_SEARCHED = os.pathsep.join([os.environ.get("PATH", ""), "/usr/sbin", "/usr/lib/kannel/test"])
_PROGRAMS = {name: shutil.which(name, path=_SEARCHED) or "" for name in ("bearerbox", "smsbox", "fakesmsc")}
NOT_INSTALLED: Final = None if all(_PROGRAMS.values()) else "Install the packages kannel and kannel-extras."
_RECEIVED = re.compile(r"Got message \d+: <\S+ (?P<to>\S+) (?P<form>\S+) (?P<rest>.*)>$")


@dataclass(frozen=True)
class Sms:
    to: str
    text: str
    parts: int


class Phone:
    def __init__(self, process: "subprocess.Popen[str]") -> None:
        assert process.stdin and process.stdout
        self._keys = process.stdin
        self._inbox: queue.Queue[Sms] = queue.Queue()
        threading.Thread(target=self._listen, args=[process.stdout], daemon=True).start()

    def send(self, sender: str, text: str) -> None:
        body = f"text {text}" if text.isascii() else f"ucs2 {quote_from_bytes(text.encode('utf-16-be'))}"
        print(sender, OUR_NUMBER, body, file=self._keys, flush=True)

    def receive(self) -> Sms:
        try:
            return self._inbox.get(timeout=WAIT_SECONDS)
        except queue.Empty:
            raise TimeoutError(f"No SMS came within {WAIT_SECONDS} s.") from None

    def _listen(self, lines: IO[str]) -> None:
        pieces: dict[int, bytes] = {}
        for found in filter(None, map(_RECEIVED.search, lines)):
            if found["form"] == "text":
                self._inbox.put(Sms(found["to"], found["rest"], 1))
            elif found["form"] == "udh":  # a part of a long message, whose header ends in count and number
                header, _form, data = found["rest"].split(" ", 2)
                *_, count, number = _unescape(header)
                pieces[number] = _unescape(data)
                if len(pieces) == count:
                    whole = b"".join(pieces.pop(index) for index in sorted(pieces))
                    self._inbox.put(Sms(found["to"], whole.decode(errors="replace"), count))
            else:
                self._inbox.put(Sms(found["to"], _unescape(found["rest"]).decode("utf-16-be"), 1))


class Kannel:
    """The ports are chosen first, since Jualog and Kannel must each be told the other's."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder
        with ExitStack() as held:
            sockets = [held.enter_context(socket.create_server(("127.0.0.1", 0))) for _ in range(5)]
            self.jualog_port, self._admin, self._box, self._send, self._centre = (
                listener.getsockname()[1] for listener in sockets
            )
        self.variables = {
            "HOOK_SECRET": SECRET,
            "KANNEL_URL": f"http://127.0.0.1:{self._send}/cgi-bin/sendsms",
            "KANNEL_USERNAME": "jualog",
            "KANNEL_PASSWORD": PASSWORD,
            "KANNEL_REPORT_URL": f"http://127.0.0.1:{self.jualog_port}",
        }

    @contextmanager
    def running(self) -> Iterator[Phone]:
        for spool in ("store", "dlr"):
            (self._folder / spool).mkdir(parents=True)
        config = self._folder / "kannel.conf"
        config.write_text(self._config())
        with ExitStack() as started:
            for program, port in (("bearerbox", self._box), ("smsbox", self._send)):
                log = self._folder / f"{program}.log"
                output = started.enter_context(log.open("w"))
                process = subprocess.Popen([_PROGRAMS[program], str(config)], stdout=output, stderr=output)
                started.enter_context(process)
                started.callback(process.kill)
                _await_port(port, process, log)
            phone = subprocess.Popen(
                [_PROGRAMS["fakesmsc"], "-H", "127.0.0.1", "-r", str(self._centre)],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=subprocess.STDOUT,
                encoding="utf-8",
                errors="replace",
            )
            started.callback(phone.wait)
            started.callback(phone.kill)
            yield Phone(phone)

    def _config(self) -> str:
        config = MANUAL.read_text().split("```ini\n")[1].split("```")[0]
        fake = f"smsc = fake\nsmsc-id = sim\nport = {self._centre}\nour-host = 127.0.0.1\n"
        config = re.sub(r"smsc = at\n(.+\n)+", fake + "connect-allow-ip = 127.0.0.1\n", config)
        ours = {
            "13000": self._admin,
            "13001": self._box,
            "13013": self._send,
            ":8000": f":{self.jualog_port}",
            "/var/spool/kannel": self._folder,
            "SECRET": SECRET,
            "SEND_PASSWORD": PASSWORD,
            "http-queue-delay = 10": "http-queue-delay = 1",
        }
        return re.sub("|".join(ours), lambda found: str(ours[found[0]]), config)


def wait_until(condition: Callable[[], object], what: str) -> None:
    deadline = time.monotonic() + WAIT_SECONDS
    while not condition():
        if time.monotonic() > deadline:
            raise TimeoutError(f"Waited {WAIT_SECONDS} s for {what}.")
        time.sleep(0.05)


def _await_port(port: int, process: "subprocess.Popen[bytes]", log: Path) -> None:
    def listening() -> bool:
        if process.poll() is not None:
            raise RuntimeError(f"Kannel did not start:\n{log.read_text(errors='replace')[-2000:]}")
        with socket.socket() as probe:
            return probe.connect_ex(("127.0.0.1", port)) == 0

    wait_until(listening, f"port {port}")


def _unescape(data: str) -> bytes:
    return unquote_to_bytes(data.replace("+", " "))
