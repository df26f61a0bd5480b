"""The seven load-and-generation scenarios with their causes (guide 5.2)."""

from dataclasses import dataclass, field
from statistics import median

from evaluation.battery import LOW_DAYS, Battery
from evaluation.energy import Energy, generator_not_delivering, no_pv
from evaluation.findings import Finding, Kind, Severity
from evaluation.ranking import reconciled
from evaluation.slow_causes import MUCH_LOST, slow_causes
from evaluation.trends import Change, energy_change, mean

FAR_TOO_MUCH_LOST = 45.0  # a bad cell even where more use or less generation explains the battery
STEADY_DAYS = 7  # the guide's "constant for a long time"
STEADY_SHARE = 0.2  # no day since then was further than this from the usual
_SUNSHINE = {"sunny": 1.0, "mixed": 0.7, "cloudy": 0.4, "rain": 0.2}
_LESS_SUPPLY = (Kind.PANELS_WEAK, Kind.POOR_WEATHER, Kind.LESS_GENERATOR)
_SECTION = "5.2"


@dataclass(slots=True)
class _Verdict:
    severity: Severity  # of the battery's trouble, which its causes share
    scenarios: set[str] = field(default_factory=set)
    findings: dict[Kind, Finding] = field(default_factory=dict)

    def add(self, scenario: str, kind: Kind, figures: dict[str, float], *, electrician: bool = False) -> None:
        severity = self.severity if scenario.startswith("1") else Severity.OK
        severity = Severity.WARNING if electrician else severity
        self.scenarios.add(scenario)
        self.findings[kind] = Finding(kind, severity, figures, _SECTION, electrician)


def load_generation_scenarios(
    battery: Battery, energy: Energy, severity: Severity
) -> tuple[list[str], list[Finding]]:
    """The scenarios that hold today, and their findings. `severity` is the battery's."""
    verdict = _Verdict(min(severity, Severity.WARNING))
    faults = [fault for fault in (no_pv(energy), generator_not_delivering(energy)) if fault]
    verdict.findings.update((fault.kind, fault) for fault in faults)
    if not faults:
        verdict.findings.update((each.kind, each) for each in slow_causes(battery, energy, verdict.severity))
    if battery.in_trouble or battery.rising:
        onset = battery.onset()
        load, generated = energy_change(energy.load, onset), energy_change(energy.generated, onset)
        if battery.in_trouble:
            if faults or any(kind in verdict.findings for kind in _LESS_SUPPLY):
                verdict.scenarios.add("1b")
            if Kind.LOAD_UP in verdict.findings:
                verdict.scenarios.add("1a")
            _low_or_falling(verdict, battery, energy, onset, load, generated)
        if battery.rising:
            _rising(verdict, energy, onset, load, generated)
    elif battery.steady_and_high:
        _steady_and_high(verdict, battery, energy)
    return sorted(verdict.scenarios), reconciled(verdict.findings, energy)


def _low_or_falling(
    verdict: _Verdict,
    battery: Battery,
    energy: Energy,
    onset: int,
    load: Change | None,
    generated: Change | None,
) -> None:
    grown = verdict.findings.get(Kind.LOAD_UP)
    if load and load.direction > 0 and not (grown and _size(grown) > load.now - load.before):
        verdict.add("1a", Kind.LOAD_UP, load.figures)
    if generated and generated.direction < 0:
        _why_generation_fell(verdict, energy, onset, generated)
    explained = bool(verdict.scenarios)
    lasting = battery.falling or battery.low_run >= LOW_DAYS
    balance = _balance(energy, onset)
    if balance and balance["generated"] > balance["load"]:
        _surplus(verdict, battery, balance, lasting=lasting, explained=explained)
    if load and generated and lasting and not battery.rising:
        figures = {"load_before": load.before, "generated_before": generated.before}
        figures |= {"load": load.now, "generated": generated.now}
        if battery.falling and load.direction < 0 < generated.direction:
            verdict.add("1d", Kind.ENERGY_VANISHING, figures, electrician=True)
        elif not explained and _sudden_fall(battery, energy, onset, load, generated):
            verdict.add("1d", Kind.SUDDEN_LOSSES, figures, electrician=True)
    if explained:
        verdict.findings.pop(Kind.CAUSE_UNKNOWN, None)
    if verdict.scenarios or battery.rising:
        return
    if balance and "pv" in energy.site.meters:  # or else nobody knows what was made
        verdict.add("1d", Kind.DEFICIT, balance)
    elif load or generated:
        verdict.add("1d", Kind.CAUSE_UNKNOWN, {})


def _size(finding: Finding) -> float:
    return finding.figures["now"] - finding.figures["before"]


def _balance(energy: Energy, onset: int) -> dict[str, float] | None:
    """Generation against load since the battery began to move, over a week at most."""
    loads = dict(energy.load)
    since = max(min(onset, -1), -7)
    both = [(value, loads[day]) for day, value in energy.generated if day > since and day in loads]
    if not both:
        return None
    generated, load = mean([pair[0] for pair in both]), mean([pair[1] for pair in both])
    balance = {"generated": round(generated, 6), "load": round(load, 6), "days": len(both)}
    if generated > load:
        balance["percent"] = (1 - load / generated) * 100
    return balance


