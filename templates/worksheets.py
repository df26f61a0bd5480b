"""A worksheet put into words, once, for paper, the console and the terminal."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from markupsafe import Markup

from evaluation.electrician.capacity_sheet import tests_of_this_bank, usable_ah
from evaluation.electrician.worksheet import Row, Section, Worksheet
from messaging import worksheet_wordings as words
from messaging.language import Language, rounded
from records.capacity_test import CapacityTest
from records.equipment import RATINGS, appliances_of, default_of
from records.rating import figure_text
from records.site import Site
from templates.discharge_chart import discharge_chart
from templates.pdf import render_pdf


class Line(NamedTuple):
    label: str
    value: str
    limit: str = ""
    verdict: str = ""  # ok, low or high
    verdict_text: str = ""


@dataclass(frozen=True, slots=True)
class Part:
    title: str
    lines: Sequence[Line]
    remedies: Sequence[str] = ()
    requests: Sequence[str] = ()
    note: str = ""
    chart: Markup | None = None


@dataclass(frozen=True, slots=True)
class Page:
    language: Language
    site: Site
    title: str
    period: str
    source: str
    parts: Sequence[Part]
    ratings: Sequence[Line]  # what the figures rest on
    appliances: Sequence[str] = ()

    @property
    def verdict(self) -> tuple[str, str]:
        """A style and a sentence. Nothing for a page that checks nothing."""
        say, lines = self.language.say, [line for part in self.parts for line in part.lines]
        if failed := [line.label for line in lines if line.verdict in ("low", "high")]:
            return "warning", say("Needs attention: {names}.", names="; ".join(dict.fromkeys(failed)))
        if any(part.requests for part in self.parts):
            return "info", say("Some figures are still needed. See below.")
        return ("good", say("All is well.")) if self.parts else ("", "")

    def pdf(self, paper: str = "a4") -> bytes:
        return render_pdf("worksheet.html", self.language, page=self, site=self.site, paper=paper)

    def text(self) -> str:
        out = [f"{self.site.code}: {self.title} {self.period}".strip(), self.verdict[1]]
        for part in (*self.parts, Part(self.language.say("Equipment"), self.ratings)):
            rows = [f"{a:<44}{b:>14}  {limit:<18}{said}".rstrip() for a, b, limit, _, said in part.lines]
            body = [*rows, *part.remedies, *part.requests, part.note]
            out += [f"\n{part.title}", *(f"  {line}" for line in body if line)] if any(body) else []
        return "\n".join(filter(None, [*out, *(f"  {each}" for each in self.appliances)]))


def worksheet_page(language: Language, sheet: Worksheet, tests: Sequence[CapacityTest] = ()) -> Page:
    site, usage = sheet.inputs.site, sheet.inputs.usage
    parts = worksheet_parts(language, sheet)
    if done := tests_of_this_bank(site, tests):
        days = [site.local(test.started_at) for test in done]
        history = [
            Line(f"{language.day(day)} {day.year}", _figure(usable_ah(sheet.inputs, test), "Ah"))
            for day, test in zip(days, done, strict=True)
        ]
        parts.append(Part(language.say("Tests of this battery"), history))
    period = f"{language.day(usage.first)} – {language.day(usage.last)} {usage.last.year}"
    ratings = rating_lines(language, site, [name for name in RATINGS if name in sheet.inputs.asked])
    appliances = [str(each) for each in appliances_of(site)] if sheet.name == "sizing" else []
    title = language.say(words.TITLES[sheet.name])
    return Page(language, site, title, period, words.SOURCES[sheet.name], parts, ratings, appliances)


def equipment_page(language: Language, site: Site) -> Page:
    """With blanks for what is not known, to be filled in on a visit."""
    ratings = rating_lines(language, site, list(RATINGS), blanks=True)
    title = language.say(words.TITLES["equipment"])
    return Page(language, site, title, "", "", [], ratings, [str(each) for each in appliances_of(site)])


def worksheet_parts(language: Language, sheet: Worksheet) -> list[Part]:
    return [_part(language, sheet, section) for section in sheet.sections if section.rows or section.missing]


def rating_lines(language: Language, site: Site, names: Sequence[str], *, blanks: bool = False) -> list[Line]:
    lines = []
    for name in names:
        rating, stored = RATINGS[name], site.equipment.get(name, "")
        label = language.say(rating.label)
        if stored in rating.choices:
            lines.append(Line(label, language.say(rating.choices[stored])))
        elif stored:
            lines.append(Line(label, f"{stored} {rating.unit}".strip()))
        elif (default := default_of(site, name)) is not None:
            lines.append(Line(label, f"{figure_text(default)} {rating.unit}", language.say("default")))
        elif blanks:
            lines.append(Line(label, f"______ {rating.unit}".strip()))
    return lines


def _part(language: Language, sheet: Worksheet, section: Section) -> Part:
    site, usage = sheet.inputs.site, sheet.inputs.usage
    remedies = (words.REMEDIES.get((row.name, row.verdict or "")) for row in section.rows)
    note, chart = words.NOTES.get(section.name) if section.rows or section.name == "capacity" else None, None
    if section.name == "discharge" and section.rows:
        note, chart = words.BY_VOLTAGE if site.gauge == "volts" else None, discharge_chart(language, usage)
    return Part(
        language.say(words.SECTIONS[section.name]),
        [_line(language, row) for row in section.rows],
        [language.say(remedy) for remedy in dict.fromkeys(remedies) if remedy],
        words.requests(language, site.code, section.missing),
        language.say(note) if note else "",
        chart,
    )


def _line(language: Language, row: Row) -> Line:
    limits = [limit for limit in (row.at_least, row.at_most) if limit is not None]
    # A failed figure must not be rounded onto its limit.
    finer = row.verdict != "ok" and _figure(row.value, row.unit) in [_figure(n, row.unit) for n in limits]
    shown = [_figure(limit, row.unit, finer=finer) for limit in limits]
    if len(shown) == 2:
        limit = f"{shown[0].split()[0]} – {shown[1]}"
    else:
        limit = "".join(f"{'≤' if row.at_least is None else '≥'} {each}" for each in shown)
    verdict = language.say(words.VERDICTS[row.verdict]) if row.verdict else ""
    value = _figure(row.value, row.unit, finer=finer)
    return Line(words.row_label(language, row.name), value, limit, row.verdict or "", verdict)


def _figure(value: float, unit: str, *, finer: bool = False) -> str:
    if unit == "V":
        places = 2 if value < 100 else 1
    else:
        places = 0 if unit == "%" or abs(value) >= 100 else 1 if abs(value) >= 10 or unit == "h" else 2
    return f"{figure_text(float(rounded(value, places + 2 * finer)))} {unit}".strip()
