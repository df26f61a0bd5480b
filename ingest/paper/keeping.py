"""From a page that was read to records, with a crop for each value."""

import dataclasses
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

import sqlalchemy as sa

from ingest.recording import Proposal, Recording, record
from ocr.results import Doubt as InkDoubt
from ocr.results import PageResult, ReadValue
from records.db.entries import entries_between
from records.db.photos import store_crop
from records.db.sites import lock_site
from records.doubt import Doubt
from records.entry import Entry, Source, Status, Value, value_text
from records.month import Month
from records.site import Site

CHANNEL = "photo"


@dataclass(frozen=True, slots=True)
class PageValue:
    day: int
    field: str
    value: Value
    is_accepted: bool


@dataclass(frozen=True, slots=True)
class KeptPage:
    site: Site
    month: Month
    values: list[PageValue]  # every written cell, new or not
    recording: Recording  # the cells that the records did not have yet

    @property
    def new_count(self) -> int:
        return sum(result.is_new and not result.is_held for result in self.recording.results)


def keep_page(
    connection: sa.Connection, site: Site, page: PageResult, source: Source, page_id: int | None
) -> KeptPage:
    """Without a `page_id` nothing is written: the result tells what would happen."""
    month = page.code.month
    source = dataclasses.replace(source, channel=CHANNEL)
    if page_id is not None:
        lock_site(connection, site.id)
    history = defaultdict(list)
    for entry in entries_between(connection, site.id, month.first, month.last):
        history[entry.day.day, entry.field].append(entry)
    outcomes = {cell: _known_already(cell, history[cell.day, cell.field]) for cell in page.values}
    fresh = [cell for cell, outcome in outcomes.items() if outcome is None]
    proposals = []
    for cell in fresh:
        proposal = _proposal(cell, page, history[cell.day, cell.field])
        if page_id is not None:
            crop_id = store_crop(connection, page_id, site.id, proposal.day, cell.field, cell.crop)
            proposal = dataclasses.replace(proposal, crop_id=crop_id)
        proposals.append(proposal)
    recording = record(connection, site, proposals, source, dry_run=page_id is None)
    released = {(entry.day, entry.field) for entry in recording.released}
    for cell, result in zip(fresh, recording.results, strict=True):
        is_accepted = not result.is_held or (result.entry.day, cell.field) in released
        outcomes[cell] = PageValue(cell.day, cell.field, cell.value, is_accepted)
    if page_id is not None:
        for picture in page.logbook:
            field = "logbook" if picture.day else "page_logbook"
            store_crop(connection, page_id, site.id, month.day(picture.day or 1), field, picture.jpeg)
    return KeptPage(site, month, [outcome for outcome in outcomes.values() if outcome], recording)


def _known_already(cell: ReadValue, history: Sequence[Entry]) -> PageValue | None:
    """A page sent again must not ask again what a text, an earlier photo or a person has settled."""
    standing = _standing(history)
    from_paper = [entry for entry in history if entry.crop_id is not None and not _was_undone(entry)]
    if standing is not None:
        in_the_ink = not cell.sure and any(other.value == standing.value for other in cell.alternatives)
        was_overruled = any(
            entry.value == cell.value and entry.status is not Status.HELD for entry in from_paper
        )
        was_read_before = not cell.sure and any(entry.status is not Status.HELD for entry in from_paper)
        if standing.value == cell.value or in_the_ink or was_overruled or was_read_before:
            return PageValue(cell.day, cell.field, standing.value, True)
    for entry in from_paper:
        is_struck_out = entry.status is Status.WITHDRAWN and (entry.value == cell.value or not cell.sure)
        is_waiting = entry.status is Status.HELD and (
            not cell.sure or (entry.value == cell.value and entry.doubt != Doubt.HANDWRITING)
        )
        if is_struck_out or is_waiting:
            return PageValue(cell.day, cell.field, cell.value, False)
    return None


def _standing(history: Sequence[Entry]) -> Entry | None:
    return next((entry for entry in reversed(history) if entry.status is Status.RECORDED), None)


def _was_undone(entry: Entry) -> bool:
    return entry.status is Status.WITHDRAWN and entry.closing_author is None


def _proposal(cell: ReadValue, page: PageResult, history: Sequence[Entry]) -> Proposal:
    standing = _standing(history)
    detail: dict[str, object] = {
        "confidence": round(cell.confidence, 4),
        "alternatives": [
            [value_text(other.value), round(other.probability, 4)] for other in cell.alternatives
        ],
    }
    if cell.doubt:
        detail["ink"] = cell.doubt.value
    return Proposal(
        page.code.month.day(cell.day),
        cell.field,
        cell.value,
        value_text(cell.value),
        doubt=None
        if cell.sure
        else Doubt.OUT_OF_LINE
        if cell.doubt is InkDoubt.DOES_NOT_FIT
        else Doubt.HANDWRITING,
        may_correct=standing is not None and bool(standing.detail.get("implied")),  # only the time of a text
        detail=detail,
    )
