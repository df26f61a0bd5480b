"""What an evaluation finds: data with its evidence, never a sentence."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from enum import IntEnum, StrEnum, auto


class Severity(IntEnum):
    OK = 0
    NOTE = 1
    WARNING = 2
    DANGER = 3


class Kind(StrEnum):
    """Stable names. Findings of equal severity are reported in this order, but see `Finding.weight`."""

    # The day (guide 5)
    BELOW_SCALE = auto()
    NO_PV = auto()
    GENERATOR_NOT_DELIVERING = auto()
    BATTERY_LOW = auto()
    BATTERY_FALLING = auto()
    FREQUENT_DIPS = auto()
    BATTERY_DIP = auto()
    ABOVE_SCALE = auto()
    ENERGY_VANISHING = auto()
    BAD_CELL = auto()
    LOSSES_UP = auto()
    LOAD_UP = auto()
    PANELS_WEAK = auto()
    POOR_WEATHER = auto()
    PV_DOWN = auto()
    LESS_GENERATOR = auto()
    SUDDEN_LOSSES = auto()
    BATTERY_WORN = auto()
    GENERATOR_IDLE = auto()
    SMALL_SURPLUS = auto()
    DEFICIT = auto()
    CAUSE_UNKNOWN = auto()
    ODD_TIME = auto()
    BATTERY_RISING = auto()
    RECHARGING = auto()
    LOAD_DOWN = auto()
    MORE_SUN = auto()
    MORE_GENERATOR = auto()
    BATTERY_GOOD = auto()
    WELL_RUN = auto()
    GOOD_SEASON = auto()
    SPARE_ENERGY = auto()
    TOO_FEW_DAYS = auto()
    # The month and the year (guide 6.3)
    BATTERY_SPENT = auto()
    BATTERY_SUDDEN_DROP = auto()
    BATTERY_EARLY_FADE = auto()
    BATTERY_NEAR_END = auto()
    BATTERY_AVERAGE_LOW = auto()
    LOSSES_HIGH = auto()
    LOSSES_CLIMBING = auto()
    FUEL_VERY_HIGH = auto()
    YIELD_LOW = auto()
    BATTERY_FADING = auto()
    METERS_DISAGREE = auto()
    FUEL_HIGH = auto()
    FUEL_LOG_DOUBTFUL = auto()
    LOAD_GROWING = auto()
    PV_SHRINKING = auto()
    SHARE_BELOW_DESIGN = auto()
    YIELD_HIGH = auto()
    SYSTEM_FUEL_RISING = auto()
    FEW_READINGS = auto()
    BATTERY_IMPROVING = auto()
    BATTERY_STEADY = auto()
    LOAD_SHRINKING = auto()
    LOAD_STEADY = auto()
    PV_GROWING = auto()
    GENERATOR_GROWING = auto()
    GENERATOR_SHRINKING = auto()
    GENERATION_STEADY = auto()
    SHARE_MEETS_DESIGN = auto()
    YIELD_NORMAL = auto()
    LOSSES_NORMAL = auto()
    FUEL_NORMAL = auto()
    TOO_FEW_MONTHS = auto()


_ORDER = {kind: place for place, kind in enumerate(Kind)}


@dataclass(frozen=True, slots=True)
class Finding:
    kind: Kind
    severity: Severity
    figures: Mapping[str, float] = field(default_factory=dict)  # the evidence
    section: str = ""  # of the guide
    electrician: bool = False
    weight: float = 0.0  # causes that have one share the place of LOAD_UP, the heaviest first

    def as_json(self) -> dict[str, object]:
        return {
            "kind": self.kind.value,
            "severity": self.severity.name.lower(),
            "section": self.section,
            "electrician": self.electrician,
            "figures": {name: round(value, 4) for name, value in self.figures.items()},
        }


def most_urgent_first(findings: Iterable[Finding]) -> tuple[Finding, ...]:
    def place(finding: Finding) -> tuple[int, int, float]:
        return -finding.severity, _ORDER[Kind.LOAD_UP if finding.weight else finding.kind], -finding.weight

    return tuple(sorted(findings, key=place))


def worst(findings: Iterable[Finding]) -> Severity:
    return max((finding.severity for finding in findings), default=Severity.OK)
