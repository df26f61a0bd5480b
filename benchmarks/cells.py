"""Real logbook cells through `jualog read-cells`, beside Tesseract and plain PP-OCR.

python -m benchmarks.cells logbook-cells.zip [--half settings|report]

The archive holds INDEX_LABEL.jpg. Its first half by index is for choosing settings, its second for reporting.
"""

import argparse
import json
import math
import os
import subprocess
import sys
import tempfile
import zipfile
from collections.abc import Callable, Sequence
from functools import partial
from itertools import groupby
from pathlib import Path

import cv2
import numpy as np
from PIL import Image

from ocr.freehand import ppocr

Answer = tuple[str, bool | None]  # the text, and whether it was accepted if the reader says
_MARKS = "0123456789.,-"


def unpack(archive: Path, half: str, folder: Path) -> tuple[list[Path], list[str]]:
    """Files whose names do not give their labels away, and the labels."""
    with zipfile.ZipFile(archive) as cells:
        names = sorted(cells.namelist())
        names = names[: len(names) // 2] if half == "settings" else names[len(names) // 2 :]
        files = [folder / f"{number}.jpg" for number in range(len(names))]
        for file, name in zip(files, names, strict=True):
            file.write_bytes(cells.read(name))
    return files, [Path(name).stem.partition("_")[2] for name in names]


def jualog(files: Sequence[Path], *options: str) -> list[Answer]:
    command = [sys.executable, "-m", "jualog", "read-cells", "--json", *options, *map(str, files)]
    lines = subprocess.run(command, capture_output=True, text=True, check=True).stdout.splitlines()
    return [(line["text"], line["status"] == "accepted") for line in map(json.loads, lines)]


def tesseract(files: Sequence[Path]) -> list[Answer]:
    """One line, digits and marks only. One process reads them all, so its start is not counted."""
    listing = files[0].with_name("files.txt")
    listing.write_text("\n".join(map(str, files)))
    command = ["tesseract", str(listing), "-", "--psm", "7", "-c", f"tessedit_char_whitelist={_MARKS}"]
    variables = {**os.environ, "OMP_THREAD_LIMIT": "1"}
    pages = subprocess.run(command, capture_output=True, text=True, check=True, env=variables).stdout
    return [(text.strip(), None) for text in pages.split("\f")[: len(files)]]


def plain_ppocr(files: Sequence[Path]) -> list[list[Answer]]:
    """With rapidocr's own scaling and padding: the best path, then the best path among digits and marks."""
    characters = np.array(ppocr.characters())
    choices = np.arange(len(characters)), np.flatnonzero(np.isin(characters, ["", *_MARKS]))
    answers: list[list[Answer]] = [[], []]
    for file in files:
        picture = np.asarray(Image.open(file).convert("RGB"))[..., ::-1]
        width = math.ceil(48 * picture.shape[1] / picture.shape[0])
        line = np.zeros((1, 3, 48, max(width, 320)), np.float32)
        line[0, :, :, :width] = cv2.resize(picture, (width, 48)).transpose(2, 0, 1) / 127.5 - 1
        frames = ppocr.session().run(None, {"x": line})[0][0]
        for found, allowed in zip(answers, choices, strict=True):
            path = allowed[frames[:, allowed].argmax(axis=1)]
            found.append(("".join(characters[code] for code, _ in groupby(path)).strip(), None))
    return answers


def row(name: str, answers: Sequence[Answer], labels: Sequence[str], seconds: float) -> str:
    pairs = list(zip(answers, labels, strict=True))
    right = [text.replace(",", ".") == label.replace(",", ".") for (text, _), label in pairs]
    accepted = [is_right for is_right, (_, sure) in zip(right, answers, strict=True) if sure]
    wrong = accepted.count(False)
    verdicts = (
        f"{len(accepted) / len(labels):.1%} | {wrong} ({wrong / len(accepted):.2%})" if accepted else " | "
    )
    return f"| {name} | {np.mean(right):.1%} | {verdicts} | {seconds / len(labels) * 1000:.1f} |"


def _cpu_seconds() -> float:
    return sum(os.times()[:4])  # child processes included


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("archive", type=Path)
    parser.add_argument("--half", choices=["settings", "report"], default="report")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        files, labels = unpack(options.archive, options.half, Path(folder))
        print(f"{len(files)} cells of the {options.half} half\n")
        print("| Reader | Wholly right | Accepted | Wrong among accepted | CPU ms a cell |")
        print("|---" * 5 + "|")
        readers: dict[str, Callable[[], list[Answer]]] = {
            "`jualog read-cells`": partial(jualog, files),
            "`jualog read-cells --fast`": partial(jualog, files, "--fast"),
            "Tesseract": partial(tesseract, files),
        }
        for name, read in readers.items():
            start = _cpu_seconds()
            print(row(name, read(), labels, _cpu_seconds() - start), flush=True)
        start = _cpu_seconds()
        for name, answers in zip(
            ("Plain PP-OCR", "PP-OCR, digits and marks only"), plain_ppocr(files), strict=True
        ):
            print(row(name, answers, labels, _cpu_seconds() - start))


if __name__ == "__main__":
    main()
