"""The wording of reminders and alerts, each from the fullest to the shortest."""

import datetime as dt
from decimal import Decimal

from evaluation.findings import Severity
from evaluation.short_term import DayEvaluation
from messaging.advice import title
from messaging.labels import compact, example
from messaging.language import Language
from records.site import Site


def reading_missing(language: Language, site: Site) -> list[str]:
    missing = language.say("We have no reading for today.")
    like = language.say("Please send it, like {example}", example=example(language, site))
    return [f"{missing} {like}", missing]


def monthly_tasks(language: Language, site: Site, fuel_field: str | None) -> list[str]:
    check = language.say("A new month: time for the monthly check. Reply CHECK to begin.")
    if fuel_field is None:
        return [check]
    like = example(language, site, fuel_field)
    if fuel_field == "tank":
        return [
            f"{check} {language.say('Also send the litres left in the tank, like {example}.', example=like)}"
        ]
    return [
        f"{check} {language.say('Also send the number on the fuel meter, like {example}.', example=like)}"
    ]


def yearly_visit(language: Language) -> list[str]:
    return [
        language.say(
            "Once a year an electrician should check the whole system. Please arrange that visit now."
        )
    ]


def silent(language: Language, days: int, last: dt.date | None, operator: str | None) -> list[str]:
    if last is None:
        fact = language.say("No reading has come since this site was added.")
    else:
        fact = language.say(
            "No reading for {days} days. The last was on {day}.", days=days, day=language.day(last)
        )
    return _with_operator(language, [fact], operator)


def readings_are_back(language: Language) -> list[str]:
    return [language.say("Readings are coming again.")]


def danger(language: Language, site: Site, evaluation: DayEvaluation, operator: str | None) -> list[str]:
    fact = language.say(
        "DANGER: battery at {level} on {day}. All loads must be off until it is charged.",
        level=_level(language, site, evaluation),
        day=language.day(evaluation.day),
    )
    return _with_operator(language, [f"{fact} {_titles(language, evaluation)}".strip(), fact], operator)


def danger_is_over(language: Language, site: Site, evaluation: DayEvaluation) -> list[str]:
    level = _level(language, site, evaluation)
    return [
        language.say(
            "The battery is out of danger: {level} on {day}.", level=level, day=language.day(evaluation.day)
        )
    ]


def lasting_warning(
    language: Language, site: Site, evaluation: DayEvaluation, operator: str | None
) -> list[str]:
    fact = language.say(
        "Warnings for several days. Battery at {level} on {day}.",
        level=_level(language, site, evaluation),
        day=language.day(evaluation.day),
    )
    visit = language.say("An electrician should look at it.") if evaluation.needs_electrician else ""
    return _with_operator(
        language, [f"{fact} {_titles(language, evaluation)} {visit}".strip(), fact], operator
    )


def warning_is_over(language: Language) -> list[str]:
    return [language.say("The warnings have cleared.")]


def _level(language: Language, site: Site, evaluation: DayEvaluation) -> str:
    return (
        "?" if evaluation.level is None else compact(language, site.gauge, Decimal(f"{evaluation.level:g}"))
    )


def _titles(language: Language, evaluation: DayEvaluation) -> str:
    warnings = [finding for finding in evaluation.findings if finding.severity is Severity.WARNING]
    return " ".join(f"{title(language, finding)}." for finding in warnings[:3])


def _with_operator(language: Language, wordings: list[str], phone: str | None) -> list[str]:
    if phone is None:
        return wordings
    call = language.say("Operator: {phone}", phone=phone)
    return [*(f"{wording} {call}" for wording in wordings), wordings[-1]]
