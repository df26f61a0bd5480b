"""Time and memory for a page, beside Tesseract on the same cells and RapidOCR on the same page.

OMP_NUM_THREADS=1 OMP_THREAD_LIMIT=1 python -m benchmarks.paper_speed HANDWRITING_FOLDER
"""

import argparse
import os
import re
import subprocess
import sys
import tempfile
import time
from collections import Counter, defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import cv2
import numpy as np
import pytesseract
from rapidocr import RapidOCR

from benchmarks.paper import one_hand
from benchmarks.paper_pages import Case, make_case
from ocr.reader import Context, find_sheet, open_pages, read_sheet
from ocr.results import ReadValue
from records.fields import METERS
from training.handwriting import load_writers

_ONE_PHOTO = """
import sys, time
from ocr.reader import *
for _ in range(2):
    start = time.process_time()
    found = find_sheet(next(open_pages(open(sys.argv[1], "rb").read())))
    values = read_sheet(found, found.code).values
peak = next(line.split()[1] for line in open("/proc/self/status") if line.startswith("VmHWM"))
print(f"{len(values)} values, {time.process_time() - start:.2f} s of CPU, peak {int(peak) / 1000:.0f} MB")
"""


@contextmanager
def timed(totals: dict[str, float]) -> Iterator[None]:
    """CPU time includes child processes, which is where Tesseract runs."""
    cpu, wall = sum(os.times()[:4]), time.perf_counter()
    yield
    totals["cpu"] += sum(os.times()[:4]) - cpu
    totals["wall"] += time.perf_counter() - wall


def ours(case: Case) -> tuple[ReadValue, ...]:
    found = find_sheet(next(open_pages(case.photo)))
    assert found.code
    return read_sheet(found, found.code, Context(case.site, case.history)).values


def same_digits(text: str, truth: object) -> bool:
    """Generous to the other readers: the decimal point and leading zeros do not count."""
    digits, true_digits = (re.sub(r"\D", "", str(number)) for number in (text, truth))
    return bool(digits) and int(digits) == int(true_digits)


def text_in(cell: ReadValue, page: Any) -> str:
    """The characters that RapidOCR placed within a cell, in reading order."""
    outline = np.array(cell.polygon, np.float32)
    placed = [
        (np.mean(box, axis=0), text) for line in page.word_results for text, _, box in line if box is not None
    ]
    inside = [(at, text) for at, text in placed if cv2.pointPolygonTest(outline, at.tolist(), False) >= 0]
    return "".join(text for _, text in sorted(inside, key=lambda word: word[0] @ (outline[1] - outline[0])))


def upright(case: Case) -> np.ndarray:
    """The photo turned the right way up, since RapidOCR does not do that itself."""
    cell = ours(case)[0].polygon
    turns = round(np.arctan2(cell[1][1] - cell[0][1], cell[1][0] - cell[0][0]) / (np.pi / 2))
    return np.ascontiguousarray(np.rot90(next(open_pages(case.photo)), turns))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("handwriting", type=Path)
    parser.add_argument("--pages", type=int, default=2)
    options = parser.parse_args()
    cv2.setNumThreads(1)
    threads = {f"EngineConfig.onnxruntime.{kind}_op_num_threads": 1 for kind in ("intra", "inter")}
    rapid = RapidOCR(params={"Global.log_level": "error", **threads})
    writers, rng = load_writers(options.handwriting, "report", "mnist-test"), np.random.default_rng(3)
    times: dict[str, dict[str, float]] = defaultdict(lambda: defaultdict(float))
    right: Counter[str] = Counter()
    cells = pages = 0
    while pages < options.pages:
        case = make_case("careful", one_hand(writers, rng), rng)
        if case.site.meters != METERS or len(case.written) < 90:  # full pages only
            continue
        picture = upright(case)
        if not pages:
            rapid(picture)
        pages += 1
        with timed(times["Jualog"]):
            ours(case)
        with timed(times["RapidOCR"]):
            page = rapid(picture, return_word_box=True, return_single_char_box=True)
        found = find_sheet(picture)
        assert found.code
        for value in read_sheet(found, found.code, Context(case.site, case.history)).values:
            key = value.day, value.field
            if value.field in ("time", "weather") or key in case.spoiled or key not in case.written:
                continue
            crop = cv2.imdecode(np.frombuffer(value.crop, np.uint8), cv2.IMREAD_GRAYSCALE)
            with timed(times["Tesseract"]):
                text = pytesseract.image_to_string(
                    crop, config="--psm 7 -c tessedit_char_whitelist=0123456789."
                )
            texts = {"Jualog": str(value.value), "Tesseract": text, "RapidOCR": text_in(value, page)}
            right.update(name for name, text in texts.items() if same_digits(text, case.written[key]))
            cells += 1
    print(f"{pages} pages, {cells} values\n\n| Reader | CPU s a page | Wall s a page | Times ours | Right |")
    for name, spent in times.items():
        ratio = spent["cpu"] / times["Jualog"]["cpu"]
        cpu, wall = spent["cpu"] / pages, spent["wall"] / pages
        print(f"| {name} | {cpu:.2f} | {wall:.2f} | {ratio:.0f} | {right[name] / cells:.1%} |")
    with tempfile.TemporaryDirectory() as folder:
        photo = Path(folder, "large.jpg")
        photo.write_bytes(make_case("careful", one_hand(writers, rng), rng, side=4000).photo)
        print("12 megapixels, in a process of its own:", end=" ", flush=True)
        subprocess.run([sys.executable, "-c", _ONE_PHOTO, photo], check=True)


if __name__ == "__main__":
    main()
