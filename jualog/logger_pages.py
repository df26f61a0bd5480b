"""From a logger's file to its pages, for the command and the console alike."""

import dataclasses
from collections.abc import Iterator

from evaluation.logger.battery import Bank
from ingest.logger.options import LoggerOptions
from ingest.logger.reader import read_log
from messaging.language import language
from records.equipment import is_lithium
from records.site import Site
from templates.logger.document import LoggerPages

_UNKNOWN = Bank()


def logger_pages(
    data: bytes,
    name: str,
    site: Site | None,
    options: LoggerOptions,
    *,
    bank: Bank = _UNKNOWN,
    paper: str = "a4",
    language_code: str | None = None,
) -> LoggerPages:
    """What `bank` leaves open is taken from the site."""
    words = language(language_code or (site.language if site else "en"))
    if site:
        options = dataclasses.replace(options, timezone=site.timezone)
        amp_hours = float(site.equipment["bank_ah"]) if "bank_ah" in site.equipment else None
        bank = Bank(bank.volts or site.volts, bank.amp_hours or amp_hours, not is_lithium(site))
        marked = [words.say("Simulated data")] if site.simulated else []
        name = " · ".join([*marked, site.name or site.code, name])
    return LoggerPages(words, read_log(data, options), bank, name, paper)


def summary_lines(pages: LoggerPages) -> Iterator[str]:
    for section in pages.summary(language("en")):
        yield section.title
        yield from (f"  {line}" for line in section.lines)
