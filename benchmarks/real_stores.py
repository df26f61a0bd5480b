"""A PostgreSQL and a Redis of our own, on free loopback ports."""

import os
import shutil
import socket
import subprocess
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from benchmarks.real_kannel import wait_until

# Debian keeps the server's programs off the PATH.
_PG_CTL = shutil.which("pg_ctl") or max(
    map(str, Path("/usr/lib/postgresql").glob("*/bin/pg_ctl")), default=""
)
NO_POSTGRES = None if _PG_CTL else "PostgreSQL is not installed (Debian: postgresql)."
NO_REDIS = None if shutil.which("redis-server") else "Redis is not installed (Debian: redis-server)."
POSTGRES_PASSWORD = "pg-password-5e1d"


def free_port() -> int:
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return int(probe.getsockname()[1])


class Postgres:
    """All its state is in `folder`, so one process can start it and another use or stop it."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self._data = folder / "data"
        self._pid_file = self._data / "postmaster.pid"

    @property
    def is_running(self) -> bool:
        return self._pid_file.exists()

    def url(self, database: str = "postgres") -> str:
        port = self._pid_file.read_text().splitlines()[3]
        return f"postgresql://jualog:{POSTGRES_PASSWORD}@127.0.0.1:{port}/{database}"

    def start(self, *, durable: bool = True) -> None:
        (self._folder / "password").write_text(POSTGRES_PASSWORD)
        if os.geteuid() == 0:
            shutil.chown(self._folder, "nobody")
            (self._folder / "password").chmod(0o644)
        self._control("initdb", "-o", "-U jualog -A md5 --pwfile password -E UTF8 --no-locale --no-sync")
        options = f"-h 127.0.0.1 -p {free_port()} -k '' -c max_connections=200 -c fsync={durable}"
        self._control("start", "-l", "log", "-o", options)

    def stop(self) -> None:
        if self.is_running:
            self._control("stop", "-m", "immediate")

    def _control(self, *arguments: str) -> None:
        # PostgreSQL refuses to run as root.
        user: dict[str, Any] = {"user": "nobody", "extra_groups": []} if os.geteuid() == 0 else {}
        command = [_PG_CTL, "-D", str(self._data), *arguments]
        done = subprocess.run(command, cwd=self._folder, capture_output=True, text=True, **user)
        if done.returncode:
            raise RuntimeError(f"pg_ctl {arguments[0]} failed:\n{done.stdout}{done.stderr}")


@contextmanager
def running_postgres() -> Iterator[Postgres]:
    with tempfile.TemporaryDirectory(prefix="jualog-postgres-") as folder:
        server = Postgres(Path(folder))
        try:
            server.start()
            yield server
        finally:
            server.stop()


class Redis:
    """It keeps nothing on disk, so `stop` loses all that it holds."""

    def __init__(self) -> None:
        self._port = free_port()
        self.url = f"redis://127.0.0.1:{self._port}/0"

    def start(self) -> None:
        command = ["redis-server", "--bind", "127.0.0.1", "--port", str(self._port), "--save", ""]
        self.process = subprocess.Popen(command, stdout=subprocess.DEVNULL, cwd=tempfile.gettempdir())
        wait_until(self._is_listening, "Redis")

    def stop(self) -> None:
        self.process.kill()
        self.process.wait()

    def _is_listening(self) -> bool:
        with socket.socket() as probe:
            return probe.connect_ex(("127.0.0.1", self._port)) == 0


@contextmanager
def running_redis() -> Iterator[Redis]:
    server = Redis()
    try:
        server.start()
        yield server
    finally:
        server.stop()
