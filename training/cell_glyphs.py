"""Characters for generated cells: the training writers' digits, and pen strokes in the French school hand."""

from pathlib import Path

import cv2
import numpy as np

from ocr.simulation.glyphs import GeneratedWriter, draw_form, thinned
from training.handwriting import SPLITS, Glyphs, load_writers, pooled

# In the notation of ocr.simulation.glyphs. The scanned sets have few of these forms.
_CURSIVE = {
    0: (
        "60 22 06 29 68 94 81 50 32",
        "70 31 05 18 49 86 92 60 31 52 91",
        "30 04 18 49 87 93 70",
        "51 13 07 39 87 93 50 20",
        "40 12 06 39 78 94 71 30 13",
    ),
    1: (
        "08 45 70 70 75 89",
        "09 35 60 60 75 99",
        "06 44 80 80 75 79",
        "07 26 53 70 70 65 68 99",
        "04 42 70 70 65 59|19 59 99",
        "05 33 60 60 65 69|29 69 98",
        "07 44 90 90 85 69",
        "18 34 51 60 71 75 89",
        "05 25 53 80 80 75 79",
        "13 42 70 70 65 49",
        "09 36 62 70 70 65 68 89 97",
    ),
    2: (
        "23 12 40 71 64 37 19 08 17 48 79 98",
        "33 22 41 70 82 56 29 08 27 58 89",
        "21 50 71 54 18 18 47 69 98",
        "43 23 21 50 72 55 18 29 69 98",
        "12 40 61 54 28 09 07 37 69 99",
        "11 40 70 70 45 18 18 59 98",
        "42 33 12 30 61 63 37 19 19 37 59 88",
        "53 34 13 21 50 72 56 29 18 37 69 99",
        "44 23 21 40 61 64 38 19 19 48 79 98",
        "34 13 11 40 62 46 18 07 27 59 89",
    ),
    3: (
        "21 50 71 53 34 34 74 86 68 29 08",
        "10 50 80 80 43 43 74 76 48 09",
        "12 40 71 53 44 65 77 59 28 37",
        "20 60 72 44 44 75 77 39 19",
        "01 40 61 43 24 24 64 96 78 39",
    ),
    4: (
        "40 23 06 17 56 95|74 67 69",
        "30 13 05 26 65 73 73 66 69",
        "50 33 07 07 47 97|65 67 69",
        "20 13 15 45 72 72 66 59",
        "60 23 05 35 95|72 66 49",
        "40 24 07 07 36 65 65 67 79",
        "70 33 05 05 45 85|70 65 59",
        "30 14 16 47 97|75 67 69",
        "20 14 07 07 37 66|84 77 79",
        "50 22 04 25 64 82 82 66 59",
    ),
    5: (
        "90 50 31 23 54 76 68 39 08",
        "30 23 23 54 76 58 19|31 60 90",
        "90 41 41 34 56 58 29 08",
        "80 40 22 44 66 58 29",
        "21 14 14 44 76 68 39 17|41 70 90",
        "30 24 24 53 75 77 49 28|30 61 91",
        "22 14 14 35 47 29 08|32 61 90",
        "90 51 22 22 24 46 38 09",
    ),
    6: (
        "80 42 15 18 49 77 65 36 28",
        "70 31 05 18 59 97 75 46 49",
        "60 23 07 39 78 86 55 26 07",
        "91 60 23 16 39 67 56 27",
        "50 14 18 49 87 85 56 48",
    ),
    7: (
        "01 40 80 80 65 49|15 55 94",
        "02 11 41 70 70 65 69|26 55 94",
        "10 50 81 64 39|14 55 95",
        "03 00 00 41 80 80 75 69|35 65 95",
        "11 41 70 70 55 39 39 26 26 55 94",
    ),
    8: (
        "70 30 22 55 67 39 08 26 63 90",
        "61 40 21 34 66 58 29 17 44 81",
        "50 21 33 66 78 49 18 36 72 50",
        "31 50 71 53 26 18 49 77 55 23 31",
        "40 12 34 77 69 29 17 54 91",
    ),
    9: (
        "71 40 12 24 53 71 71 75 68 39 08",
        "80 41 13 34 63 81 81 76 59 19",
        "70 30 12 24 54 72 72 76 69",
        "81 50 21 23 53 81 81 66 49 18 27",
        "60 21 13 44 72 60 82 86 58 19",
        "90 40 12 34 73 73 77 49 08",
        "70 31 13 34 74 86 68 29 08",
        "81 50 12 13 43 72 72 85 67 19",
    ),
}
_HOUR_MARKS = ("20 15 19 19 35 64 76 89", "10 15 19|80 85 89|15 55 85", "30 24 09 09 45 75 79 98")
_SHARES = {"mnist-train": 0.15, "swiss": 0.2, "numbers-uncategorised": 0.1, "bhmsds": 0.04}
_DRAWN = 2500  # of each digit


class GlyphBank:
    def __init__(self, folder: Path | None, split: str, rng: np.random.Generator) -> None:
        """With no folder of scanned handwriting, every glyph is generated."""
        self._rng = rng
        count = _DRAWN if folder else 30
        writers = [GeneratedWriter(rng, rng.uniform(0.2, 0.45)) for _ in range(count // 3)]
        self._scanned = (
            [pooled(load_writers(folder, split, name)) for name in SPLITS[split]] if folder else []
        )
        shares = np.array([_SHARES[name] for name in SPLITS[split]] if folder else [])
        self._drawn: list[Glyphs] = [
            [[self._stroke(_CURSIVE[digit]) for _ in range(count)] for digit in range(10)],
            [[writer(digit) for writer in writers] for digit in range(10)],
        ]
        self._limits = np.cumsum([*shares, 0.38, 0.13]) / (shares.sum() + 0.51)

    def digit(self, digit: int) -> np.ndarray:
        source = int(np.searchsorted(self._limits, self._rng.random()))
        if digit == 1 and self._rng.random() < 0.35:
            source = len(self._scanned)
        glyphs = [*self._scanned, *self._drawn][source][digit] or self._drawn[0][digit]
        glyph = glyphs[self._rng.integers(len(glyphs))]
        # Scanned strokes are mostly far broader than a ballpoint's.
        if source < len(self._scanned) and self._rng.random() < 0.8:
            return thinned(glyph)
        return glyph

    def hour_mark(self) -> np.ndarray:
        return self._stroke(_HOUR_MARKS)

    def letter(self) -> np.ndarray:
        """One that no digit resembles."""
        canvas = np.zeros((90, 90), np.uint8)
        letter = str(self._rng.choice(list("acdefkmprtvwxEFKMNPRVWX")))
        font = int(self._rng.choice([cv2.FONT_HERSHEY_SIMPLEX, cv2.FONT_HERSHEY_SCRIPT_SIMPLEX]))
        cv2.putText(canvas, letter, (10, 65), font, 2, 255, 2, cv2.LINE_AA)
        x, y, width, height = cv2.boundingRect(canvas)
        return thinned(canvas[y : y + height, x : x + width])

    def _stroke(self, forms: tuple[str, ...]) -> np.ndarray:
        rng = self._rng
        return draw_form(forms[rng.integers(len(forms))], rng.uniform(0.5, 0.9), rng.uniform(0.15, 0.5), rng)
