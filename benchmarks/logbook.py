"""How well logbook pages without our marks are read: simulated photos, real digits of unseen writers.

python -m benchmarks.logbook HANDWRITING_FOLDER [--rounds 1] [--split tune] [--history]
"""

import argparse
import os
import sys
from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import product
from pathlib import Path

import cv2
import numpy as np

from benchmarks.logbook_pages import CONDITIONS, MONTH, Case, make_case
from benchmarks.paper import one_hand, shares
from ocr.decoding.columns import Context
from ocr.logbook.naming import padded
from ocr.logbook.reader import TableResult, columns_of, find_table, read_table
from ocr.pages import open_pages
from records.errors import JualogError
from templates.sheet import sheet_code
from training.handwriting import SPLITS, load_writers

SEEDS = {"tune": 1, "report": 3}


def cases(folder: Path, split: str, rounds: int) -> Iterator[tuple[str, str, Case]]:
    for number, name in enumerate(SPLITS[split]):
        writers = load_writers(folder, split, name)
        for (index, condition), round_ in product(enumerate(CONDITIONS), range(rounds)):
            rng = np.random.default_rng([SEEDS[split], number, index, round_])
            yield name, condition, make_case(condition, one_hand(writers, rng), rng)


def read(case: Case, with_history: bool) -> TableResult:
    table = find_table(next(open_pages(case.photo)))
    columns = padded(case.columns, table.page.grid.columns) if case.columns else columns_of(table)
    context = Context(case.site, case.history if with_history else ())
    return read_table(table, columns, sheet_code(case.site, MONTH), context)


def score(case: Case, result: TableResult | None) -> Counter[str]:
    """A value accepted for a cell that is empty counts as wrong. A refused page counts as not accepted."""
    values = {(value.day, value.field): value for value in result.page.values} if result else {}
    counts = Counter(pages=1, refused=result is None, missed=len(case.written.keys() - values.keys()))
    for key in case.written.keys() | values.keys():
        accepted = key in values and values[key].sure
        wrong = accepted and values[key].value != case.written.get(key)
        for group in ("", f"{key[1] if key[1] in ('time', 'volts') else 'meters'} "):
            counts.update(
                {f"{group}written": key in case.written, f"{group}accepted": accepted, f"{group}wrong": wrong}
            )
    named = {(each.day, each.column) for each in result.wrong_sums} if result else set()
    counts["invented"] = len(values.keys() - case.written.keys())
    counts["wrong sums written"] = len(case.wrong_sums)
    counts["wrong sums found"] = len(named & case.wrong_sums)
    counts["right sums called wrong"] = len(named - case.wrong_sums)
    return counts


def _cpu_seconds() -> float:
    return sum(os.times()[:4])  # with Tesseract's


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("handwriting", type=Path)
    parser.add_argument("--rounds", type=int, default=1, help="pages for each data set and condition")
    parser.add_argument("--split", choices=SEEDS, default="report")
    parser.add_argument("--history", action="store_true", help="the site has the 30 days before on record")
    options = parser.parse_args()
    cv2.setNumThreads(1)
    totals: dict[str, Counter[str]] = defaultdict(Counter)
    seconds = []
    for name, condition, case in cases(options.handwriting, options.split, options.rounds):
        start, result = _cpu_seconds(), None
        try:
            result = read(case, options.history)
        except JualogError as error:
            print(f"{name}, {condition}: {error}")
        seconds.append(_cpu_seconds() - start)
        counts = score(case, result)
        print(f"{name}, {condition}: {shares(counts)}, {seconds[-1]:.1f} s", file=sys.stderr)
        for row in ("all", name, condition):
            totals[row].update(counts)
    print("| | Values | Accepted / wrong among them (count) |\n|---|---|---|")
    rows = [(row, row, "") for row in ("all", *SPLITS[options.split], *CONDITIONS)]
    for title, row, group in rows + [(group, "all", f"{group} ") for group in ("meters", "volts", "time")]:
        print(f"| {title} | {totals[row][group + 'written']} | {shares(totals[row], group)} |")
    sums = ("wrong sums written", "wrong sums found", "right sums called wrong")
    for key in ("pages", "refused", "missed", "invented", *sums):
        print(f"{key}: {totals['all'][key]}")
    print(f"CPU seconds a page: median {np.median(seconds):.1f}, most {max(seconds):.1f}")


if __name__ == "__main__":
    main()
