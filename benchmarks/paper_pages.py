"""Simulated sites, and photos of their filled sheets, for the paper benchmark."""

import datetime as dt
from collections.abc import Callable
from dataclasses import dataclass, replace
from decimal import Decimal

import numpy as np

from ocr.results import Value
from ocr.simulation.camera import Shot, photograph
from ocr.simulation.filler import BLACK, BLUE, PENCIL, Writer, entries_of, filled_page
from ocr.simulation.pen import Hand, Paste
from records.fields import METERS, WEATHERS
from records.month import Month
from records.reading import Reading
from records.site import Site
from templates.sheet import page_layout, sheet_code

Key = tuple[int, str]

CONDITIONS = {
    "careful": Shot(),
    "turned 30°": Shot(turn=30, fill=1),
    "tilted 30°": Shot(tilt=30, fill=0.97),
    "bowed half a row": Shot(bow=4.2),
    "folded": Shot(fold=3),
    "hard shadow": Shot(shadow=0.6),
    "glare": Shot(glare=0.7),
    "dim": Shot(light=0.28, noise=0.02),
    "blurred": Shot(blur=1.6),
    "shaken": Shot(shake=5),
    "pencil": Shot(),
    "photocopy": Shot(photocopy=True),
    "printed at 85%": Shot(printed_at=0.85),
    "thumb on a mark": Shot(thumb=True),
    "mark cut off": Shot(cut_corner=True),
    "overflowing digits": Shot(),
    "several at once": Shot(tilt=18, turn=8, bow=3, fold=1.5, shadow=0.45, light=0.6, blur=1.1, noise=0.02),
    "pasted square": Shot(),
    "pasted to the box's shape": Shot(tilt=15, shadow=0.4),
    "pasted, several at once": Shot(tilt=18, turn=8, bow=3, shadow=0.45, light=0.7, blur=1, noise=0.015),
}
_SITES = (
    Site("KIB01", 12, METERS, "Africa/Nairobi", "KE"),
    Site("MWANZA7", 48, METERS, "Africa/Nairobi", "TZ", digits=6),
    Site("RW2", 24, ("pv", "ac"), "Africa/Kigali", "RW", gauge="soc", digits=4, decimals=2),
    Site("GOMA-3", 24, ("pv", "gen", "ac"), "Africa/Kigali", "CD", digits=5, decimals=0),
    Site("ISLA4", 12, ("pv", "gen", "ac", "dc"), "Asia/Manila", "PH"),
)
_MONTH = Month(2026, 6)


@dataclass(frozen=True, slots=True)
class Case:
    site: Site
    photo: bytes
    written: dict[Key, Value]
    history: list[Reading]
    spoiled: set[Key]  # crossed out or overwritten
    planted: set[Key]  # true but surprising


def simulated_days(site: Site, first: dt.date, last: dt.date, rng: np.random.Generator) -> list[Reading]:
    """A site of 0.3 to 500 kWh a day whose generator mostly stands still."""
    size = float(
        np.exp(rng.uniform(np.log(0.3 if site.decimals else 8), np.log(500 if site.digits > 4 else 20)))
    )
    meters = {
        meter: min(size * rng.uniform(5, 2000), 10**site.digits * rng.uniform(0.1, 0.5))
        for meter in site.meters
    }
    readings, hour = [], int(rng.integers(5, 8))
    for offset in range((last - first).days + 1):
        weather = int(rng.choice(4, p=(0.45, 0.3, 0.15, 0.1)))
        rises = {
            "pv": (1, 0.75, 0.45, 0.25)[weather] * rng.uniform(0.85, 1.15),
            "gen": rng.uniform(0.1, 0.9) * (rng.random() < 0.25),
            "ac": 0.55 * rng.lognormal(0, 0.2),
            "dc": 0.12 * rng.lognormal(0, 0.3),
        }
        meters = {meter: value + size * rises[meter] for meter, value in meters.items()}
        values = {meter: Decimal(f"{value:.{site.decimals}f}") for meter, value in meters.items()}
        charge = float(np.clip(rng.normal(0.7 - 0.07 * weather, 0.12), 0.1, 1))
        gauge = f"{charge * 100:.0f}" if site.gauge == "soc" else f"{(11.8 + charge) * site.volts / 12:.1f}"
        values[site.gauge] = Decimal(gauge)
        if site.has_generator and rng.random() < 0.12:
            values["fuel_fill"] = Decimal(int(rng.integers(2, 60)))
        time = dt.time(*divmod(hour * 60 + int(rng.normal(10, 15)), 60))
        readings.append(Reading(first + dt.timedelta(offset), values, time=time, weather=WEATHERS[weather]))
    return readings


