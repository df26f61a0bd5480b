import os
import statistics
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from functools import partial
from pathlib import Path
from typing import Final

import click

from benchmarks.dawn.fleet import Text, do_the_jobs, prepare, take_back_today
from benchmarks.dawn.load import Run
from benchmarks.dawn.rush import costs_in_turn, rush_by_africas_talking, rush_by_kannel
from benchmarks.dawn.yardstick import rush_rapidsms
from jualog.installation import Installation
from jualog.settings import Settings

LEAST_RATE, MOST_P99_MS, MOST_MEGABYTES, TIMES_RAPIDSMS, MOST_GROWTH = 200, 250, 400, 2, 1.2
DAYS: Final = 60  # more than an evaluation looks at
SIDE_RUN: Final = 1500  # texts, where a run has no target
_HEADING: Final = "| Run | Texts | A second | Median, ms | p99, ms | CPU a text, ms | MB |"

keep_option = click.option(
    "--keep", type=click.Path(path_type=Path), help="A folder for the fleets, to use them again the same day."
)
rapidsms_option = click.option(
    "--rapidsms", metavar="PYTHON", help="An interpreter with rapidsms, waitress and psycopg installed."
)


@click.group()
def main() -> None:
    """The dawn rush of simulated sites, over HTTP on loopback. It needs Linux. A miss gives status 1."""


@main.command()
@click.option("--sites", default=10_000, type=click.IntRange(200, 100_000), show_default=True)
@rapidsms_option
@keep_option
def rush(sites: int, rapidsms: str | None, keep: Path | None) -> None:
    """Every site texts once. The second half does so while the jobs work through the first."""
    with _fleet(keep, sites, DAYS) as (installation, texts):
        early, late, home = texts[::2], texts[1::2], installation.settings.home
        print(_HEADING)
        _show("Kannel, jobs idle", rush_by_kannel(installation, early))
        ours = _show("Kannel, jobs busy", rush_by_kannel(installation, late))
        targets = {
            f"{LEAST_RATE} a second": ours.rate >= LEAST_RATE,
            f"p99 under {MOST_P99_MS} ms": ours.wait_ms(0.99) < MOST_P99_MS,
            f"under {MOST_MEGABYTES} MB": ours.megabytes < MOST_MEGABYTES,
        }
        if rapidsms:
            rival = partial(rush_rapidsms, rapidsms, home)
            times = ours.rate / _show("RapidSMS, stock", rival(late)).rate
            targets[f"twice stock RapidSMS ({times:.2f})"] = times >= TIMES_RAPIDSMS
            _show("RapidSMS, stock, 2 threads", rival(late[:SIDE_RUN], threads=2))
            _show("RapidSMS, stripped", rival(late[:SIDE_RUN], stripped=True))
            _show("RapidSMS, stripped, 2 threads", rival(late[:SIDE_RUN], stripped=True, threads=2))
        do_the_jobs(installation)
        take_back_today(installation)
        _show("Kannel, one text at a time", rush_by_kannel(installation, early[:SIDE_RUN], connections=1))
        _show_jobs(installation)
        _show("Africa's Talking", rush_by_africas_talking(installation, late[:SIDE_RUN]))
    _judge(targets)


@main.command()
@click.option("--rounds", default=3, type=click.IntRange(1, 50), show_default=True)
@keep_option
def growth(rounds: int, keep: Path | None) -> None:
    """A text's cost by the length of the history and the size of the fleet. It takes 4 GB of disk."""
    history = _growth(keep, rounds, (300, 30), (300, 3650))
    fleet = _growth(keep, rounds, (1000, DAYS), (10_000, DAYS))
    _judge(
        {
            f"ten years within 20% of a month ({history:.2f})": history <= MOST_GROWTH,
            f"10,000 sites within 20% of 1,000 ({fleet:.2f})": fleet <= MOST_GROWTH,
        }
    )


