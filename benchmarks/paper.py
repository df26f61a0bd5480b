"""How well the reader does on simulated photos of sheets filled with real digits of unseen writers.

python -m benchmarks.paper HANDWRITING_FOLDER [--rounds 2] [--split tune]
"""

import argparse
import contextlib
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from itertools import product
from pathlib import Path

import cv2
import numpy as np

from benchmarks.paper_pages import CONDITIONS, Case, is_pasted, make_case
from ocr.reader import Context, decode_page, find_sheet, open_pages, see_page
from ocr.results import ReadValue, Unreadable
from ocr.simulation.glyphs import glyph_from_scan
from training.handwriting import SPLITS, Glyphs, load_scans, pooled
from training.scan_styles import coarse, framed, widened

SEEDS = {"tune": 1, "report": 3}


def one_hand(writers: list[Glyphs], rng: np.random.Generator) -> Callable[[int], np.ndarray]:
    """The digits of one writer, each used once before any is used again."""
    complete = [writer for writer in writers if all(writer)]
    writer = complete[rng.integers(len(complete))]
    unused: list[list[int]] = [[] for _ in writer]

    def glyph(digit: int) -> np.ndarray:
        unused[digit] = unused[digit] or rng.permutation(len(writer[digit])).tolist()
        return writer[digit][unused[digit].pop()]

    return glyph


def hands(folder: Path, split: str) -> dict[str, list[Glyphs]]:
    """Each set's scans, by writer. Tuning also gets stand-ins for poor scans of many mixed hands."""
    sets = {name: load_scans(folder, split, name) for name in SPLITS[split]}
    if split == "tune":
        rng = np.random.default_rng(0)
        mixed = pooled([writer for writers in sets.values() for writer in writers])
        glyphs = [[_glyph(scan) for scan in scans] for scans in mixed]
        sets["coarse"] = [[[255 - framed(coarse(g, rng), 1) for g in some] for some in glyphs]]
        sets["widened"] = [[[255 - framed(coarse(widened(g), rng), 1) for g in some] for some in glyphs]]
    return sets


def _glyph(scan: np.ndarray) -> np.ndarray:
    glyph = glyph_from_scan(scan)
    return 255 - scan if glyph is None else glyph


def case_of(condition: str, writers: list[Glyphs], rng: np.random.Generator, side: int = 1600) -> Case:
    scan, prepared = one_hand(writers, rng), np.invert if is_pasted(condition) else _glyph
    return make_case(condition, lambda digit: prepared(scan(digit)), rng, side)


def cases(sets: dict[str, list[Glyphs]], seed: int, rounds: int) -> Iterator[tuple[str, str, Case]]:
    for number, (name, writers) in enumerate(sets.items()):
        for (index, condition), round_ in product(enumerate(CONDITIONS), range(rounds)):
            rng = np.random.default_rng([seed, number, index, round_])
            yield name, condition, case_of(condition, writers, rng)


def score(case: Case, values: tuple[ReadValue, ...]) -> Counter[str]:
    """Counts over the numbers; times and ticks are counted apart, since they are easier or matter less."""
    read = {(value.day, value.field): value for value in values}
    counts = Counter(pages=1, invented=len(read.keys() - case.written.keys()))
    counts["invented and accepted"] = sum(read[key].sure for key in read.keys() - case.written.keys())
    for (day, field), truth in case.written.items():
        value = read.get((day, field))
        accepted = value is not None and value.sure
        wrong = value is not None and value.sure and value.value != truth
        groups = (
            ["spoiled "]
            if (day, field) in case.spoiled
            else [f"{field} " if field in ("time", "weather") else ""]
        )
        for group in groups + ["planted "] * ((day, field) in case.planted):
            counts.update({f"{group}written": 1, f"{group}accepted": accepted, f"{group}wrong": wrong})
        counts["missed"] += value is None
        if value and wrong and field not in ("time", "weather") and groups == [""]:
            neighbours = (case.written.get((day + step, field)) for step in (-1, 1))
            counts["wrong, equal to the next day's"] += value.value in neighbours
    return counts


def read_three_ways(case: Case) -> dict[str, tuple[ReadValue, ...]]:
    ways = {
        "history": Context(case.site, case.history),
        "no history": Context(),
        "ink alone": Context(ink_only=True),
    }
    found = find_sheet(next(open_pages(case.photo)))
    if found.code is None:
        return dict.fromkeys(ways, ())
    page = see_page(found, found.code)
    results: dict[str, tuple[ReadValue, ...]] = dict.fromkeys(ways, ())
    for way, context in ways.items():
        with contextlib.suppress(Unreadable):  # then all its values count as missed
            results[way] = decode_page(page, context).values
    return results


def shares(counts: Counter[str], group: str = "") -> str:
    written, accepted, wrong = (counts[group + key] for key in ("written", "accepted", "wrong"))
    return f"{accepted / max(written, 1):.1%} / {wrong / max(accepted, 1):.2%} ({wrong})"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("handwriting", type=Path)
    parser.add_argument("--rounds", type=int, default=2, help="pages for each data set and condition")
    parser.add_argument("--split", choices=SEEDS, default="report")
    options = parser.parse_args()
    cv2.setNumThreads(1)
    ways = ("history", "no history", "ink alone")
    totals: dict[str, dict[str, Counter[str]]] = defaultdict(lambda: defaultdict(Counter))
    sets = hands(options.handwriting, options.split)
    for name, condition, case in cases(sets, SEEDS[options.split], options.rounds):
        try:
            results = read_three_ways(case)
        except Unreadable as error:
            print(f"{name}, {condition}: {error}")
            results = dict.fromkeys(ways, ())
        written = ("pasted", f"{name}, pasted") if is_pasted(condition) else ("by pen",)
        for row, way in product(("all", *written, name, condition), ways):
            totals[row][way].update(score(case, results[way]))
    print(
        "Accepted / wrong among the accepted (count)\n\n| | Values |",
        " | ".join(ways),
        "|\n|---|---|---|---|---|",
    )
    for row in ("all", "by pen", "pasted", *sets, *(f"{name}, pasted" for name in sets), *CONDITIONS):
        print(
            f"| {row} | {totals[row][ways[0]]['written']} |",
            " | ".join(shares(totals[row][w]) for w in ways),
            "|",
        )
    overall = totals["all"]
    for group in ("time ", "weather ", "planted ", "spoiled "):
        cells = " | ".join(shares(overall[way], group) for way in ways)
        print(f"| {group}| {overall[ways[0]][group + 'written']} | {cells} |")
    for key in ("pages", "missed", "invented", "invented and accepted", "wrong, equal to the next day's"):
        print(f"{key}:", ", ".join(str(overall[way][key]) for way in ways))


if __name__ == "__main__":
    main()
