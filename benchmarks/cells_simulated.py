"""What the real cells lack: times, days, meter readings, empty and crossed-out cells. Also a page's speed.

python -m benchmarks.cells_simulated HANDWRITING_FOLDER

The digits are those of writers outside training; marks, ruling and photo are simulated as in training.
"""

import argparse
import time
from collections.abc import Callable
from pathlib import Path

import cv2
import numpy as np

from ocr.freehand import Form, read_cells
from ocr.freehand.forms import text_of
from ocr.simulation.glyphs import thinned
from training.cell_glyphs import GlyphBank
from training.handwriting import load_writers, pooled
from training.make_cells import make_cell

COUNT = 150
PAGE_CELLS, PAGE_SECOND_LOOKS = 450, 150


class UnseenDigits(GlyphBank):
    def __init__(self, folder: Path, rng: np.random.Generator) -> None:
        super().__init__(None, "report", rng)
        self._sets = [pooled(load_writers(folder, "report", name)) for name in ("mnist-test", "swiss")]

    def digit(self, digit: int) -> np.ndarray:
        glyphs = self._sets[self._rng.integers(2)][digit]
        return thinned(glyphs[self._rng.integers(len(glyphs))])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("handwriting", type=Path)
    cv2.setNumThreads(1)
    rng = np.random.default_rng(2026)
    bank = UnseenDigits(parser.parse_args().handwriting, rng)
    kinds: dict[str, tuple[Form, Callable[[], str]]] = {
        "Meter readings": (Form.NUMBER, lambda: f"{rng.uniform(100, 9999):.1f}"),
        "Times": (Form.TIME, lambda: f"{rng.integers(24)}{rng.choice([*':.h', ''])}{rng.integers(60):02}"),
        "Days": (Form.DAY, lambda: str(rng.integers(1, 32))),
        "Empty": (Form.NUMBER, lambda: ""),
        "Crossed out": (Form.NUMBER, lambda: f"{rng.uniform(10, 999):.1f}x"),
    }
    print(f"| {COUNT} cells each | Wholly right | Accepted | Wrong among accepted |\n|---|---|---|---|")
    page = []
    for name, (form, write) in kinds.items():
        written = [write() for _ in range(COUNT)]
        cells = [make_cell(2.8, text, bank, rng) for text in written]
        page += cells
        readings = read_cells(cells, form)
        truths = [text and text_of(form, text.replace("h", ":")) for text in written]
        right = np.array([reading.text == truth for reading, truth in zip(readings, truths, strict=True)])
        accepted = np.array([reading.accepted for reading in readings])
        print(f"| {name} | {right.mean():.0%} | {accepted.mean():.0%} | {(accepted & ~right).sum()} |")
    for second_looks in (0, PAGE_SECOND_LOOKS):
        start = time.process_time()
        read_cells(page[:PAGE_CELLS], second_looks=second_looks)
        print(f"{PAGE_CELLS} cells, {second_looks} second looks: {time.process_time() - start:.1f} s of CPU")


if __name__ == "__main__":
    main()