@main.command()
@click.option("--seconds", default=30, type=click.IntRange(5, 120), show_default=True)
def ussd(seconds: int) -> None:
    """USSD screens while photos are read, a fleet's sheets are printed and two people fetch reports."""
    from benchmarks.dawn.busy_ussd import dial_while_busy

    with _fleet(None, 300, DAYS) as (installation, texts):
        busy = dial_while_busy(installation, texts, seconds)
    median, longest = 1000 * statistics.median(busy.waits), 1000 * max(busy.waits)
    print(f"{len(busy.waits)} screens: median {median:.0f} ms, longest {longest:.0f} ms")
    print(f"Meanwhile {busy.photos} photos, {busy.reports} reports and {busy.sheets} sheets")
    print(f"{busy.megabytes:.0f} MB at the peak")
    _judge(
        {"every screen under 1 s": longest < 1000, "photos and PDFs done": bool(busy.photos and busy.reports)}
    )


@main.command()
@click.option("--sites", default=2000, type=click.IntRange(200, 100_000), show_default=True)
@rapidsms_option
def postgres(sites: int, rapidsms: str | None) -> None:
    """The rush on a PostgreSQL of its own, which shares the machine."""
    from benchmarks.real_stores import running_postgres

    with (
        running_postgres() as server,
        _fleet(None, sites, DAYS, DATABASE_URL=server.url()) as (installation, texts),
    ):
        print(_HEADING)
        _show("Kannel, jobs idle", rush_by_kannel(installation, texts[::2]))
        _show("Kannel, jobs busy", rush_by_kannel(installation, texts[1::2]))
        if rapidsms:
            home = installation.settings.home
            _show("RapidSMS, stock", rush_rapidsms(rapidsms, home, texts[1::2], postgres=server.url()))
    _judge({})


@contextmanager
def _fleet(
    keep: Path | None, sites: int, days: int, **variables: str
) -> Iterator[tuple[Installation, list[Text]]]:
    with ExitStack() as on_exit:
        folder = keep or Path(on_exit.enter_context(tempfile.TemporaryDirectory(prefix="jualog-dawn-")))
        installation = Installation.open(
            Settings({"HOME": str(folder / f"{sites}-sites-{days}-days"), **variables})
        )
        on_exit.callback(installation.database.close)
        yield installation, prepare(installation, sites, days)


def _growth(keep: Path | None, rounds: int, small: tuple[int, int], large: tuple[int, int]) -> float:
    """How many times the CPU a text takes in the larger fleet. Each is given as its sites and days."""
    ratios = []
    with _fleet(keep, *small) as first, _fleet(keep, *large) as second:
        for _ in range(rounds):
            less, more = costs_in_turn(first, second)
            print(f"Sites and days {small}: {less:.2f} ms of CPU a text; {large}: {more:.2f} ms", flush=True)
            ratios.append(more / less)
            for installation, _texts in (first, second):
                take_back_today(installation)
    return statistics.median(ratios)


def _show(name: str, run: Run) -> Run:
    waits = f"{run.wait_ms(0.5):.0f} | {run.wait_ms(0.99):.0f}"
    costs = f"{run.cpu_ms:.2f} | {run.megabytes:.0f}"
    print(f"| {name} | {len(run.bodies):,} | {run.rate:.0f} | {waits} | {costs} |", flush=True)
    return run


def _show_jobs(installation: Installation) -> None:
    began = time.process_time()
    if sites := do_the_jobs(installation):
        cpu_ms = 1000 * (time.process_time() - began) / sites
        print(f"| The jobs that follow | {sites:,} | | | | {cpu_ms:.2f} | |")


def _judge(targets: dict[str, bool]) -> None:
    print(f"Load average: {os.getloadavg()[0]:.1f}")
    for target, is_met in targets.items():
        print(f"{'Met' if is_met else 'MISSED'}: {target}")
    sys.exit(not all(targets.values()))


main()
