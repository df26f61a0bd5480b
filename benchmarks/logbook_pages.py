"""Photos of filled logbook pages without our marks, for the logbook benchmark."""

import datetime as dt
from collections.abc import Callable
from dataclasses import dataclass, replace
from decimal import Decimal

import numpy as np

from benchmarks.paper_pages import simulated_days
from ocr.logbook.columns import DAILY, RECORDED
from ocr.results import Value
from ocr.simulation.camera import Shot, photograph
from ocr.simulation.filler import BLACK, BLUE, PENCIL, Writer
from ocr.simulation.logbook import Form, logbook_page, logbook_texts
from ocr.simulation.pen import Hand
from records.entry import value_from_text
from records.fields import METERS
from records.month import Month
from records.reading import Reading
from records.site import Site

MONTH = Month(2026, 6)
_BOOK = Form(
    ("day", "time", "volts", "pv", "gen", "ac", "dc"),
    range(1, 31),
    page=(210, 297),
    row=8,
    line_darkness=0.35,
    wobble=0.8,
    exercise_book=True,
)
CONDITIONS = {
    "careful": (Form(), Shot()),
    "turned and tilted": (Form(), Shot(turn=14, tilt=24, fill=1)),
    "bowed and folded": (Form(), Shot(bow=3.5, fold=1.5)),
    "hard shadow": (Form(shade=0.3), Shot(shadow=0.55)),
    "dim and soft": (Form(), Shot(light=0.45, noise=0.015, blur=1.0)),
    "faint, broken lines": (Form(line_darkness=0.3, broken=0.15), Shot()),
    "lines by hand": (Form(days=range(1, 17), row=9, wobble=0.5, shade=0), Shot()),
    "from day 17, no sums": (Form(days=range(17, 32), row=8, line=0.4), Shot(tilt=14)),
    "exercise book": (_BOOK, Shot(bow=2)),
    "exercise book, pencil": (replace(_BOOK, days=range(9, 31)), Shot(tilt=15, shadow=0.35)),
}
_SITES = (
    Site("KIB01", 12, METERS, "Africa/Nairobi", "KE"),
    Site("MWANZA7", 48, METERS, "Africa/Nairobi", "TZ", digits=4),
    Site("GOMA-3", 24, ("pv", "gen", "ac"), "Africa/Kigali", "CD", decimals=0),
    Site("RW2", 24, ("pv", "ac"), "Africa/Kigali", "RW", digits=4, decimals=2),
)
_FONTS = ("DejaVuSans.ttf", "DejaVuSerif.ttf", "STIXGeneral.ttf", "DejaVuSans-Bold.ttf")


@dataclass(frozen=True, slots=True)
class Case:
    site: Site
    photo: bytes
    columns: tuple[str, ...] | None  # as a supervisor would give them, where no headings are printed
    written: dict[tuple[int, str], Value]
    history: list[Reading]
    wrong_sums: set[tuple[int, str]]


def make_case(condition: str, glyph: Callable[[int], np.ndarray], rng: np.random.Generator) -> Case:
    form, shot = CONDITIONS[condition]
    form = replace(form, font=_FONTS[rng.integers(len(_FONTS))])
    site = _SITES[rng.integers(len(_SITES))]
    first = MONTH.day(form.days[0])
    days = simulated_days(site, first - dt.timedelta(30), MONTH.day(min(form.days[-1], 30)), rng)
    texts = logbook_texts(days[:30] + [day for day in days[30:] if rng.random() > 0.06], 30)
    kept = RECORDED if "no sums" in condition else form.columns
    texts = {key: text for key, text in texts.items() if key[1] in kept and key[1] in form.columns}
    written = {key: value_from_text(key[1], text) for key, text in texts.items() if key[1] in RECORDED}
    wrong_sums = {key for key in texts if key[1] in DAILY.values() and rng.random() < 0.03}
    for key in wrong_sums:
        texts[key] = str(Decimal(texts[key]) + int(rng.choice([2, 3, 10])))
    mark, is_brief = rng.choice([".", ","]), rng.random() < 0.3
    for key, text in texts.items():
        brief = text.removeprefix("0") if key[1] == "time" else text.removesuffix(".0")
        texts[key] = (brief if is_brief else text).replace(".", mark)
    texts[form.days[3], "logbook"] = "rain"
    hand = Hand(rng.uniform(0.58, 0.8), rng.normal(0, 0.06), wander=0.03, weight=int(rng.choice([-1, 0, 0])))
    colour = PENCIL if "pencil" in condition else (BLUE, BLACK)[rng.integers(2)]
    page = logbook_page(form, texts, Writer(glyph, hand, colour), rng)
    shot = replace(shot, quarter_turns=int(rng.integers(4)), side=int(rng.choice([1600, 2400])))
    columns = tuple(form.columns) if form.exercise_book else None
    return Case(site, photograph(page, shot, rng, form.page[0]), columns, written, days[:30], wrong_sums)
