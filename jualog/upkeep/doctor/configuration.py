"""Settings, gateways and the deployment's own catalogues."""

import difflib
import logging
from collections.abc import Callable, Iterator
from logging.handlers import BufferingHandler
from typing import Final
from urllib.parse import urlsplit

import requests

from jualog.logs import log_level_of
from jualog.services import job_threads_of, send_rate_of
from jualog.settings import Settings
from jualog.upkeep.doctor.verdicts import Verdict, ok, problem, warning
from jualog.web.hooks.guards import check_hook_secret
from messaging import language
from messaging.gateways.registry import all_gateways, default_gateway
from messaging.sending import Gateway
from records.errors import JualogError

KNOWN_SETTINGS: Final = (
    *("HOME", "DATABASE_URL", "REDIS_URL", "JOB_THREADS", "LOG_LEVEL"),
    *("HOOK_SECRET", "PUBLIC_URL", "DEFAULT_GATEWAY", "SEND_RATE", "MEDIA_HOSTS"),
    *("SMS_NUMBER", "USSD_CODE", "WHATSAPP_NUMBER"),
    *(f"KANNEL_{name}" for name in ("USERNAME", "PASSWORD", "URL", "FROM", "REPORT_URL")),
    *(f"AFRICASTALKING_{name}" for name in ("USERNAME", "API_KEY", "FROM", "KEYWORD", "API_URL")),
    *(f"TWILIO_{name}" for name in ("AUTH_TOKEN", "ACCOUNT_SID", "FROM", "API_URL")),
)
SHORTEST_SECRET: Final = 16
CONNECT_SECONDS: Final = 10
_SEE: Final = "Correct it; docs/gateways.md lists the variables."


def check_settings(settings: Settings) -> Iterator[Verdict]:
    found = []
    for name in sorted(settings.variables.keys() - set(KNOWN_SETTINGS)):
        near = difflib.get_close_matches(name.upper(), KNOWN_SETTINGS, 1)
        mend = f"Did you mean JUALOG_{near[0]}?" if near else "Remove it."
        found.append(problem(f"JUALOG_{name} is not a setting, and has no effect.", mend))
    readers: list[Callable[[Settings], object]] = [
        send_rate_of,
        job_threads_of,
        log_level_of,
        check_hook_secret,
    ]
    for read in (*readers, _default_gateway):
        try:
            read(settings)
        except JualogError as error:
            found.append(problem(str(error), _SEE))
    if 0 < len(settings.get("HOOK_SECRET")) < SHORTEST_SECRET:
        found.append(warning("JUALOG_HOOK_SECRET could be guessed.", "Make one with: openssl rand -hex 24"))
    if settings.get("PUBLIC_URL").lower().startswith("http:"):
        found.append(warning("JUALOG_PUBLIC_URL is plain HTTP.", "Put TLS in front; see docs/deploy.md."))
    yield from found or [ok("Every JUALOG_* variable is known and well formed.")]


def check_gateways(settings: Settings, connect: bool) -> Iterator[Verdict]:
    try:
        gateways = all_gateways(settings.variables)
    except JualogError:
        return  # told with the settings
    wanted = [each for each in gateways if any(n.startswith(each.name.upper()) for n in settings.variables)]
    if not wanted:
        yield warning("No gateway can send, so no reminder leaves.", "Set one up; see docs/gateways.md.")
    for gateway in wanted:
        guards = ("TWILIO_AUTH_TOKEN", "PUBLIC_URL") if gateway.name == "twilio" else ("HOOK_SECRET",)
        if missing := " and ".join(f"JUALOG_{name}" for name in guards if not settings.get(name)):
            yield problem(f"The hook for {gateway.name} is closed.", f"Set {missing}.")
        if unset := gateway.cannot_send():
            # The others can at least answer a text in the hook's own response.
            verdict = problem if gateway.name == "africastalking" else warning
            yield verdict(f"The send API of {gateway.name} is not set up.", unset)
        elif connect:
            yield _reach(gateway)
        elif not missing:
            yield ok(f"{gateway.name} is set up. Add --connect to see whether it can be reached.")


def check_catalogues(settings: Settings) -> Iterator[Verdict]:
    complaints, log = BufferingHandler(capacity=10**6), logging.getLogger(language.__name__)
    log.addHandler(complaints)
    try:
        language.use_catalogues(settings.home / "locale")
        codes = [language.language(code).code for code in language.language_codes()]
    finally:
        log.removeHandler(complaints)
    for record in complaints.buffer:
        yield warning(record.getMessage(), "Correct that file. Until then, its wording is passed over.")
    if not complaints.buffer:
        yield ok(f"Languages: {', '.join(codes)}.")


def _default_gateway(settings: Settings) -> str:
    return default_gateway(settings.variables, all_gateways(settings.variables))


def _reach(gateway: Gateway) -> Verdict:
    """Any answer will do. No credentials go with the request, so it cannot send or cost anything."""
    host = urlsplit(gateway.api_url).hostname
    try:
        requests.get(gateway.api_url, timeout=CONNECT_SECONDS, allow_redirects=False, stream=True).close()
    except requests.exceptions.SSLError:
        return problem(f"TLS to {host} failed.", "Check this machine's clock and its ca-certificates.")
    except requests.RequestException:
        mend = f"See that it runs, and check the firewall and the URL among JUALOG_{gateway.name.upper()}_*."
        return problem(f"{gateway.name} does not answer at {host}.", mend)
    return ok(f"{gateway.name} answers at {host}. Its credentials were not tried.")
