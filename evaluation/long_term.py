"""A month's or a year's evaluation (guide 6)."""

import datetime as dt
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from evaluation.averages import Averages, monthly_averages, yearly_averages
from evaluation.findings import Finding, Kind, Severity, most_urgent_first, worst
from evaluation.key_figures import KeyFigures, key_figures
from evaluation.long_term_limits import ENOUGH_COVERAGE, judged, limit_findings
from evaluation.long_term_trends import battery_trends, energy_trends
from records.month import Month
from records.reading import Reading
from records.site import Site

HISTORY_MONTHS = 24
HISTORY_YEARS = 10  # a battery's longest usual life
COMPARABLE_MONTHS = 6  # a year with fewer is one season, so it is not compared with another year
_STRAINS = (Kind.LOAD_GROWING, Kind.PV_SHRINKING, Kind.GENERATOR_SHRINKING)


@dataclass(frozen=True, slots=True)
class _Evaluation:
    averages: Averages
    findings: tuple[Finding, ...]  # the most urgent first
    months: Mapping[Month, Averages]  # every row that was looked at, oldest first

    @property
    def severity(self) -> Severity:
        return worst(self.findings)

    @property
    def needs_electrician(self) -> bool:
        return any(finding.electrician for finding in self.findings)

    def as_json(self) -> dict[str, object]:
        return {**self.averages.as_json(), "findings": [finding.as_json() for finding in self.findings]}


@dataclass(frozen=True, slots=True)
class MonthEvaluation(_Evaluation):
    month: Month


@dataclass(frozen=True, slots=True)
class YearEvaluation(_Evaluation):
    year: int
    earlier_years: Mapping[int, Averages]  # those with any figure, oldest first
    key_figures: KeyFigures

    def as_json(self) -> dict[str, object]:
        return {**self.key_figures.as_json(), **_Evaluation.as_json(self)}


def evaluate_month(site: Site, readings: Sequence[Reading], month: Month) -> MonthEvaluation:
    """Needs the `HISTORY_MONTHS` before the month, and the first days after it for the fuel."""
    months = monthly_averages(site, readings, (month.plus(step) for step in range(-HISTORY_MONTHS, 1)))
    rows = list(months.values())
    findings = [*limit_findings(site, rows[-1], rows[:-1]), *_trends(site, rows, month.last, monthly=True)]
    findings += _thin_record(site, [rows[-1]])
    return MonthEvaluation(rows[-1], most_urgent_first(findings), months, month)


def evaluate_year(site: Site, readings: Sequence[Reading], year: int) -> YearEvaluation:
    """Years are compared with years (6.3.8). A first year is judged by the course of its months."""
    years = range(year - HISTORY_YEARS, year + 1)
    months = monthly_averages(
        site, readings, (Month(each, number) for each in years for number in range(1, 13))
    )
    by_year = {each: [months[Month(each, number)] for number in range(1, 13)] for each in years}
    averages = {each: yearly_averages(rows) for each, rows in by_year.items()}
    full = {
        each for each, rows in by_year.items() if sum(bool(row.values) for row in rows) >= COMPARABLE_MONTHS
    }
    comparable = [averages[each] if each in full else Averages(365) for each in years]
    filled = [index for index, row in enumerate(by_year[year]) if row.values]
    findings = list(limit_findings(site, averages[year], comparable[-2:-1] if year in full else []))
    if year in full and len(full) > 1:
        findings += _trends(site, comparable, dt.date(year, 12, 31), monthly=False)
    elif filled:
        # The last month may have only begun.
        last = max(
            (i for i in filled if judged(by_year[year][i], site.gauge) is not None), default=filled[-1]
        )
        findings += _trends(site, by_year[year][: last + 1], Month(year, last + 1).last, monthly=True)
    findings += _thin_record(site, by_year[year][filled[0] : filled[-1] + 1] if filled else by_year[year])
    earlier = {each: row for each, row in averages.items() if each < year and row.values}
    figures = key_figures(site, readings, year, by_year[year])
    return YearEvaluation(averages[year], most_urgent_first(findings), months, year, earlier, figures)


def _trends(site: Site, rows: Sequence[Averages], until: dt.date, *, monthly: bool) -> list[Finding]:
    findings = list(energy_trends(rows))
    strained = any(finding.kind in _STRAINS for finding in findings)
    since_new = rows
    if site.batteries_installed and site.batteries_installed <= until:
        # The rows of the old batteries say nothing about the new ones.
        years, new = until.year - site.batteries_installed.year, site.batteries_installed
        since_new = rows[-1 - (years * 12 + until.month - new.month if monthly else years) :]
    findings += battery_trends(site, since_new, until, monthly=monthly, strained=strained)
    if rows[-1].values and not any(
        judged(row, name) is not None for row in rows[:-1] for name in site.columns
    ):
        findings.append(Finding(Kind.TOO_FEW_MONTHS, Severity.OK, {}, "6.3"))
    return findings


def _thin_record(site: Site, rows: Sequence[Averages]) -> list[Finding]:
    days, length = sum(row.days.get(site.gauge, 0) for row in rows), sum(row.length for row in rows)
    if days * 100 >= length * ENOUGH_COVERAGE:
        return []
    return [Finding(Kind.FEW_READINGS, Severity.NOTE, {"days": days, "of": length}, "6.1")]
