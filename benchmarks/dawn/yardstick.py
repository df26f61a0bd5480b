"""The same texts, sent to RapidSMS."""

import json
import subprocess
import tempfile
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import sqlalchemy as sa

from benchmarks.dawn.fleet import Text
from benchmarks.dawn.load import Run, get, send_all
from benchmarks.dawn.rush import WARM_UP
from jualog.server import WAITRESS_OPTIONS
from records.db.database import LOCK_WAIT_SECONDS

_PRAGMAS = "PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL"


def rush_rapidsms(
    python: str,
    folder: Path,
    texts: Sequence[Text],
    *,
    postgres: str | None = None,
    threads: int | None = None,
    stripped: bool = False,
) -> Run:
    """On a new SQLite file in `folder`, or in the empty database that `postgres` names."""
    requests = [get("/kannel/", {"id": text.phone, "text": text.words}) for text in texts]
    command, pipe = [python, "-m", f"{__package__}.rapidsms_site"], subprocess.PIPE
    with (
        tempfile.TemporaryDirectory(dir=folder) as scratch,
        subprocess.Popen(
            command, stdin=pipe, stdout=pipe, text=True, cwd=Path(__file__).parents[2]
        ) as process,
    ):
        assert process.stdin and process.stdout
        set_up = {
            "database": _postgres(postgres) if postgres else _sqlite(scratch),
            "waitress": WAITRESS_OPTIONS | ({"threads": threads} if threads else {}),
            "stripped": stripped,
            "phones": [text.phone for text in texts],
        }
        print(json.dumps(set_up), file=process.stdin, flush=True)
        url = f"http://127.0.0.1:{int(process.stdout.readline())}"
        send_all(url, process.pid, requests[:WARM_UP])
        run = send_all(url, process.pid, requests[WARM_UP:])
        stored = int(process.communicate()[0])
    if stored != len(texts):
        raise RuntimeError(f"RapidSMS stored {stored} of {len(texts)} readings.")
    return run


def _sqlite(folder: str) -> dict[str, Any]:
    # SQLite's waiting is not fair, so with Jualog's time-out a thread would now and then lose its reading.
    options = {"init_command": _PRAGMAS, "transaction_mode": "IMMEDIATE", "timeout": 10 * LOCK_WAIT_SECONDS}
    return {"ENGINE": "django.db.backends.sqlite3", "NAME": f"{folder}/rapidsms.sqlite3", "OPTIONS": options}


def _postgres(address: str) -> dict[str, Any]:
    url = sa.make_url(address)
    login = {"USER": url.username, "PASSWORD": url.password, "HOST": url.host, "PORT": url.port}
    return {"ENGINE": "django.db.backends.postgresql", "NAME": url.database, **login}
