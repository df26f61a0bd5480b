"""Make labelled box crops: patches of a sheet, written on, photographed and cut as the reader cuts them.

python -m training.make_crops HANDWRITING_FOLDER train 900000 crops-train.npz
"""

import argparse
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

import cv2
import numpy as np

from ocr.boxes import EMPTY, HIDDEN, MARKED, cut_boxes, darkness
from ocr.simulation import optics
from ocr.simulation.glyphs import GeneratedWriter, tick
from ocr.simulation.pen import Hand, cross_out
from training.handwriting import SPLITS, load_writers, pooled

DRAWN_PX_PER_MM = 7
READ_PX_PER_MM = 5
ROWS, COLUMNS = 5, 12
SHARES = {"mnist-train": 0.47, "swiss": 0.16, "numbers-uncategorised": 0.16, "bhmsds": 0.09}
GENERATED_SHARE = 0.12

Source = Callable[[int], np.ndarray]


def glyph_source(folder: Path, split: str, rng: np.random.Generator) -> Source:
    """Draws from all sets at once, so that no digit can be told by the look of its set."""
    sets = {name: pooled(load_writers(folder, split, name)) for name in SPLITS[split]}
    if split == "train":
        hands = [GeneratedWriter(rng, rng.uniform(0.25, 0.6)) for _ in range(1500)]
        sets["generated"] = [[hand(digit) for hand in hands] for digit in range(10)]
    names = [name for name in sets for _ in range(round(100 * SHARES.get(name, GENERATED_SHARE)))]

    def draw(digit: int) -> np.ndarray:
        while not (glyphs := sets[names[rng.integers(len(names))]][digit]):
            pass
        return glyphs[rng.integers(len(glyphs))]

    return draw


def distorted(glyph: np.ndarray, coarse: bool, rng: np.random.Generator) -> np.ndarray:
    """Bend the glyph, as another writer might; `coarse` also makes it a blunt, blocky blot."""
    if rng.random() < 0.55:
        glyph = cv2.copyMakeBorder(glyph, 4, 4, 4, 4, cv2.BORDER_CONSTANT, value=0)
        y, x = np.indices(glyph.shape, np.float32)
        x += optics.smooth_noise(glyph.shape, 3, rng) * min(2.3, glyph.shape[1] / 14)
        y += optics.smooth_noise(glyph.shape, 3, rng) * 2.6
        bent = cv2.remap(glyph, x, y, cv2.INTER_LINEAR)
        left, top, width, height = cv2.boundingRect((bent > 60).astype(np.uint8))
        glyph = bent[top : top + height, left : left + width] if min(width, height) > 2 else glyph
    if coarse:
        cells = int(rng.integers(12, 30))
        aspect = min(1, glyph.shape[1] / glyph.shape[0] * rng.uniform(1, 2.5))
        small = cv2.resize(glyph, (max(3, round(cells * aspect)), cells), interpolation=cv2.INTER_AREA)
        solid = (small > small.max() * rng.uniform(0.15, 0.5)).astype(np.uint8) * 255
        glyph = cv2.resize(solid, None, fx=48 / cells, fy=48 / cells, interpolation=cv2.INTER_LINEAR)
    return glyph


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
    shape: tuple[int, ...], boxes: np.ndarray, source: Source, rng: np.random.Generator
) -> tuple[np.ndarray, np.ndarray]:
    ink, labels = np.zeros(shape, np.uint8), np.full(len(boxes), EMPTY)
    size, coarse, filled = (
        rng.triangular(0.33, 0.72, 1.15),
        rng.random() < 0.17,
        rng.choice([0.6, 0.92, 0.98]),
    )
    weights = [0] if coarse else [-1, -1, 0, 0, 0, 0, 0, 1, *([2, 3] if size > 0.6 else [])]
    hand = Hand(size=size, wander=rng.uniform(0.015, 0.1), weight=int(rng.choice(weights)))
    for index, box in enumerate(boxes):
        if rng.random() > filled:
            if rng.random() < 0.15:  # a speck of dirt
                at = (box[:2] + box[2:] * rng.random(2)).astype(int).tolist()
                cv2.circle(ink, at, int(rng.integers(1, 3)), int(rng.integers(60, 255)), -1, cv2.LINE_AA)
            continue
        hand = replace(hand, slant=rng.normal(0.02, 0.14), stretch=float(np.exp(rng.normal(0, 0.17))))
        digit, fate = int(rng.integers(10)), rng.random()
        labels[index] = digit if fate > 0.03 else MARKED
        hand.write(ink, tick(rng) if fate < 0.006 else distorted(source(digit), coarse, rng), box, rng)
        if 0.006 <= fate < 0.018:
            hand.write(ink, source((digit + int(rng.integers(1, 10))) % 10), box, rng)
        elif 0.018 <= fate <= 0.03:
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
    seen = optics.blurred(seen, max(0.3, rng.triangular(0.03, 0.12, 0.42) * px_per_mm), shake, rng)
    if rng.random() < 0.2:  # phones sharpen
        seen = 1.8 * seen - 0.8 * cv2.GaussianBlur(seen, (0, 0), 1.5)
    jpeg = optics.as_jpeg(seen, rng.triangular(0, 0.005, 0.033), int(rng.integers(45, 92)), rng)
    grey = cv2.imdecode(np.frombuffer(jpeg, np.uint8), cv2.IMREAD_GRAYSCALE)
    assert grey is not None
    size = [round(side * READ_PX_PER_MM / DRAWN_PX_PER_MM) for side in page.shape[::-1]]
    return cv2.resize(grey, size, interpolation=int(rng.choice([cv2.INTER_LINEAR, cv2.INTER_CUBIC])))


def patch_crops(source: Source, rng: np.random.Generator) -> tuple[np.ndarray, np.ndarray]:
    lines, boxes = printed_patch(rng)
    ink, labels = written(lines.shape, boxes, source, rng)
    pressure = rng.triangular(0.3, 0.95, 1) * np.clip(1 + 0.1 * optics.smooth_noise(ink.shape, 60, rng), 0, 1)
    page = (1 - lines * np.float32(rng.uniform(0.4, 1) / 255)) * (1 - ink * pressure / 255)
    if rng.random() < 0.08:  # a thumb, full glare or the photo's edge hides whole columns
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
    parser.add_argument("output", type=Path)
    parser.add_argument("--seed", type=int, default=1)
    options = parser.parse_args()
    cv2.setNumThreads(1)
    rng = np.random.default_rng(options.seed)
    source = glyph_source(options.handwriting, options.split, rng)
    crops, labels = zip(
        *(patch_crops(source, rng) for _ in range(options.count // (ROWS * COLUMNS))), strict=True
    )
    np.savez(options.output, crops=np.concatenate(crops), labels=np.concatenate(labels))


if __name__ == "__main__":
    main()
