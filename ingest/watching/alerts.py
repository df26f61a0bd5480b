"""What the supervisor and the electrician are told: once when it begins, and once when it is over."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from evaluation.findings import Severity
from evaluation.zones import Zone
from ingest.watching.reminders import reminder_time
from ingest.watching.visit import FRESH, Visit
from messaging import reminders
from messaging.language import Language
from messaging.notices import ELECTRICIANS, SUPERVISORS, Notice, notify
from records.db import watches
from records.db.people import contacts_of_site

LASTING_MORNINGS = 3
CLEAR_MORNINGS = 2  # so that one good day between bad ones does not end an alert and begin another
_BOTH = (*SUPERVISORS, *ELECTRICIANS)


class _News(NamedTuple):
    is_trouble: bool  # or else the word that it is over
    wordings: Callable[[Language], Sequence[str]]
    roles: tuple[str, ...] = _BOTH


def raise_and_clear_alerts(visit: Visit) -> None:
    connection, site = visit.connection, visit.site
    open_ids = watches.open_alerts(connection, site.id)
    for kind, find_news in (("danger", _danger), ("warning", _warning), ("silent", _silence)):
        news = find_news(visit, kind in open_ids)
        if news and news.is_trouble:
            key = str(open_ids.get(kind) or watches.open_alert(connection, site.id, kind, visit.now))
            notice = Notice(kind, key, news.roles, news.wordings, parts=2, urgent=kind == "danger")
            notify(connection, site, notice, visit.now)
        elif news and kind in open_ids:
            notice = Notice(f"{kind}_over", str(open_ids[kind]), _BOTH, news.wordings, only_after=kind)
            if notify(connection, site, notice, visit.now) is not None:
                watches.close_alert(connection, open_ids[kind], visit.now)


def evaluate_ahead(visit: Visit) -> None:
    """The mornings that the alerts look at: the last one, and those before it while there is trouble."""
    for day in visit.battery_days[:LASTING_MORNINGS]:
        if visit.evaluation(day).severity < Severity.WARNING:
            break


def _danger(visit: Visit, is_open: bool) -> _News | None:
    if not visit.battery_days:
        return None
    latest = visit.evaluation(visit.battery_days[0])
    if latest.severity is Severity.DANGER and visit.today - latest.day <= FRESH:
        return _News(True, lambda language: reminders.danger(language, visit.site, latest, _operator(visit)))
    # A reading above the scale is unusable, so it proves no recovery.
    if is_open and latest.zone not in (Zone.BELOW, Zone.ABOVE):
        return _News(False, lambda language: reminders.danger_is_over(language, visit.site, latest))
    return None


def _warning(visit: Visit, is_open: bool) -> _News | None:
    days = visit.battery_days
    if not days or visit.today - days[0] > FRESH:
        return None
    latest = visit.evaluation(days[0])
    if latest.severity is Severity.WARNING and len(days) >= LASTING_MORNINGS:
        if all(visit.evaluation(day).severity >= Severity.WARNING for day in days[1:LASTING_MORNINGS]):
            return _News(
                True,
                lambda language: reminders.lasting_warning(language, visit.site, latest, _operator(visit)),
                _BOTH if latest.needs_electrician else SUPERVISORS,
            )
    elif is_open and all(visit.evaluation(day).severity < Severity.WARNING for day in days[:CLEAR_MORNINGS]):
        return _News(False, reminders.warning_is_over)
    return None


def _silence(visit: Visit, is_open: bool) -> _News | None:
    site = visit.site
    is_early = visit.local_time < reminder_time(site, visit.today, visit.local_time.tzinfo)
    missed = visit.silent_days - is_early  # today counts once its reading is overdue
    if missed < site.silent_days:
        return _News(False, reminders.readings_are_back) if is_open else None
    last = visit.mornings[0] if visit.mornings else None
    return _News(
        True, lambda language: reminders.silent(language, missed, last, _operator(visit)), SUPERVISORS
    )


def _operator(visit: Visit) -> str | None:
    contacts = contacts_of_site(visit.connection, visit.site.id)
    phones = (contact.person.phone for contact in contacts if contact.role == "operator")
    return next((phone for phone in phones if phone and phone.startswith("+")), None)