def _plant(site: Site, written: dict[Key, Value], rng: np.random.Generator) -> set[Key]:
    """One surprise that must be kept or asked about: flat battery, no sun, a new meter or a slip."""
    days = sorted(day for day, field in written if field == "pv")
    index = int(rng.integers(2, len(days) - 1))
    day, kind = days[index], rng.integers(4)
    before, now = (Decimal(str(written[at, "pv"])) for at in (days[index - 1], day))
    if kind == 0:
        written[day, site.gauge] = (
            Decimal(18) if site.gauge == "soc" else Decimal("11.6") * (site.volts // 12)
        )
        return {(day, site.gauge)}
    if kind == 3:
        place = 10 ** int(rng.integers(1, 3))
        written[day, "pv"] = now + (place if now // place % 10 < 5 else -place)
    else:
        for later in days[index:]:
            written[later, "pv"] = Decimal(str(written[later, "pv"])) - (now - before if kind == 1 else now)
    return {(day, "pv")}


def is_pasted(condition: str) -> bool:
    """Whether the digits are whole scans (see `Paste`) instead of glyphs."""
    return condition.startswith("pasted")


def make_case(
    condition: str, glyph: Callable[[int], np.ndarray], rng: np.random.Generator, side: int = 1600
) -> Case:
    site = _SITES[rng.integers(len(_SITES))]
    layout = page_layout(
        sheet_code(site, _MONTH, "letter" if site.country == "PH" else "a4", int(rng.integers(2)))
    )
    first = _MONTH.day(layout.days[0])
    readings = simulated_days(site, first - dt.timedelta(30), _MONTH.day(layout.days[-1]), rng)
    on_page = readings[30 : 30 + (8 if rng.random() < 0.2 else 16)]
    written = entries_of([reading for reading in on_page if rng.random() > 0.05], layout)
    planted = _plant(site, written, rng)
    numbers = [key for key in written if key[1] in site.columns and key not in planted]
    spoiled = [numbers[i] for i in rng.permutation(len(numbers))[: 2 * (rng.random() < 0.4)]]
    large = condition == "overflowing digits"
    hand = Hand(
        size=rng.uniform(0.9, 1.05) if large else rng.uniform(0.55, 0.85),
        slant=rng.normal(0, 0.06),
        wander=0.08 if large else rng.uniform(0.03, 0.06),
        weight=int(rng.choice([-1, 0, 0])),
    )
    colour = PENCIL if condition == "pencil" else (BLUE, BLACK)[rng.integers(2)]
    if is_pasted(condition):
        square = rng.random() < 0.5 if "several" in condition else "square" in condition
        hand, colour = Paste(size=rng.uniform(0.7, 1.1), square=square), (0, 0, 0)
    writer = Writer(glyph, hand, colour, leading_zeros=rng.random() < 0.4)
    page = filled_page(site, layout, written, writer, rng, crossed_out=spoiled[:1], overwritten=spoiled[1:])
    shot = replace(CONDITIONS[condition], quarter_turns=int(rng.integers(4)), side=side)
    return Case(site, photograph(page, shot, rng), written, readings[:30], set(spoiled), planted)
