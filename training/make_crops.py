"""Make labelled box crops: patches of a sheet, written on, photographed and cut as the reader cuts them.

python -m training.make_crops HANDWRITING_FOLDER train 900000 crops/
"""

import argparse
from dataclasses import replace
from pathlib import Path

import cv2
import numpy as np

from ocr.boxes import EMPTY, HIDDEN, MARKED, cut_boxes, darkness
from ocr.simulation import optics
from ocr.simulation.glyphs import GeneratedWriter, glyph_from_scan, thinned, tick
from ocr.simulation.pen import Hand, Paste, cross_out
from training.handwriting import SPLITS, load_scans, pooled
from training.scan_styles import bent, coarse, framed, widened

DRAWN_PX_PER_MM = 7
READ_PX_PER_MM = 5
ROWS, COLUMNS = 5, 12
SHARES = {"mnist-train": 0.42, "swiss": 0.22, "numbers-uncategorised": 0.18, "bhmsds": 0.08}
GENERATED_SHARE = 0.1
PATCHES_A_FILE = 1000
# How a patch is written: glyphs by a pen, scans pasted whole, or restyled glyphs pasted as scans.
WAYS = {"pen": 0.36, "coarse pen": 0.17, "scan": 0.27, "coarse scan": 0.12, "fine scan": 0.08}


class Source:
    """Draws from all sets at once, so that no digit can be told by the look of its set."""

    def __init__(self, folder: Path, split: str, rng: np.random.Generator) -> None:
        self._rng = rng
        sets = {name: pooled(load_scans(folder, split, name)) for name in SPLITS[split]}
        if split == "train":
            hands = [GeneratedWriter(rng, rng.uniform(0.25, 0.6)) for _ in range(1000)]
            sets["generated"] = [[255 - framed(hand(digit), 0.75) for hand in hands] for digit in range(10)]
        self._sets = [
            sets[name] for name in sets for _ in range(round(100 * SHARES.get(name, GENERATED_SHARE)))
        ]
        self._glyphs: dict[int, np.ndarray | None] = {}

    def scan(self, digit: int) -> np.ndarray:
        while not (scans := self._sets[self._rng.integers(len(self._sets))][digit]):
            pass
        return scans[self._rng.integers(len(scans))]

    def glyph(self, digit: int) -> np.ndarray:
        scan = self.scan(digit)
        if id(scan) not in self._glyphs:
            self._glyphs[id(scan)] = glyph_from_scan(scan)
        glyph = self._glyphs[id(scan)]
        return self.glyph(digit) if glyph is None else glyph


def styled(source: Source, digit: int, way: str, wide: bool, rng: np.random.Generator) -> np.ndarray:
    if way == "scan":
        scan = 255 - source.scan(digit)
        turn = cv2.getRotationMatrix2D((len(scan) / 2, len(scan) / 2), rng.normal(0, 5), 1)
        return cv2.warpAffine(scan, turn, scan.shape[::-1], flags=cv2.INTER_CUBIC)
    glyph = bent(source.glyph(digit), rng) if rng.random() < 0.55 else source.glyph(digit)
    if wide:
        glyph = widened(glyph)
    if way.startswith("coarse"):
        glyph = coarse(glyph, rng)
    if way == "fine scan":
        return framed(cv2.convertScaleAbs(thinned(glyph), alpha=rng.uniform(0.45, 1)), rng.uniform(0.5, 0.9))
    return framed(glyph, rng.uniform(0.85, 1)) if way == "coarse scan" else glyph


def random_hand(way: str, rng: np.random.Generator) -> Hand:
    if way.endswith("scan"):
        return Paste(size=rng.uniform(0.68, 1.12), wander=rng.uniform(0.01, 0.07), square=rng.random() < 0.55)
    size = rng.triangular(0.38, 0.72, 1.15)
    weights = [-1, 0, 0] if way == "coarse pen" else [-1, -1, 0, 0, 0, 0, 1, *([2, 3] if size > 0.6 else [])]
    return Hand(size=size, wander=rng.uniform(0.015, 0.1), weight=int(rng.choice(weights)))


