"""How often the daily rules warn a healthy site, and how soon they name a planted fault.

    python benchmarks/advice.py [--first-seed 5000] [--sites 200] [--strength 1.0]

Tune on seeds under 2000 only. The definitions use the simulation alone, never the rules:

- A false warning is any warning or danger at a site without a planted fault, whatever its weather.
- A disconnection shows on the first reading where that meter stands still though the healthy twin's moved.
- Any other fault shows on the first of two readings running that are 0.2 V (for each 12 V), or 15 points
  of charge, under the healthy twin's: the same site, weather and users without the fault.
- Naming every cause must not pay. So of the mornings from showing to four days later, it counts those whose
  first cause was not the planted one, and those that name such a cause at all, even a real dull spell.
"""

import argparse
import datetime as dt
import time
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from itertools import pairwise

from evaluation.findings import Kind, Severity
from evaluation.short_term import HISTORY_DAYS, DayEvaluation, evaluate_day
from jualog.demo.simulation import Fault, simulate
from records.reading import Reading
from records.site import Site

YEAR = dt.date(2026, 1, 1)
WITHIN_DAYS = 4
NAMES = {
    Fault.OVERLOADED: {Kind.LOAD_UP},
    Fault.DIRTY_PANELS: {Kind.PANELS_WEAK, Kind.PV_DOWN},
    Fault.DYING_BATTERY: {Kind.BAD_CELL, Kind.LOSSES_UP, Kind.SUDDEN_LOSSES, Kind.ENERGY_VANISHING},
    Fault.PV_DISCONNECTED: {Kind.NO_PV},
    Fault.GENERATOR_DISCONNECTED: {Kind.GENERATOR_NOT_DELIVERING},
    Fault.GENERATOR_UNUSED: {Kind.LESS_GENERATOR, Kind.GENERATOR_IDLE},
    Fault.LONG_RAINS: {Kind.POOR_WEATHER, Kind.PV_DOWN},
}
CAUSES = set().union(*NAMES.values())
STILL_METER = {Fault.PV_DISCONNECTED: "pv", Fault.GENERATOR_DISCONNECTED: "gen"}
GENERATOR_FAULTS = (Fault.GENERATOR_DISCONNECTED, Fault.GENERATOR_UNUSED)
_HYBRID, _SOLAR = ("pv", "gen", "ac", "dc"), ("pv", "ac")
_KINDS_OF_SITE = (
    (12, "volts", _HYBRID, "1.4"),
    (24, "volts", _HYBRID, "3"),
    (48, "volts", ("pv", "gen", "ac"), "10"),
    (48, "soc", _HYBRID, "5"),
    (12, "volts", ("pv", "dc"), "0.6"),
    (24, "soc", _SOLAR, "2"),
)


def site_for(seed: int, *, generator: bool = False) -> Site:
    kinds = [kind for kind in _KINDS_OF_SITE if not generator or "gen" in kind[2]]
    volts, gauge, meters, kwp = kinds[seed % len(kinds)]
    return Site("SIM", volts, meters, "Africa/Nairobi", "KE", gauge=gauge, kwp=Decimal(kwp), simulated=True)


def evaluations(site: Site, readings: list[Reading], since: dt.date) -> Iterator[DayEvaluation]:
    for index, reading in enumerate(readings):
        if reading.day >= since:
            yield evaluate_day(site, readings[max(0, index - HISTORY_DAYS) : index + 1], reading.day)


def healthy_days(seeds: range) -> Counter[str]:
    counts: Counter[str] = Counter()
    for seed in seeds:
        site = site_for(seed)
        for evaluation in evaluations(site, simulate(site, YEAR, 365, seed=seed), YEAR):
            counts["days"] += 1
            counts["warning"] += evaluation.severity >= Severity.WARNING
            counts["note"] += evaluation.severity is Severity.NOTE
            counts["electrician"] += evaluation.needs_electrician
    return counts


