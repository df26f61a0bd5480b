"""A meter that was replaced without a word: it drops, and the rows after it go on from there."""

import datetime as dt
from collections.abc import Iterator, Sequence
from decimal import Decimal
from itertools import pairwise
from typing import NamedTuple

from evaluation.daily import rise
from ingest import rise_limits
from ingest.history import History, Neighbour
from ingest.recording import Proposal
from records.fields import COUNTERS, base_field
from records.site import Site

AGREEING_ROWS = 3


class Drop(NamedTuple):
    counter: str
    first: dt.date  # held, so that a person says what happened
    second: dt.date  # taken as confirmed; the later rows are then checked against it


def find_drops(site: Site, history: History, proposals: Sequence[Proposal]) -> Iterator[Drop]:
    for counter in COUNTERS:
        own = sorted((p for p in proposals if base_field(p.field) == counter), key=lambda p: p.day)
        points = [Neighbour(p.day, Decimal(str(p.value))) for p in own]
        level = history.before(own[0].day, counter) if own else None
        for index, point in enumerate(points):
            if level and own[index].field == counter and rise(site, level.value, point.value) is None:
                run = slice(index, index + 1 + AGREEING_ROWS)
                if any(p.field != counter or p.or_else for p in own[run]):
                    continue
                if not _is_new_level(site, history, counter, level, points[run]):
                    continue
                yield Drop(counter, point.day, points[index + 1].day)
            level = point


def _is_new_level(site: Site, history: History, counter: str, old: Neighbour, run: list[Neighbour]) -> bool:
    # One slightly low row is followed by rows that are back above the old value.
    if len(run) <= AGREEING_ROWS or run[-1].value >= old.value:
        return False
    # What is already recorded must agree too, or another site's file could overwrite this one's days.
    second = run[1]
    if history.get(second.day, counter) not in (None, second.value):
        return False
    later = history.after(second.day, counter)
    steps = [*pairwise(run), *([(second, later)] if later else [])]
    return all(_agree(site, history, counter, *step) for step in steps)


def _agree(site: Site, history: History, counter: str, earlier: Neighbour, later: Neighbour) -> bool:
    risen = rise(site, earlier.value, later.value)
    days = (later.day - earlier.day).days
    return risen is not None and rise_limits.fits(site, history.recent(later.day), counter, risen, days)
