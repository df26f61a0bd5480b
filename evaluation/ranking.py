"""Makes one account of the causes that the rules found apart: none contradicts another, the largest leads."""

from dataclasses import replace
from statistics import median

from evaluation.energy import Energy
from evaluation.findings import Finding, Kind
from evaluation.panels import share_of_clouds
from evaluation.trends import Change, mean

WEATHER_WEIGHT = 0.5  # ours: clouds pass and cannot be mended, and a system is sized for some
HABIT, HABIT_WEIGHT = 1.25, 3.0  # ours: use that stays this high drains the battery in any weather
_SKY = (Kind.POOR_WEATHER, Kind.PV_DOWN)
_MEASURED = (Kind.LOAD_UP, Kind.PANELS_WEAK, Kind.LESS_GENERATOR, Kind.GENERATOR_IDLE, *_SKY)
_LOSSES = (Kind.ENERGY_VANISHING, Kind.BAD_CELL, Kind.LOSSES_UP, Kind.SUDDEN_LOSSES)
_TOO_LITTLE_MADE = (Kind.SMALL_SURPLUS, Kind.DEFICIT, Kind.GENERATOR_IDLE, Kind.CAUSE_UNKNOWN)
# Over different spans a figure can be both up and down. The finding that asks for action is told.
_SILENCES: dict[Kind, tuple[Kind, ...]] = {
    **dict.fromkeys(_LOSSES, _TOO_LITTLE_MADE),
    **dict.fromkeys((*_SKY, Kind.PANELS_WEAK), (Kind.MORE_SUN,)),
    Kind.ENERGY_VANISHING: (*_TOO_LITTLE_MADE, Kind.LOAD_UP),
    Kind.LOAD_UP: (Kind.LOAD_DOWN,),
    Kind.LESS_GENERATOR: (Kind.MORE_GENERATOR,),
}


def reconciled(found: dict[Kind, Finding], energy: Energy) -> list[Finding]:
    silenced = {other for kind in found for other in _SILENCES.get(kind, ())}
    findings = {kind: each for kind, each in found.items() if kind not in silenced}
    if (panels := findings.get(Kind.PANELS_WEAK)) and (clouds := findings.pop(Kind.POOR_WEATHER, None)):
        weak = panels.figures["now"] / panels.figures["before"]
        if weak and (share := share_of_clouds(energy, clouds.figures["now"], weak)):
            figures = Change(share.before, share.now, int(clouds.figures["days"]), -1).figures
            findings[Kind.POOR_WEATHER] = replace(clouds, figures=figures)
    return [
        replace(each, weight=_weight(each, energy)) if each.kind in _MEASURED else each
        for each in findings.values()
    ]


def _weight(finding: Finding, energy: Energy) -> float:
    """The kWh a day that a cause explains, weighted as above."""
    if finding.kind is Kind.GENERATOR_IDLE:
        return _usual_run(energy)
    before, now = finding.figures["before"], finding.figures["now"]
    if finding.kind is Kind.LESS_GENERATOR:
        return before - now if now else max(before, _usual_run(energy))
    if finding.kind is Kind.LOAD_UP:
        # The median, because one feast is not a habit.
        usual = median(value for _, value in energy.load[-max(3, int(finding.figures["days"])) :])
        more = max(usual - before, (now - before) / 3)
        return more * HABIT_WEIGHT if before + more > before * HABIT else more
    if finding.kind is Kind.PANELS_WEAK:
        return before - now
    # Against the site's average day, since the finding compares with a bright one.
    average = mean([value for _, value in energy.pv])
    return max(average - now, (before - now) / 4) * WEATHER_WEIGHT


def _usual_run(energy: Energy) -> float:
    return median([value for _, value in energy.gen if value] or [0.0])