def printed_patch(rng: np.random.Generator) -> tuple[np.ndarray, np.ndarray]:
    """Rows of boxes in runs, with the gaps, points and colons between runs."""
    width, height = rng.triangular(3.7, 6.4, 7.4), rng.uniform(7, 8)
    gaps = rng.choice([0, 0, 0, 0, 0, 1.4, 2.2], COLUMNS)
    lefts = 4 + np.cumsum(gaps) + width * np.arange(COLUMNS)
    tops = 4 + (height + rng.uniform(0.6, 1.4)) * np.arange(ROWS)
    boxes = np.array([(x, y, width, height) for y in tops for x in lefts]) * DRAWN_PX_PER_MM
    size = (boxes[-1, :2] + boxes[-1, 2:] + 4 * DRAWN_PX_PER_MM).astype(int)
    lines = np.zeros(size[::-1], np.uint8)
    thickness = int(rng.choice([1, 1, 1, 2]))
    dots = [0.88] if rng.random() < 0.8 else [0.35, 0.65]
    for (x, y, w, h), gap in zip(boxes, np.tile(gaps, ROWS), strict=True):
        cv2.rectangle(lines, (int(x), int(y)), (int(x + w), int(y + h)), int(255 / thickness**0.3), thickness)
        for level in dots if gap == 1.4 else []:
            cv2.circle(lines, (int(x - 0.7 * DRAWN_PX_PER_MM), int(y + level * h)), 3, 255, -1, cv2.LINE_AA)
    return lines, boxes


def written(
    shape: tuple[int, ...], boxes: np.ndarray, source: Source, way: str, rng: np.random.Generator
) -> tuple[np.ndarray, np.ndarray]:
    ink, labels = np.zeros(shape, np.uint8), np.full(len(boxes), EMPTY)
    hand, filled = random_hand(way, rng), rng.choice([0.7, 0.95, 0.98, 0.98])
    wide = rng.random() < (0.45 if way.startswith("coarse") else 0.08)
    background = int(rng.integers(5, 50)) if isinstance(hand, Paste) and rng.random() < 0.25 else 0
    for index, box in enumerate(boxes):
        if rng.random() > filled:
            if rng.random() < 0.15:  # a speck of dirt
                at = (box[:2] + box[2:] * rng.random(2)).astype(int).tolist()
                cv2.circle(ink, at, int(rng.integers(1, 3)), int(rng.integers(60, 255)), -1, cv2.LINE_AA)
            continue
        hand = replace(hand, slant=rng.normal(0.02, 0.14), stretch=float(np.exp(rng.normal(0, 0.17))))
        digit, fate = int(rng.integers(10)), rng.random()
        labels[index] = digit if fate > 0.04 else MARKED
        glyph = tick(rng) if fate < 0.006 else styled(source, digit, way, wide, rng)
        hand.write(ink, np.maximum(glyph, background), box, rng)
        if 0.006 <= fate < 0.032:
            hand.write(ink, styled(source, (digit + int(rng.integers(1, 10))) % 10, way, wide, rng), box, rng)
        elif 0.032 <= fate <= 0.04:
            cross_out(ink, box, rng)
    if rng.random() < 0.4:
        first = int(rng.integers(ROWS)) * COLUMNS + int(rng.integers(COLUMNS - 5))
        last = first + int(rng.integers(2, 6))
        span = boxes[last, 0] + boxes[last, 2] - boxes[first, 0]
        cross_out(ink, (*boxes[first, :2], span, boxes[first, 3]), rng)
        labels[first : last + 1] = MARKED
    return ink, labels