def _surplus(
    verdict: _Verdict, battery: Battery, balance: dict[str, float], *, lasting: bool, explained: bool
) -> None:
    earlier = [value for day, value in battery.points if day <= -balance["days"]] or [battery.points[0][1]]
    # What went into the battery is not lost.
    if battery.rising or battery.points[-1][1] > earlier[-1] + battery.step / 2:
        verdict.scenarios.add("1c")
        verdict.findings[Kind.RECHARGING] = Finding(Kind.RECHARGING, Severity.OK, balance, _SECTION)
    elif not lasting:
        verdict.add("1c", Kind.CAUSE_UNKNOWN, balance)  # one morning does not condemn a battery
    elif balance["percent"] <= (FAR_TOO_MUCH_LOST if explained else MUCH_LOST):
        verdict.add("1c", Kind.SMALL_SURPLUS, balance)
    elif balance["days"] >= 2:
        verdict.add("1c", Kind.BAD_CELL, balance, electrician=True)
    else:
        verdict.add("1c", Kind.CAUSE_UNKNOWN, balance)


def _sudden_fall(battery: Battery, energy: Energy, onset: int, load: Change, generated: Change) -> bool:
    before = [value for day, value in battery.points if onset - 14 < day <= onset]
    if not battery.falling or len(before) < STEADY_DAYS or max(before) - min(before) > battery.step * 2.01:
        return False
    if generated.before < (1 - STEADY_SHARE) * load.before:  # then a source without a meter kept it steady
        return False
    for points, change in ((energy.load, load), (energy.generated, generated)):
        if any(
            abs(value - change.before) > STEADY_SHARE * change.before for day, value in points if day > onset
        ):
            return False
    # Too small to be called a change, these could still be what drained the battery.
    return (
        not load.direction
        and not generated.direction
        and (generated.now - load.now >= generated.before - load.before - 0.05 * load.before)
    )


def _why_generation_fell(verdict: _Verdict, energy: Energy, onset: int, generated: Change) -> None:
    verdict.scenarios.add("1b")
    fall = generated.before - generated.now
    pv, gen = energy_change(energy.pv, onset), energy_change(energy.gen, onset)
    generator_fell = gen is not None and gen.before - gen.now >= fall / 3
    if (
        gen
        and generator_fell
        and not {Kind.GENERATOR_NOT_DELIVERING, Kind.LESS_GENERATOR} & {*verdict.findings}
    ):
        verdict.findings.pop(Kind.GENERATOR_IDLE, None)
        verdict.add("1b", Kind.LESS_GENERATOR, gen.figures)
    if not pv or Kind.NO_PV in verdict.findings or (generator_fell and pv.before - pv.now < fall / 3):
        return
    change = pv if pv.now < pv.before else generated
    now = [energy.weather[day] for day, _ in energy.pv[-change.days :] if day in energy.weather]
    sunshine = mean([_SUNSHINE.get(weather, 0.7) for weather in now]) if now else None
    if sunshine is not None and sunshine <= 0.6 and _was_brighter(energy, change.before, sunshine):
        verdict.add("1b", Kind.POOR_WEATHER, change.figures)
    elif sunshine is not None and not 0.6 < sunshine <= 0.85:
        verdict.add("1b", Kind.PANELS_WEAK, change.figures)
    elif Kind.PANELS_WEAK not in verdict.findings and Kind.POOR_WEATHER not in verdict.findings:
        verdict.add("1b", Kind.PV_DOWN, change.figures)


def _was_brighter(energy: Energy, before: float, sunshine: float) -> bool:
    """False only if the weather was noted on days that gave as much as `before`, and was no better."""
    earlier = [energy.weather[day] for day, value in energy.pv if value >= before and day in energy.weather]
    return not earlier or max(_SUNSHINE.get(weather, 0.7) for weather in earlier) > sunshine + 0.01


def _rising(
    verdict: _Verdict, energy: Energy, onset: int, load: Change | None, generated: Change | None
) -> None:
    if load and load.direction < 0:
        verdict.add("2a", Kind.LOAD_DOWN, load.figures)
    if generated and generated.direction > 0:
        gen = energy_change(energy.gen, onset)
        if gen and gen.now - gen.before >= (generated.now - generated.before) / 2:
            verdict.add("2b", Kind.MORE_GENERATOR, gen.figures)
        else:
            verdict.add("2b", Kind.MORE_SUN, generated.figures)


def _steady_and_high(verdict: _Verdict, battery: Battery, energy: Energy) -> None:
    figures = {"value": median(value for _, value in battery.points[-7:])}
    if _generator_follows_weather(energy):
        verdict.add("3", Kind.WELL_RUN, figures)
    elif sum(value < battery.white_line for _, value in battery.points) >= 2:
        verdict.add("3", Kind.GOOD_SEASON, figures)
    else:
        verdict.add("3", Kind.SPARE_ENERGY, figures)


def _generator_follows_weather(energy: Energy) -> bool:
    """Did the generator give clearly more in the duller half of the last fortnight?"""
    generator = dict(energy.gen)
    by_sun = sorted((value, generator[day]) for day, value in energy.pv[-14:] if day in generator)
    half = len(by_sun) // 2
    if not half or by_sun[0][0] > 0.85 * by_sun[-1][0]:
        return False
    return sum(gen for _, gen in by_sun[:half]) > 1.5 * sum(gen for _, gen in by_sun[-half:])
