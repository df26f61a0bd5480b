"""A morning's texts sent to `jualog serve`, and the proof that each was recorded and got its advice."""

import time
import uuid
from collections.abc import Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import replace
from typing import Final

from benchmarks.dawn.fleet import Text
from benchmarks.dawn.load import CONNECTIONS, MOST_SECONDS, Run, get, post, send_all
from benchmarks.dawn.provider import running_provider
from benchmarks.processes import cpu_seconds
from benchmarks.real_server import Server, serving
from ingest.evaluating import day_evaluation
from jualog.installation import Installation
from messaging.advice import day_advice
from messaging.language import language
from messaging.sms_length import to_gsm
from records.db.readings import load_readings

SECRET: Final = "benchmark-secret"
WARM_UP: Final = 32  # texts that are checked but not timed: they load the code


@contextmanager
def serving_fleet(installation: Installation, **variables: str) -> Iterator[Server]:
    with (
        (installation.settings.home / "server.log").open("w") as log,
        serving({**installation.settings.variables, "HOOK_SECRET": SECRET, **variables}, log=log) as server,
    ):
        yield server


def rush_by_kannel(installation: Installation, texts: Sequence[Text], connections: int = CONNECTIONS) -> Run:
    """On a server that has just started, so that it has seen none of the sites before."""
    requests = [get(f"/hooks/kannel/{SECRET}", _fields(text)) for text in texts]
    with serving_fleet(installation) as (url, process):
        first = send_all(url, process.pid, requests[:WARM_UP])
        run = send_all(url, process.pid, requests[WARM_UP:], connections)
    check(installation, texts, first.bodies + run.bodies)
    return run


def costs_in_turn(*fleets: tuple[Installation, Sequence[Text]]) -> list[float]:
    """Each fleet's milliseconds of CPU a text. They take short turns, so the machine's moods touch all."""
    count = min(len(texts) for _, texts in fleets)
    replies: list[list[str]] = [[] for _ in fleets]
    with ExitStack() as on_exit:
        servers = [on_exit.enter_context(serving_fleet(each, JOB_THREADS="0")) for each, _ in fleets]
        for start in range(0, count, WARM_UP):
            if start == WARM_UP:
                before = [cpu_seconds(server.process.pid) for server in servers]
            for (url, process), (_, texts), got in zip(servers, fleets, replies, strict=True):
                turn = texts[start : min(start + WARM_UP, count)]
                requests = [get(f"/hooks/kannel/{SECRET}", _fields(text)) for text in turn]
                got += send_all(url, process.pid, requests).bodies
        spent = [cpu_seconds(server.process.pid) - cpu for server, cpu in zip(servers, before, strict=True)]
    for (installation, texts), got in zip(fleets, replies, strict=True):
        check(installation, texts[:count], got)
    return [1000 * seconds / (count - WARM_UP) for seconds in spent]


def rush_by_africas_talking(installation: Installation, texts: Sequence[Text]) -> Run:
    """Its time and CPU run until the provider has the last reply."""
    requests = [post(f"/hooks/africastalking/{SECRET}/sms", _fields(text)) for text in texts]
    with running_provider() as provider, serving_fleet(installation, **provider.variables) as (url, process):
        send_all(url, process.pid, requests[:WARM_UP])
        cpu, began = cpu_seconds(process.pid, with_jobs=False), time.monotonic()
        run = send_all(url, process.pid, requests[WARM_UP:])
        while (
            len(replies := _replies(provider.texts)) < len(texts) and time.monotonic() < began + MOST_SECONDS
        ):
            time.sleep(0.1)
        run = replace(
            run, seconds=time.monotonic() - began, cpu_seconds=cpu_seconds(process.pid, with_jobs=False) - cpu
        )
    check(installation, texts, [replies.get(text.phone, "") for text in texts])
    return run


def check(installation: Installation, texts: Sequence[Text], replies: Sequence[str]) -> None:
    """The record holds the five values, and the reply holds the advice that the stored history calls for."""
    with installation.database.read() as connection:
        for (site, _, sent), reply in zip(texts, replies, strict=True):
            stored = [each.values for each in load_readings(connection, site.id, sent.day, sent.day)]
            if stored != [{field: sent.values[field] for field in site.columns}]:
                raise RuntimeError(f"{site.code} sent {sent.values}, but has {stored}. We replied: {reply}")
            advice = day_advice(language(site.language), site, day_evaluation(connection, site, sent.day))
            if not any(wording and to_gsm(wording) in reply for wording in advice):
                raise RuntimeError(f"{site.code} got no advice: {reply!r}")


def _fields(text: Text) -> Mapping[str, str]:
    return {"id": uuid.uuid4().hex, "from": text.phone, "to": "20880", "text": text.words}


def _replies(sent: Sequence[tuple[str, str]]) -> dict[str, str]:
    return {phone: words for phone, words in list(sent) if "saved" in words}
