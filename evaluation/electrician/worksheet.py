"""A page of answers: figures against their limits, what they rest on, and what is still missing."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field

from evaluation.daily import json_number
from evaluation.electrician.sizing import LoadTable, load_table
from evaluation.electrician.usage import Usage
from records.equipment import RATINGS, appliances_of, default_of, is_dc_only
from records.site import Site


class Missing(Exception):
    """Names of ratings, or of the other things in `messaging.worksheet_wordings.WANTED`."""

    def __init__(self, *names: str) -> None:
        super().__init__(*names)
        self.names = names


@dataclass(frozen=True, slots=True)
class Row:
    name: str
    value: float
    unit: str = ""
    at_least: float | None = None
    at_most: float | None = None

    @property
    def verdict(self) -> str | None:
        """`ok`, `low` or `high`. None for a figure that has no limit."""
        if self.at_least is not None and self.value < self.at_least - 1e-9:
            return "low"
        if self.at_most is not None and self.value > self.at_most + 1e-9:
            return "high"
        return None if self.at_least is None and self.at_most is None else "ok"

    def as_json(self) -> dict[str, object]:
        figures = {name: json_number(getattr(self, name)) for name in ("value", "at_least", "at_most")}
        return {**figures, "unit": self.unit, "verdict": self.verdict}


class Inputs:
    """A site's figures for the formulas. It notes each rating that is asked for, given or not."""

    def __init__(self, site: Site, usage: Usage) -> None:
        self.site, self.usage = site, usage
        self.asked: set[str] = set()
        appliances = appliances_of(site)
        self.listed: LoadTable | None = load_table(appliances) if appliances else None

    def get(self, name: str) -> float | None:
        if name not in RATINGS:
            return self._measured(name)
        self.asked.add(name)
        if name in self.site.equipment:
            return float(self.site.equipment[name])
        if name == "peak_w" and self.listed:
            return self.listed.ac_watts
        return self.usage.daily.get("gen_hours") if name == "run_hours" else default_of(self.site, name)

    def choice(self, name: str) -> str:
        self.asked.add(name)
        return self.site.equipment.get(name, "")

    def need(self, *names: str) -> list[float]:
        """Raises with all that are missing, so that they are asked for at once. A choice gives no value."""
        choices = [name for name in names if name in RATINGS and RATINGS[name].choices]
        values = {name: self.get(name) for name in names if name not in choices}
        lacking = [n for n in names if (not self.choice(n) if n in choices else values[n] is None)]
        if lacking:
            raise Missing(*lacking)
        return [value for value in values.values() if value is not None]

    def share(self, name: str) -> float:
        return self.need(name)[0] / 100

    def inverter(self) -> float:
        """The efficiency on the way from the battery to the load."""
        return 1 if is_dc_only(self.site) else self.share("inverter_efficiency")

    def _measured(self, name: str) -> float | None:
        if name == "kwp":
            return float(self.site.kwp) if self.site.kwp else None
        if name == "load" and not self.usage.daily.get("load"):
            return (self.listed.ac_wh + self.listed.dc_wh) / 1000 if self.listed else None
        return self.usage.running_kw if name == "running_kw" else self.usage.daily.get(name)


Check = Callable[[Inputs], Iterable[Row]]


@dataclass(frozen=True, slots=True)
class Section:
    name: str
    rows: list[Row] = field(default_factory=list)
    missing: list[str] = field(default_factory=list)


def work_out(name: str, inputs: Inputs, *checks: Check) -> Section:
    """A check that lacks something keeps the rows that it had by then, and does not stop the others."""
    section = Section(name)
    for check in checks:
        try:
            for row in check(inputs):
                section.rows.append(row)
        except Missing as missing:
            section.missing.extend(each for each in missing.names if each not in section.missing)
    return section


def installed(name: str, needed: float, inputs: Inputs, *, label: str = "") -> Iterator[Row]:
    """A rating against what is needed."""
    yield Row(label or name, inputs.need(name)[0], RATINGS[name].unit, at_least=needed)


@dataclass(frozen=True, slots=True)
class Worksheet:
    name: str
    inputs: Inputs
    sections: list[Section]

    @property
    def rows(self) -> dict[str, Row]:
        return {row.name: row for section in self.sections for row in section.rows}

    @property
    def missing(self) -> list[str]:
        return list(dict.fromkeys(name for section in self.sections for name in section.missing))

    def as_json(self) -> dict[str, object]:
        site, asked = self.inputs.site, [name for name in RATINGS if name in self.inputs.asked]
        defaults = {name: default_of(site, name) for name in asked if name not in site.equipment}
        return {
            "site": site.code,
            "readings": {"first": str(self.inputs.usage.first), "last": str(self.inputs.usage.last)},
            "figures": {name: row.as_json() for name, row in self.rows.items()},
            "missing": self.missing,
            "equipment": {name: stored_value(site, name) for name in asked if name in site.equipment},
            "defaults": {name: value for name, value in defaults.items() if value is not None},
        }


def stored_value(site: Site, name: str) -> float | str:
    return site.equipment[name] if RATINGS[name].choices else float(site.equipment[name])
