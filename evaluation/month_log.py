"""A month's mornings, each evaluated as it would have been on the day."""

import datetime as dt
from collections.abc import Sequence
from dataclasses import dataclass

from evaluation.findings import Finding, Kind, Severity, most_urgent_first
from evaluation.short_term import DayEvaluation, evaluate_day
from records.month import Month
from records.reading import Reading
from records.site import Site


@dataclass(frozen=True, slots=True)
class Recurring:
    finding: Finding  # as it last stood, at its worst
    days: tuple[dt.date, ...]


def evaluate_days(site: Site, readings: Sequence[Reading], month: Month) -> list[DayEvaluation]:
    """One evaluation for each day of the month on which anything was recorded."""
    days = (reading.day for reading in readings if month.first <= reading.day <= month.last)
    return [evaluate_day(site, readings, day) for day in days]


def warnings_of(evaluations: Sequence[DayEvaluation]) -> list[Recurring]:
    """Each kind of warning or danger with the days on which it stood, the most urgent first."""
    worst: dict[Kind, Finding] = {}
    days: dict[Kind, list[dt.date]] = {}
    for evaluation in evaluations:
        for finding in evaluation.findings:
            if finding.severity < Severity.WARNING:
                continue
            days.setdefault(finding.kind, []).append(evaluation.day)
            if finding.severity >= worst.get(finding.kind, finding).severity:
                worst[finding.kind] = finding
    return [Recurring(finding, tuple(days[finding.kind])) for finding in most_urgent_first(worst.values())]