def first_shown(site: Site, fault: Fault, faulty: list[Reading], twin: list[Reading]) -> dt.date | None:
    gap = Decimal(15) if site.gauge == "soc" else Decimal("0.2") * site.volts / 12
    for (first, first_twin), (second, second_twin) in pairwise(zip(faulty, twin, strict=True)):
        if meter := STILL_METER.get(fault):
            still = first.values[meter] == second.values[meter]
            if still and first_twin.values[meter] != second_twin.values[meter]:
                return second.day
        elif all(
            healthy.values[site.gauge] - reading.values[site.gauge] >= gap
            for reading, healthy in ((first, first_twin), (second, second_twin))
        ):
            return first.day
    return None


@dataclass
class Trial:
    delay: int | None  # days from showing to being named; 0 if it was named sooner
    warned: bool
    led: bool  # it was the first cause given, the one that the reply names
    mornings: int  # from showing to four days later
    other_first: int  # of those mornings, with a cause that was not planted in first place
    other_named: int  # and in any place


def trial(fault: Fault, seed: int, strength: float = 1.0) -> Trial | None:
    """None if the site absorbs the fault, so that it never shows."""
    site = site_for(seed, generator=fault in GENERATOR_FAULTS)
    start = YEAR + dt.timedelta(seed * 37 % 365)
    planted = start + dt.timedelta(40)
    demand = 1.6 if fault is Fault.GENERATOR_UNUSED else 1.0
    faulty = simulate(site, start, 85, fault, planted, seed, demand=demand, strength=strength)
    shown = first_shown(site, fault, faulty, simulate(site, start, 85, seed=seed, demand=demand))
    if shown is None or (faulty[-1].day - shown).days < WITHIN_DAYS:
        return None
    days = list(evaluations(site, faulty, planted + dt.timedelta(1)))
    named = [each.day for each in days if any(finding.kind in NAMES[fault] for finding in each.findings)]
    in_time = [each for each in days if (each.day - shown).days <= WITHIN_DAYS]
    warned = any(each.severity >= Severity.WARNING for each in in_time)
    leading = {
        next((found.kind for found in each.findings if found.kind in CAUSES), None) for each in in_time
    }
    mornings = [
        [found.kind not in NAMES[fault] for found in each.findings if found.kind in CAUSES]
        for each in in_time
        if each.day >= shown
    ]
    return Trial(
        max(0, (named[0] - shown).days) if named else None,
        warned,
        bool(leading & NAMES[fault]),
        len(mornings),
        sum(any(others[:1]) for others in mornings),
        sum(any(others) for others in mornings),
    )


def microseconds_a_call() -> float:
    site = site_for(0)
    readings = simulate(site, YEAR, 365)
    started = time.process_time()
    count = sum(1 for _ in range(10) for _ in evaluations(site, readings, YEAR + dt.timedelta(HISTORY_DAYS)))
    return (time.process_time() - started) / count * 1e6


def main() -> None:
    parser = argparse.ArgumentParser(description="Measure the daily rules on simulated sites.")
    parser.add_argument("--first-seed", type=int, default=5000)
    parser.add_argument("--sites", type=int, default=200)
    parser.add_argument("--strength", type=float, default=1.0, help="of overload, dirt and decay")
    arguments = parser.parse_args()
    seeds = range(arguments.first_seed, arguments.first_seed + arguments.sites)
    healthy = healthy_days(seeds)
    print(f"{healthy['days']} days at {len(seeds)} healthy sites")
    for name in ("warning", "note", "electrician"):
        print(f"  {name:12}{healthy[name] / healthy['days']:7.2%}")
    print(f"{'fault':24}shown  named in {WITHIN_DAYS} days  as first cause  warned  other first  other named")
    for fault in Fault:
        trials = [each for seed in seeds if (each := trial(fault, seed, arguments.strength))]
        delays = [each.delay for each in trials if each.delay is not None]
        in_time = sum(delay <= WITHIN_DAYS for delay in delays)
        warned, led = sum(each.warned for each in trials), sum(each.led for each in trials)
        mornings = sum(each.mornings for each in trials) or 1
        first = sum(each.other_first for each in trials) / mornings
        named = sum(each.other_named for each in trials) / mornings
        print(f"{fault:24}{len(trials):5}{in_time:17}{led:16}{warned:8}{first:13.1%}{named:13.1%}")
    print(f"{microseconds_a_call():.0f} microseconds of CPU a call")


if __name__ == "__main__":
    main()
