"""The monthly and the yearly report."""

import datetime as dt
from collections.abc import Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from itertools import groupby

from markupsafe import Markup

from evaluation.averages import Averages, yearly_averages
from evaluation.electrician.generator_sheet import month_sheet
from evaluation.electrician.usage import usage_between
from evaluation.findings import Finding, Kind, Severity
from evaluation.long_term import YearEvaluation, evaluate_month, evaluate_year
from evaluation.long_term_limits import judged
from evaluation.month_log import evaluate_days, warnings_of
from evaluation.short_term import DayEvaluation
from evaluation.zones import LOW_ZONES, Zone
from messaging.advice import sentences, title
from messaging.language import Language, rounded
from records.errors import JualogError
from records.generator_service import Service
from records.month import Month
from records.reading import Reading
from records.site import Site
from templates import charts
from templates.pdf import render_html, render_pdf
from templates.report_tables import LONGEST_NOTE, days_table, months_table
from templates.worksheets import worksheet_parts

PAPERS = ("a4", "letter")
LONGEST_LOGBOOK = 60  # notes on the yearly report


@dataclass(frozen=True, slots=True)
class Report:
    template: str
    language: Language
    context: dict[str, object]

    def html(self, paper: str = "a4") -> str:
        return render_html(self.template, self.language, paper=_paper(paper), **self.context)

    def pdf(self, paper: str = "a4") -> bytes:
        return render_pdf(self.template, self.language, paper=_paper(paper), **self.context)


@dataclass(frozen=True, slots=True)
class Advice:
    severity: Severity
    title: str
    lines: tuple[str, ...]  # none for a warning that has passed
    when: str = ""


def _paper(name: str) -> str:
    if name.lower() not in PAPERS:
        raise JualogError(f"{name!r} is not a paper size. Choose a4 or letter.")
    return name.lower()


def month_report(
    language: Language,
    site: Site,
    readings: Sequence[Reading],
    month: Month,
    services: Sequence[Service] = (),
) -> Report:
    """Templates 1 to 4 with the month's advice, and Template 5 so far. Readings as for `evaluate_month`."""
    evaluation = evaluate_month(site, readings, month)
    days = evaluate_days(site, readings, month)
    own = [reading for reading in readings if month.first <= reading.day <= month.last]
    said = _advice(language, site, evaluation.findings)
    shown = [month.plus(step) for step in (-12, -3, -2, -1, 0)]
    rows = {language.month(each, short=True): evaluation.months[each] for each in shown}
    good = sum(day.zone is Zone.WHITE for day in days)
    low = sum(day.zone in LOW_ZONES for day in days)
    tiles = _tiles(language, site, evaluation.averages)
    tiles.insert(1, (language.say("Good mornings"), f"{good} / {good + low}" if good + low else "–", ""))
    usage = usage_between(site, readings, month.first, month.last)
    operation = worksheet_parts(language, month_sheet(site, usage, readings, services))
    context = {
        "site": site,
        "period": language.month(month),
        "operation": operation,
        "empty": not own,
        "tiles": tiles,
        **day_charts(language, site, own, days, month.days()),
        **_sorted_advice(_morning_advice(language, site, days) + said),
        "notes": [(language.day(each.day), each.note) for each in own if len(each.note or "") > LONGEST_NOTE],
        "days": days_table(language, site, month, own, days, evaluation.averages),
        "months": months_table(language, site, {name: row for name, row in rows.items() if row.values}, {}),
    }
    if context["verdict"] == "ok" and any(part.remedies for part in operation):
        context["verdict"] = "note"
    return Report("month_report.html", language, context)


def day_charts(
    language: Language,
    site: Site,
    readings: Sequence[Reading],
    evaluations: Sequence[DayEvaluation],
    days: Sequence[dt.date],
) -> dict[str, Markup | None]:
    """The four graphs for any run of days. One that the site's meters cannot fill is None."""
    labels = [str(day.day) for day in days]
    levels = {each.day: each.level for each in evaluations}
    dailies = {each.day: each.daily for each in evaluations}
    weather = {each.day: each.weather for each in readings}
    generated, load, shares = (
        [getattr(dailies[day], name) if day in dailies else None for day in days]
        for name in ("generated", "load", "pv_share")
    )
    hybrid = {"pv", "gen"} <= set(site.meters)
    return {
        "battery_chart": charts.battery_chart(language, site, labels, [levels.get(day) for day in days]),
        "energy_chart": charts.energy_chart(language, labels, generated, load) if site.meters else None,
        "share_chart": charts.share_chart(language, shares) if hybrid else None,
        "weather_chart": charts.weather_chart(language, [weather.get(day) for day in days]),
    }


