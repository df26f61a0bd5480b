"""What the sender is told of a photographed checklist, and of cells that were out of sight."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby

from messaging.checklist import BURNT_BATTERY, ITEMS, open_tasks_wordings, who_was_told
from messaging.language import Language
from records.maintenance import Task
from records.month import Month
from records.person import Contact


@dataclass(frozen=True, slots=True)
class TickedChecklist:
    """What became of one tick sheet. Items are named by their keys."""

    month: Month
    fine: Sequence[str]
    faults: Sequence[str]
    unanswered: Sequence[str]  # by this sheet and by anything else this month
    may_be_burnt: bool  # the burnt battery's row cannot be read as fine, and is not just blank
    closed: Sequence[str] = ()  # faults that were reported before, and whose tasks have been closed
    tasks: Sequence[Task] = ()
    alerted: Sequence[Contact] = ()


def burnt_warning(language: Language, sheet: TickedChecklist) -> str:
    remedy = language.say(ITEMS[BURNT_BATTERY].remedy)
    if BURNT_BATTERY in sheet.faults and BURNT_BATTERY not in sheet.closed:
        return remedy
    return f"{language.say('If a battery is burnt or melted:')} {remedy}" if sheet.may_be_burnt else ""


def checklist_wordings(language: Language, sheet: TickedChecklist) -> Iterator[str]:
    """From the fullest to the shortest. Each starts with the warning, if there is one."""
    start = [burnt_warning(language, sheet), who_was_told(language, sheet.alerted)]
    counts = language.say(
        "Checklist for {month}: {fine} fine, {faults} faulty.",
        month=language.month(sheet.month),
        fine=len(sheet.fine),
        faults=len(sheet.faults),
    )
    closed = language.say("Closed tasks stay closed. If a fault is back, send CHECK.") if sheet.closed else ""
    tasks = open_tasks_wordings(language, sheet.tasks, remedies=True) if sheet.tasks else [""]
    gaps = [""]
    if sheet.unanswered:
        named = "; ".join(ITEMS[key].title(language) for key in sheet.unanswered)
        gaps = [
            language.say("Not answered: {items}. Tick and send again, or send CHECK.", items=each)
            for each in (named, len(sheet.unanswered))
        ]
    # The sheet shows the remedies and TASKS the tasks, but only this reply can name the gaps.
    for gap in gaps:
        for listed in tasks:
            yield " ".join(filter(None, [*start, counts, listed, closed, gap]))
    yield " ".join(filter(None, [*start, tasks[-1], gaps[-1]]))


def unseen_days(language: Language, days: Collection[int]) -> str:
    return language.say_count(
        "Part of day {days} is covered or cut off. Send another photo.",
        "Parts of days {days} are covered or cut off. Send another photo.",
        len(set(days)),
        days=day_runs(days),
    )


def day_runs(days: Collection[int]) -> str:
    """Like "1-3, 7"."""
    numbered = enumerate(sorted(set(days)))
    runs = [[day for _, day in run] for _, run in groupby(numbered, lambda pair: pair[1] - pair[0])]
    return ", ".join(f"{run[0]}-{run[-1]}" if len(run) > 1 else str(run[0]) for run in runs)
