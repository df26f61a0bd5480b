"""The handwriting sets, split by writer. Training, tuning and reporting share no writer."""

from pathlib import Path

import numpy as np

from ocr.simulation.glyphs import glyph_from_scan

Glyphs = list[list[np.ndarray]]  # by digit

# Set, then which of its writers: every writer has a turn from 0 to 15, by the order of their ids.
SPLITS: dict[str, dict[str, tuple[int, ...] | None]] = {
    "train": {
        "mnist-train": tuple(range(1, 16)),
        "swiss": (0, 1, 3, 4, 5, 8, 9, 10, 12, 13, 15),
        "numbers-uncategorised": None,
        "bhmsds": None,
    },
    "tune": {"mnist-train": (0,), "swiss": (7, 14)},
    "report": {"mnist-test": None, "swiss": (2, 6, 11), "optdigits": None, "semeion": None},
}


def load_writers(folder: Path, split: str, name: str) -> list[Glyphs]:
    """Each writer's glyphs. A set that does not name its writers comes as one."""
    return [
        [[glyph for scan in scans if (glyph := glyph_from_scan(scan)) is not None] for scans in writer]
        for writer in load_scans(folder, split, name)
    ]


def load_scans(folder: Path, split: str, name: str) -> list[Glyphs]:
    """The same as they were published: dark on light, with their margins. Blank scans are left out."""
    with np.load(folder / f"{name}.npz") as data:
        images, labels = data["images"], data["labels"]
        ids = data["writers"] if "writers" in data else np.zeros(len(labels))
    turns = SPLITS[split][name]
    inked = np.ptp(images, axis=(1, 2)) >= 30
    writers = []
    for index, writer in enumerate(np.unique(ids)):
        if turns is not None and index % 16 not in turns:
            continue
        own = inked & (ids == writer)
        writers.append([list(images[own & (labels == digit)]) for digit in range(10)])
    return writers


def pooled(writers: list[Glyphs]) -> Glyphs:
    return [[glyph for writer in writers for glyph in writer[digit]] for digit in range(10)]