def photographed(page: np.ndarray, rng: np.random.Generator) -> np.ndarray:
    """Through a camera and back to the reader's scale."""
    px_per_mm = rng.triangular(2.8, 4.6, 7)
    scale = px_per_mm / DRAWN_PX_PER_MM
    seen = cv2.resize(page, None, fx=scale, fy=scale, interpolation=int(rng.choice([cv2.INTER_AREA, 1])))
    seen = seen * rng.triangular(0.2, 0.9, 1.1) * (1 + 0.03 * optics.smooth_noise(seen.shape, 5, rng))
    if rng.random() < 0.3:
        seen *= optics.hard_shadow(seen.shape, rng.uniform(0.2, 0.65), rng)
    if rng.random() < 0.15:
        seen += (1 - seen) * optics.glare(seen.shape, rng.uniform(0.3, 0.8), rng.uniform(60, 200), rng)
    shake = rng.uniform(2, 1.3 * px_per_mm) if rng.random() < 0.15 else 0
    seen = optics.blurred(seen, max(0.3, rng.triangular(0.03, 0.12, 0.38) * px_per_mm), shake, rng)
    if rng.random() < 0.2:  # phones sharpen
        seen = 1.8 * seen - 0.8 * cv2.GaussianBlur(seen, (0, 0), 1.5)
    jpeg = optics.as_jpeg(seen, rng.triangular(0, 0.005, 0.033), int(rng.integers(45, 92)), rng)
    grey = cv2.imdecode(np.frombuffer(jpeg, np.uint8), cv2.IMREAD_GRAYSCALE)
    assert grey is not None
    size = [round(side * READ_PX_PER_MM / DRAWN_PX_PER_MM) for side in page.shape[::-1]]
    return cv2.resize(grey, size, interpolation=int(rng.choice([cv2.INTER_LINEAR, cv2.INTER_CUBIC])))


def patch_crops(source: Source, rng: np.random.Generator) -> tuple[np.ndarray, np.ndarray]:
    lines, boxes = printed_patch(rng)
    way = str(rng.choice(list(WAYS), p=list(WAYS.values())))
    ink, labels = written(lines.shape, boxes, source, way, rng)
    lightest = 0.7 if way in ("scan", "fine scan") else 0.3  # a scan may be faint already
    pressure = rng.triangular(lightest, 0.95, 1) * np.clip(
        1 + 0.1 * optics.smooth_noise(ink.shape, 60, rng), 0, 1
    )
    page = (1 - lines * np.float32(rng.uniform(0.4, 1) / 255)) * (1 - ink * pressure / 255)
    if rng.random() < 0.05:  # a thumb, full glare or the photo's edge hides whole columns
        column = int(rng.integers(COLUMNS - 4, COLUMNS))
        page[:, int(boxes[column, 0] + boxes[column, 2] * rng.uniform(-0.12, 0.5)) :] = rng.uniform(0.2, 1)
        labels[np.arange(len(boxes)) % COLUMNS >= column] = HIDDEN
    dark = darkness(photographed(page.astype(np.float32), rng), READ_PX_PER_MM)
    boxes = boxes * READ_PX_PER_MM / DRAWN_PX_PER_MM
    boxes[:, :2] += rng.normal(0, rng.uniform(0.3, 1.3), (len(boxes), 2))
    return cut_boxes(dark, boxes), labels


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("handwriting", type=Path)
    parser.add_argument("split", choices=["train", "tune"])
    parser.add_argument("count", type=int)
    parser.add_argument("output", type=Path, help="a folder")
    parser.add_argument("--seed", type=int, default=1)
    options = parser.parse_args()
    cv2.setNumThreads(1)
    rng = np.random.default_rng(options.seed)
    source = Source(options.handwriting, options.split, rng)
    options.output.mkdir(parents=True, exist_ok=True)
    for number in range(max(1, options.count // (PATCHES_A_FILE * ROWS * COLUMNS))):
        crops, labels = zip(*(patch_crops(source, rng) for _ in range(PATCHES_A_FILE)), strict=True)
        path = options.output / f"{options.seed}-{number}.part"
        with path.open("wb") as file:
            np.savez(file, crops=np.concatenate(crops), labels=np.concatenate(labels))
        path.rename(path.with_suffix(".npz"))  # training may be reading the folder already


if __name__ == "__main__":
    main()