def year_report(language: Language, site: Site, readings: Sequence[Reading], year: int) -> Report:
    """Templates 5 and 6, with earlier years beside them. Readings as for `evaluate_year`."""
    evaluation = evaluate_year(site, readings, year)
    this, last = ([evaluation.months[Month(each, n)] for n in range(1, 13)] for each in (year, year - 1))
    labels, compared = language.month_names(short=True), year - 1 in evaluation.earlier_years

    def series(rows: Sequence[Averages], name: str) -> list[Decimal | None]:
        return [row.values.get(name) for row in rows]

    def average(of_year: int) -> str:
        return language.say("Average {year}", year=of_year)

    totals = {average(year): evaluation.averages}
    totals |= {average(each): row for each, row in sorted(evaluation.earlier_years.items(), reverse=True)}
    battery_before = (str(year - 1), series(last, site.gauge)) if compared else None
    energy_before = (str(year - 1), series(last, "generated"), series(last, "load")) if compared else None
    energy = charts.energy_chart(
        language, labels, series(this, "generated"), series(this, "load"), earlier=energy_before
    )
    last_year = dict(zip(labels, last, strict=True)), {average(year - 1): yearly_averages(last)}
    notes = [(language.day(each.day), each.note) for each in readings if each.day.year == year and each.note]
    context = {
        "site": site,
        "period": str(year),
        "empty": not evaluation.averages.values,
        "tiles": _tiles(language, site, evaluation.averages),
        "battery_chart": charts.battery_chart(
            language, site, labels, series(this, site.gauge), earlier=battery_before
        ),
        "energy_chart": energy if site.meters else None,
        "share_chart": charts.share_chart(language, series(this, "pv_share"))
        if "gen" in site.meters
        else None,
        "weather_chart": None,
        **_sorted_advice(
            _advice(language, site, evaluation.findings)
            + _latest_advice(language, site, readings, evaluation)
        ),
        "months": months_table(language, site, dict(zip(labels, this, strict=True)), totals),
        "key_figures": evaluation.key_figures,
        "last_year": year - 1,
        "last_months": months_table(language, site, *last_year) if compared else None,
        "notes": notes[-LONGEST_LOGBOOK:],
        "notes_left_out": max(0, len(notes) - LONGEST_LOGBOOK),
    }
    return Report("year_report.html", language, context)


def _tiles(language: Language, site: Site, averages: Averages) -> list[tuple[str, str, str]]:
    say, by_charge = language.say, site.gauge == "soc"
    wanted = (
        (site.gauge, say("Battery average"), 0 if by_charge else 2, "%" if by_charge else "V"),
        ("generated", say("Made a day"), 1, "kWh"),
        ("load", say("Used a day"), 1, "kWh"),
        ("pv_share" if site.has_generator else "", say("Solar share"), 0, "%"),
        ("losses", say("Losses"), 0, "%"),
        ("fuel", say("Fuel a month"), 1, say("litres")),
    )
    return [
        (name, rounded(averages.values[column], places), unit)
        for column, name, places, unit in wanted
        if column in averages.values
    ]


def _advice(language: Language, site: Site, findings: Sequence[Finding], when: str = "") -> list[Advice]:
    return [
        Advice(finding.severity, title(language, finding), tuple(sentences(language, site, finding)), when)
        for finding in findings
    ]


def _latest_advice(
    language: Language, site: Site, readings: Sequence[Reading], year: YearEvaluation
) -> list[Advice]:
    """A year's average can hide the trouble that the year ended in."""
    judgeable = [
        month for month, row in year.months.items() if month.year == year.year and judged(row, site.gauge)
    ]
    if not judgeable:
        return []
    told = {finding.kind for finding in year.findings}
    findings = evaluate_month(site, readings, judgeable[-1]).findings
    warnings = [each for each in findings if each.severity >= Severity.WARNING and each.kind not in told]
    return _advice(language, site, warnings, language.month(judgeable[-1], short=True))


def _morning_advice(language: Language, site: Site, days: Sequence[DayEvaluation]) -> list[Advice]:
    """What still stood in the month's last days is told in full. What had passed is only named."""
    advice = []
    for warning in warnings_of(days):
        finding = warning.finding
        if finding.kind is Kind.CAUSE_UNKNOWN:
            continue
        standing = (days[-1].day - warning.days[-1]).days < 3
        lines, severity = [], Severity.NOTE
        if standing:
            lines, severity = sentences(language, site, finding)[:2], finding.severity
        elif finding.severity is Severity.DANGER:
            lines = [language.say("If the power did not cut out by itself, call the electrician.")]
            severity = finding.severity
        when = _day_ranges(language, warning.days, [day.day for day in days])
        advice.append(Advice(severity, title(language, finding), tuple(lines), when))
    return advice


def _day_ranges(language: Language, days: Sequence[dt.date], read: Sequence[dt.date]) -> str:
    """A day that was not read does not break a range."""
    runs = [list(run) for stood, run in groupby(read, key=lambda day: day in days) if stood]
    ranges = ", ".join(f"{run[0].day}–{run[-1].day}" if len(run) > 1 else str(run[0].day) for run in runs)
    return f"{ranges} {language.month_names(short=True)[days[0].month - 1]}"


def _sorted_advice(advice: list[Advice]) -> dict[str, object]:
    """The most urgent first. A remedy that several findings share is printed once."""
    ordered, said = [], set[str]()
    for each in sorted(advice, key=lambda each: -each.severity):
        lines = each.lines[:1] + tuple(line for line in each.lines[1:] if line not in said)
        ordered.append(replace(each, lines=lines))
        said.update(lines)
    return {
        "verdict": max((each.severity for each in advice if each.lines), default=Severity.OK).name.lower(),
        "concerns": [each for each in ordered if each.severity and each.lines],
        "passed": [each for each in ordered if not each.lines],
        "fine": [each for each in ordered if not each.severity],
    }
