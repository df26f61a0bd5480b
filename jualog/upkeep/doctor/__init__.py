"""Finding what is wrong with an installation. It changes no data, and calls a provider only if asked to."""

import datetime as dt
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace

from jualog.logs import SecretsHidden
from jualog.settings import Settings
from jualog.upkeep.doctor import configuration, machine, storage
from jualog.upkeep.doctor.verdicts import Verdict, problem


def examine(settings: Settings, now: dt.datetime, *, connect: bool = False) -> Iterator[tuple[str, Verdict]]:
    checks: dict[str, Callable[[], Iterable[Verdict]]] = {
        "pango": machine.check_pango,
        "fonts": machine.check_fonts,
        "tesseract": machine.check_tesseract,
        "models": machine.check_models,
        "home": lambda: storage.check_home(settings),
        "database": lambda: storage.check_database(settings),
        "queue": lambda: storage.check_queue(settings),
        "work": lambda: storage.check_work(settings, now),
        "settings": lambda: configuration.check_settings(settings),
        "gateways": lambda: configuration.check_gateways(settings, connect),
        "catalogues": lambda: configuration.check_catalogues(settings),
    }
    hidden = SecretsHidden(settings)
    for name, check in checks.items():
        for verdict in _survived(check):
            yield name, replace(verdict, found=hidden.clean(verdict.found))


def _survived(check: Callable[[], Iterable[Verdict]]) -> Iterator[Verdict]:
    """On a broken machine anything may fail, and the other checks are wanted all the more."""
    try:
        yield from check()
    except Exception as error:
        yield problem(f"The check failed: {error}", "Mend the other problems first, or install Jualog again.")
