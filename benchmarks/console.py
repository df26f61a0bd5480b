"""The console's pages over real HTTP, on a large fleet: python -m benchmarks.console [--sites 5000]

It needs Linux, for the server's CPU time, and about 2.5 GB in the temporary folder.
"""

import os
import re
import secrets
import statistics
import tempfile
import time
from collections.abc import Callable

import click
import requests
import sqlalchemy as sa

from benchmarks import processes
from benchmarks.console_fleet import build_fleet
from benchmarks.real_server import Server, serving
from jualog.accounts import hash_password
from jualog.fleet_status import stale_site_ids
from jualog.installation import Installation
from jualog.settings import Settings
from records.db import entries, users
from records.db.watches import due_site_ids

REQUESTS = 40
SUPERVISED = 500


def cpu_seconds(server: Server) -> float:
    return processes.cpu_seconds(server.process.pid)


def submit(session: requests.Session, url: str, **form: str) -> requests.Response:
    token = re.findall(r'name="csrf_token" value="([^"]+)"', session.get(url).text)[0]
    response = session.post(url, form | {"csrf_token": token})
    response.raise_for_status()
    return response


def signed_in(server: Server, username: str, password: str) -> requests.Session:
    session = requests.Session()
    session.trust_env = False
    submit(session, f"{server.url}/login", username=username, password=password)
    return session


def measure(server: Server, session: requests.Session, name: str, path: str, count: int) -> None:
    """`{site}` in the path is another site each time, so none is helped by the request before."""
    times, sizes, cpu_before = [], [], cpu_seconds(server)
    for number in range(REQUESTS):
        url, start = server.url + path.format(site=f"S{number * 127 % count:04}"), time.perf_counter()
        response = session.get(url, allow_redirects=False)
        times.append((time.perf_counter() - start) * 1000)
        if response.status_code != 200:
            raise RuntimeError(f"{url} gave {response.status_code}")
        sizes.append((len(response.content) / 1000, int(response.headers["Content-Length"]) / 1000))
    cpu, (plain, sent) = (cpu_seconds(server) - cpu_before) * 1000 / REQUESTS, max(sizes)
    median, p95 = statistics.median(times), statistics.quantiles(times, n=20)[-1]
    print(f"| {name} | {median:.0f} | {p95:.0f} | {cpu:.0f} | {plain:.0f} | {sent:.0f} |", flush=True)


def wait_for(server: Server, what: str, is_done: Callable[[], bool], since: tuple[float, float]) -> None:
    while not is_done():
        time.sleep(2)
    wall, cpu = time.monotonic() - since[0], cpu_seconds(server) - since[1]
    print(f"{what}: {wall:.0f} s, {cpu:.0f} s of the server's CPU", flush=True)


def prepare(installation: Installation, count: int, password: str) -> None:
    database, now, start = installation.database, installation.now(), time.monotonic()
    sites, password_hash = build_fleet(database, count, now), hash_password(password)
    with database.write() as connection:
        users.add_user(connection, "admin", password_hash, now, is_admin=True)
        supervisor = users.add_user(connection, "supervisor", password_hash, now)
        users.assign_sites(connection, supervisor.id, [site.id for site in sites[:SUPERVISED]])
        values = connection.scalar(sa.select(sa.func.max(entries.table.c.id)))
    print(f"{count:,} sites with {values:,} values, built in {time.monotonic() - start:.0f} s", flush=True)


@click.command()
@click.option("--sites", "count", default=5000, type=click.IntRange(10, 9999))
@click.option("--sheets/--no-sheets", default=True, help=f"Also print {SUPERVISED} sites' sheets.")
def main(count: int, sheets: bool) -> None:
    password = secrets.token_urlsafe()
    with tempfile.TemporaryDirectory(prefix="jualog-benchmark-") as home:
        installation = Installation.open(Settings({"HOME": home}))
        prepare(installation, count, password)

        def is_clear(due: Callable[..., list[int]]) -> Callable[[], bool]:
            def check() -> bool:
                with installation.database.read() as connection:
                    return not due(connection, installation.now())

            return check

        with serving({"HOME": home}) as server:
            started = time.monotonic(), cpu_seconds(server)
            admin, supervisor = (signed_in(server, name, password) for name in ("admin", "supervisor"))
            print("| Page | Median, ms | p95, ms | Server CPU, ms | kB | kB sent |")
            measure(server, admin, "Fleet, while the cache fills", "/", count)
            wait_for(server, "The cache is full after", is_clear(stale_site_ids), started)
            wait_for(server, "The reminders have caught up by", is_clear(due_site_ids), started)
            for name, path in {
                "Fleet": "/",
                "Fleet, last page": "/?page=1000",
                "Search": "/?q=village+12",
                "Compare": "/compare",
                "Site: Today": "/sites/{site}/",
                "Site: Month": "/sites/{site}/month",
                "Site: Year": "/sites/{site}/year",
            }.items():
                measure(server, admin, name, path, count)
            measure(server, supervisor, f"Fleet, a supervisor of {min(count, SUPERVISED)}", "/", count)
            print(f"Load average: {os.getloadavg()[0]:.1f}")
            if sheets:
                started = time.monotonic(), cpu_seconds(server)
                run = submit(supervisor, f"{server.url}/print", which="found").url
                wait_for(server, "Sheets", lambda: "<progress" not in supervisor.get(run).text, started)
                (pdf := supervisor.get(f"{run}.pdf")).raise_for_status()
                peak = processes.peak_megabytes(server.process.pid)
                print(f"The PDF has {len(pdf.content) / 1e6:.1f} MB; peak memory {peak:.0f} MB")


if __name__ == "__main__":
    main()
