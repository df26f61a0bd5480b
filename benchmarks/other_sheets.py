"""How well the checklist and the ruled sheet are read: the real PDFs, simulated photos.

python -m benchmarks.other_sheets checklist [--split tune] [--rounds 1]
python -m benchmarks.other_sheets ruled --handwriting FOLDER [--split tune] [--rounds 1]
"""

import argparse
import sys
import time
from collections import Counter
from collections.abc import Callable
from dataclasses import replace
from decimal import Decimal
from pathlib import Path

import cv2
import numpy as np

from benchmarks.paper import one_hand
from benchmarks.paper_pages import CONDITIONS, simulated_days
from ocr.logbook.columns import DAILY, RECORDED
from ocr.reader import Context, find_sheet, open_pages, read_sheet
from ocr.results import Check, PageResult, Unreadable
from ocr.simulation.camera import photograph
from ocr.simulation.filler import BLACK, BLUE, PENCIL, Writer
from ocr.simulation.logbook import logbook_texts
from ocr.simulation.other_sheets import MARKS, STRAYS, ruled_page, ticked_page
from ocr.simulation.pen import Hand
from records.entry import value_from_text
from records.fields import METERS
from records.month import Month
from records.site import Site
from templates.sheet import page_layout, sheet_code
from training.handwriting import SPLITS, load_writers

SEEDS = {"tune": 1, "report": 2}
_CONDITIONS = [name for name in CONDITIONS if not name.startswith("pasted")]  # those fill digit boxes
_MONTH = Month(2026, 6)
_SITES = (
    Site("KIB01", 12, METERS, "Africa/Nairobi", "KE", open_batteries=True),
    Site("RW2", 24, ("pv", "ac"), "Africa/Kigali", "RW", gauge="soc", digits=4, decimals=2, language="sw"),
    Site("GOMA-3", 48, ("pv", "gen", "ac"), "Africa/Kigali", "CD", decimals=0, language="fr"),
)
_ROWS = {"fine": 0.62, "fault": 0.18, "blank": 0.08, "both": 0.04, "stray": 0.04, "fine and stray": 0.04}


def checklist_case(site: Site, condition: str, rng: np.random.Generator) -> Counter[str]:
    layout = page_layout(sheet_code(site, _MONTH, kind="checklist"))
    truth = {cell.field: str(rng.choice(list(_ROWS), p=list(_ROWS.values()))) for cell in layout.cells}
    marks: dict[tuple[str, str], str] = {}
    for key, row in truth.items():
        mark, stray = str(rng.choice(MARKS, p=(0.4, 0.2, 0.2, 0.1, 0.1))), str(rng.choice(STRAYS))
        fine, fault = {
            "fine": (mark, ""),
            "fault": ("", mark),
            "both": (mark, mark),
            "stray": (stray, ""),
            "fine and stray": (mark, stray),
        }.get(row, ("", ""))
        marks |= {(key, "fine"): fine, (key, "fault"): fault}
    counts: Counter[str] = Counter()
    result = _read(
        ticked_page(site, layout, marks, _colour(condition, rng), rng), site, condition, rng, counts
    )
    checks = dict(result.checks) if result else {}
    for key, row in truth.items():
        answer = checks[key] if checks.get(key) in (Check.FINE, Check.FAULT) else "unanswered"
        counts[f"{row}, read as {answer}"] += 1
    return counts


def ruled_case(
    site: Site, condition: str, glyph: Callable[[int], np.ndarray], rng: np.random.Generator
) -> Counter[str]:
    layout = page_layout(sheet_code(site, _MONTH, page=int(rng.integers(2)), kind="ruled"))
    days = simulated_days(site, _MONTH.day(layout.days[0]), _MONTH.day(layout.days[-1]), rng)
    texts = logbook_texts([day for day in days if rng.random() > 0.05])
    written = {key: value_from_text(key[1], text) for key, text in texts.items() if key[1] in RECORDED}
    if rng.random() < 0.5:
        texts = {key: texts[key] for key in written}
    slips = {key for key in texts if key[1] in DAILY.values() and rng.random() < 0.03}
    texts |= {key: str(Decimal(texts[key]) + int(rng.choice([2, 3, 10]))) for key in sorted(slips)}
    mark = str(rng.choice([".", ","]))
    texts = {key: text.replace(".", mark) for key, text in texts.items()}
    size = rng.uniform(0.9, 1.05) if condition == "overflowing digits" else rng.uniform(0.55, 0.8)
    hand = Hand(size, rng.normal(0, 0.06), wander=0.03, weight=int(rng.choice([-1, 0, 0])))
    page = ruled_page(site, layout, texts, Writer(glyph, hand, _colour(condition, rng)), rng)
    counts = Counter(written=len(written))
    result = _read(page, site, condition, rng, counts) or PageResult(layout.code, ())
    values = {(value.day, value.field): value for value in result.values}
    named = {(each.day, each.column) for each in result.wrong_sums}
    counts["accepted"] = sum(value.sure for value in values.values())
    counts["wrong"] = sum(value.sure and value.value != written.get(key) for key, value in values.items())
    counts["unseen"] = len(result.unseen)
    counts["silently missed"] = len(written.keys() - values.keys() - set(result.unseen))
    counts["invented"] = len(values.keys() - written.keys())
    counts["wrong sums written"], counts["wrong sums found"] = len(slips), len(slips & named)
    counts["right sums called wrong"] = len(named - slips)
    return counts


def _colour(condition: str, rng: np.random.Generator) -> tuple[float, float, float]:
    return PENCIL if condition == "pencil" else (BLUE, BLACK)[rng.integers(2)]


def _read(
    page: np.ndarray, site: Site, condition: str, rng: np.random.Generator, counts: Counter[str]
) -> PageResult | None:
    photo = photograph(page, replace(CONDITIONS[condition], quarter_turns=int(rng.integers(4))), rng)
    start, result = time.process_time(), None
    try:
        found = find_sheet(next(open_pages(photo)))
        result = read_sheet(found, found.code, Context(site)) if found.code else None
    except Unreadable as error:
        print(error, file=sys.stderr)
    counts.update({"pages": 1, "refused": not result, "CPU ms": round(1000 * (time.process_time() - start))})
    return result


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("kind", choices=("checklist", "ruled"))
    parser.add_argument("--handwriting", type=Path)
    parser.add_argument("--split", choices=SEEDS, default="report")
    parser.add_argument("--rounds", type=int, default=1, help="pages for each condition")
    options = parser.parse_args()
    if options.kind == "ruled" and not options.handwriting:
        parser.error("The ruled sheet needs --handwriting.")
    cv2.setNumThreads(1)
    names = SPLITS[options.split] if options.kind == "ruled" else ()
    sets = [load_writers(options.handwriting, options.split, name) for name in names]
    totals: Counter[str] = Counter()
    for number, condition in enumerate(_CONDITIONS * options.rounds):
        rng, site = np.random.default_rng([SEEDS[options.split], number]), _SITES[number % len(_SITES)]
        if sets:
            counts = ruled_case(site, condition, one_hand(sets[number % len(sets)], rng), rng)
        else:
            counts = checklist_case(site, condition, rng)
        print(f"{condition}: {dict(+counts)}", file=sys.stderr)
        totals.update(counts)
    for name, count in sorted(totals.items()):
        print(f"{name}: {count}")


if __name__ == "__main__":
    main()
