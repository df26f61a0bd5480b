"""The whole PDF: a summary, the battery's two pages, and a page for each parameter."""

import io
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from matplotlib.backends.backend_pdf import PdfPages

from evaluation.logger.battery import Bank, Battery, battery_of, paired
from evaluation.logger.mornings import counter_rises
from evaluation.logger.parameter import turning_differences
from evaluation.logger.series import DAY, Column, Floats, Log, Series
from messaging.language import Language
from templates.logger import graphs
from templates.logger.page import Page
from templates.logger.summary import NAMES, Section, moment, name_of, sections


@dataclass(frozen=True)
class LoggerPages:
    language: Language
    log: Log
    bank: Bank
    source: str  # the site's name and the file's
    paper: str = "a4"

    @cached_property
    def battery(self) -> Battery:
        return battery_of(self.log, self.bank)

    def summary(self, language: Language) -> list[Section]:
        return sections(language, self.log, self.battery, self.bank)

    def pdf(self) -> bytes:
        file, credit = io.BytesIO(), self.language.say("Made by Jualog. Method: IEA-PVPS T18-02:2022.")
        with PdfPages(file, metadata={"Title": self.source, "Creator": "Jualog"}) as document:
            for number, page in enumerate(self._pages(), 1):
                page.footer(credit, number)
                document.savefig(page.figure, dpi=200)
        return file.getvalue()

    @cached_property
    def _span(self) -> graphs.Span:
        return self.log.clock.min() // DAY * DAY, (self.log.clock.max() // DAY + 1) * DAY

    @cached_property
    def _close_span(self) -> graphs.Span:
        """A log of hours would be a sliver of its whole day."""
        first, last = float(self.log.clock.min()), float(self.log.clock.max())
        return (first, max(last, first + 300)) if last - first < 2 * DAY else self._span

    def _page(self, title: str) -> Page:
        first, last = (moment(self.log.clock[index]).date() for index in (0, -1))
        return Page(self.paper, title, f"{first} – {last} · {self.source}")

    def _pages(self) -> Iterator[Page]:
        yield from self._summary_pages()
        if self.battery.volts or self.battery.flow:
            yield self._battery_by_day()
            yield self._battery_states()
        for column in sorted(self.log.columns, key=_page_order):
            if series := self._drawn_series(column):
                name = f"{name_of(self.language, column.role)}: " if column.role else ""
                yield self._parameter(name + column.heading, series)

    def _summary_pages(self) -> Iterator[Page]:
        say = self.language.say
        page = self._page(title := say("Logger report"))
        key = say(
            "In a heat map, darker is higher and white is a gap. In a distribution, the curve is the Gauss "
            "fit and the dashed line the mean. A swing is the change from one turning point to the next."
        )
        for section in (*self.summary(self.language), Section(say("Reading the graphs"), [key])):
            page.heading(section.title)
            for line in section.lines:
                page.paragraph(line[:600])
                if page.top > page.height - 50 and line is not key:
                    yield page
                    page = self._page(title)
        yield page

    def _flow_name(self) -> str:
        is_power = self.battery.flow and self.battery.flow.unit == "W"
        return name_of(self.language, "battery_power" if is_power else "amps")

    def _battery_by_day(self) -> Page:
        language, battery = self.language, self.battery
        page = self._page(language.say("The battery, day by day"))
        for name, series in ((name_of(language, "volts"), battery.volts), (self._flow_name(), battery.flow)):
            if series:
                graphs.daily_profile(page.row(1 / 3, name)[0], language, series, self._span)
        if battery.balance:
            graphs.balance(page.row(1 / 3, language.say("Balance"))[0], language, battery.balance, self._span)
        return page

    def _battery_states(self) -> Page:
        language, battery = self.language, self.battery
        page = self._page(language.say("The battery's states and distributions"))
        volts = (name_of(language, "volts"), battery.volts)
        flow, soc = (self._flow_name(), battery.flow), (name_of(language, "soc"), battery.soc)
        if battery.volts and (states := [(name, series) for name, series in (flow, soc) if series]):
            titles = [language.say("{name} against voltage", name=name) for name, _ in states]
            for axes, (_, series) in zip(page.row(0.31, *titles), states, strict=True):
                graphs.state_diagram(axes, *paired(battery.volts, series), (battery.volts.unit, series.unit))
        spreads: list[tuple[str, Floats, str]] = []
        if days := battery.balance:
            spreads.append((language.say("Discharge a day"), days.discharged, days.unit))
            spreads.append((language.say("Charge a day"), days.charged, days.unit))
        measured = (volts, flow, soc, (name_of(language, "temperature"), battery.temperature))
        spreads += [(name, series.values, series.unit) for name, series in measured if series]
        for pair in (spreads[start : start + 2] for start in range(0, len(spreads), 2)):
            row = page.row(0.23, *(name for name, _, _ in pair))
            for axes, (_, values, unit) in zip(row, pair, strict=True):
                graphs.distribution(axes, language, values, unit)
        return page

    def _drawn_series(self, column: Column) -> Series | None:
        """A counter is drawn as the power that moved it."""
        series = self.log.of(column.values, column.unit)
        if series is None or series.unit != "kWh":
            return series
        watts = counter_rises(series) * 3.6e6 / np.diff(series.seconds)
        known = np.flatnonzero(np.isfinite(watts) & ~series.gaps)
        return Series(series.seconds[known], series.clock[known], watts[known], "W") if len(known) else None

    def _parameter(self, title: str, series: Series) -> Page:
        language, say, page = self.language, self.language.say, self._page(title)
        graphs.profile(page.row(0.25, say("Profile"), right=10)[0], language, series, self._close_span)
        graphs.heat_map(page.row(0.28, say("Heat map"), right=10)[0], language, series, self._span)
        ends, changes = turning_differences(series)
        titles = [say("Distribution")]
        if len(changes):
            (axes,) = page.row(0.22, say("Swings"), right=10)
            graphs.differences(axes, language, ends, np.abs(changes), series.unit, self._close_span)
            titles.append(say("Distribution of swings"))
        for axes, values in zip(page.row(0.25, *titles), (series.values, np.abs(changes)), strict=False):
            graphs.distribution(axes, language, values, series.unit)
        return page


def _page_order(column: Column) -> tuple[bool, bool]:
    """The battery's own parameters first, and unknown columns last."""
    return not column.role, column.role not in NAMES or column.unit == "kWh"
