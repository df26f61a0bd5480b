"""`jualog serve` in a process of its own."""

import os
import re
import subprocess
import sys
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import IO, NamedTuple


class Server(NamedTuple):
    url: str
    process: "subprocess.Popen[str]"


@contextmanager
def serving(variables: Mapping[str, str], port: int = 0, log: IO[str] | None = None) -> Iterator[Server]:
    """With these settings and no others, so that a real account in the caller's environment is never used."""
    environment = {name: value for name, value in os.environ.items() if not name.startswith("JUALOG_")}
    environment |= {f"JUALOG_{name}": value for name, value in variables.items()}
    command = [sys.executable, "-m", "jualog", "serve", "--port", str(port)]
    with subprocess.Popen(command, env=environment, stdout=subprocess.PIPE, stderr=log, text=True) as process:
        try:
            assert process.stdout
            if not (address := re.search(r"http://[\d.:]+", process.stdout.readline())):
                raise RuntimeError("The server did not start.")
            yield Server(address[0], process)
        finally:
            process.terminate()
