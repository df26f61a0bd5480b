"""Generate photographed table cells for the cell model.

python -m training.make_cells HANDWRITING_FOLDER train 200000 -o cells-train.npz
"""

import argparse
from pathlib import Path

import cv2
import numpy as np

from ocr.freehand.ink import ink_strip, strip_width
from ocr.simulation.optics import as_jpeg, blurred, hard_shadow, smooth_noise
from ocr.simulation.pen import cross_out
from training.cell_glyphs import GlyphBank
from training.cell_writing import DIGIT_PX, random_text, write_line

_HEIGHT = 64  # cells are drawn at twice the size at which they are read
# Width over height, the most digits that fit, and the share of such cells.
_SHAPES = ((1.1, 3, 0.08), (1.77, 5, 0.62), (2.8, 7, 0.25), (4.2, 7, 0.05))


def make_cell(aspect: float, text: str, bank: GlyphBank, rng: np.random.Generator) -> np.ndarray:
    """A grey photo of a cell with this text in it. A final "x" crosses the text out."""
    size = (int(_HEIGHT * aspect * rng.uniform(0.88, 1.12)), _HEIGHT)
    ink = _placed(text, size, bank, rng) if text else np.zeros(size[::-1], np.uint8)
    if rng.random() < 0.25:
        ink = np.maximum(ink, _neighbour(size, bank, rng))
    if rng.random() < 0.2:
        ink = cv2.dilate(ink, np.ones((2, 2), np.uint8))
    pressure = np.clip(1 + smooth_noise(ink.shape, 12, rng) * rng.uniform(0.05, 0.28), 0.25, 1.3)
    strength = float(np.exp(rng.uniform(np.log(0.17), np.log(0.95))))
    dark = ink * pressure * np.float32(strength / 255)
    if rng.random() < 0.08:  # writing that shows through from the back, or was rubbed out
        ghost = _placed(random_text(4, rng), size, bank, rng)[:, ::-1]
        dark += cv2.blur(ghost, (4, 4)) * np.float32(
            min(strength * rng.uniform(0.05, 0.25), 1 if text else 0.03) / 255
        )
    dark = np.maximum(dark, _ruling(size, rng) * np.float32(min(strength * rng.uniform(0.3, 2), 0.9) / 255))
    return _photographed(1 - np.clip(dark, 0, 0.95), strength, rng)


def _placed(text: str, size: tuple[int, int], bank: GlyphBank, rng: np.random.Generator) -> np.ndarray:
    line = write_line(text.removesuffix("x"), bank, rng)
    if text.endswith("x"):
        cross_out(line, (2, 26, line.shape[1] - 4, 44), rng)
    width, height = size
    scale_y = height * rng.triangular(0.27, 0.48, 0.82) / DIGIT_PX
    scale_x = min(scale_y * rng.uniform(0.8, 1.7), width * rng.uniform(0.88, 1.08) / line.shape[1])
    scale_y = min(scale_y, scale_x * 2)
    slant, turn = rng.normal(0.15, 0.19), rng.normal(-0.01, 0.045) * min(1, 150 / line.shape[1])
    shape = np.array([[scale_x, -slant * scale_y], [turn * scale_x, scale_y]])
    room = np.maximum((width - line.shape[1] * scale_x, height - DIGIT_PX * scale_y), 0) / 2
    centre = np.array(size) / 2 + room * (rng.uniform(-1, 1), rng.triangular(-1.05, 0, 1.1))
    offset = centre - shape @ np.array(line.shape[::-1]) / 2
    if min(scale_x, scale_y) < 0.65:  # small writing comes from the same pen
        line = cv2.blur(cv2.dilate(line, np.ones((2, 2), np.uint8)), (2, 2))
    back = cv2.invertAffineTransform(np.column_stack([shape, offset])).astype(np.float32)
    x, y = np.arange(width, dtype=np.float32), np.arange(height, dtype=np.float32)[:, None]
    tremor = rng.uniform(0.3, 1.8)
    across, down = (a * x + b * y + c + smooth_noise((height, width), 8, rng) * tremor for a, b, c in back)
    return cv2.remap(line, across, down, cv2.INTER_LINEAR)


def _neighbour(size: tuple[int, int], bank: GlyphBank, rng: np.random.Generator) -> np.ndarray:
    """The edge of what is written in the next cell."""
    line = write_line("".join(rng.choice(list("0123456789"), 3)), bank, rng)
    x, y, width, height = cv2.boundingRect(line)
    anywhere, reach = rng.uniform(-20, size[0] - 50), rng.uniform(2, 12)
    left, top = (
        (anywhere, reach - height),
        (anywhere, reach - height),
        (anywhere, size[1] - reach * 0.8),
        (reach * 0.5 - width, 12),
        (size[0] - reach * 0.5, 12),
    )[rng.integers(5)]
    return cv2.warpAffine(line, np.array([[1, 0, left - x], [0, 1, top - y]], float), size)


def _ruling(size: tuple[int, int], rng: np.random.Generator) -> np.ndarray:
    lines = np.zeros(size[::-1], np.uint8)
    width, height = size

    def rule(upright: bool, at: float, darkness: float) -> None:
        length = height if upright else width
        start, end = sorted(rng.uniform(0, length, 2)) if rng.random() < 0.25 else (0, length)
        points = [(int(start), int(at)), (int(end), int(at + rng.normal(0, 1.3)))]
        first, last = (point[::-1] if upright else point for point in points)
        cv2.line(lines, first, last, int(darkness), int(rng.choice([1, 1, 1, 2, 3])), cv2.LINE_AA)

    if rng.random() < 0.25:  # an exercise book's own lines, or what a phone's sharpening leaves
        upright = rng.random() < 0.2
        for at in np.arange(rng.uniform(0, 40), width, rng.uniform(14, 60)):
            rule(False, at, rng.uniform(10, 55))
            if upright:
                rule(True, at, rng.uniform(10, 40))
    for upright, length in ((False, height), (True, width)):
        for edge, inward in ((0, 1), (length - 1, -1)):
            if rng.random() < 0.55:
                rule(upright, edge + inward * rng.triangular(-1, 0, 11), 255 * rng.uniform(0.3, 1) ** 2)
    for _ in range(rng.poisson(0.3)):
        speck = (int(rng.integers(width)), int(rng.integers(height)))
        cv2.circle(lines, speck, 1, int(rng.uniform(30, 150)), -1, cv2.LINE_AA)
    return lines


def _photographed(cell: np.ndarray, strength: float, rng: np.random.Generator) -> np.ndarray:
    cell = cell * (1 + smooth_noise(cell.shape, 3, rng) * 0.03)
    if rng.random() < 0.05:
        cell = cell * hard_shadow(cell.shape, rng.uniform(0.1, 0.5), rng)
    shake = rng.uniform(2, 6) if rng.random() < 0.12 else 0
    cell = blurred(cell.astype(np.float32), rng.triangular(0.4, 0.9, 2.3), shake, rng)
    scale = 34 / _HEIGHT if rng.random() < 0.6 else rng.uniform(0.35, 0.7)
    cell = cv2.resize(cell, None, fx=scale, fy=scale, interpolation=cv2.INTER_AREA)
    if rng.random() < 0.4:
        cell += (cell - cv2.GaussianBlur(cell, (0, 0), 1.5)) * rng.uniform(0.3, 1.3)
    light = rng.uniform(0.35, 1)
    noise = light * strength * rng.uniform(0.02, 0.19) ** 2
    photo = as_jpeg(cell * light, noise, int(rng.integers(60 if light * strength > 0.25 else 85, 98)), rng)
    grey = cv2.imdecode(np.frombuffer(photo, np.uint8), cv2.IMREAD_GRAYSCALE)
    assert grey is not None
    return grey


def _label(text: str) -> str:
    return "?" if "?" in text or text.endswith("x") else text.replace("h", ":")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("handwriting", type=Path)
    parser.add_argument("split", choices=["train", "tune"])
    parser.add_argument("count", type=int)
    parser.add_argument("-o", "--output", type=Path, required=True)
    parser.add_argument("--seed", type=int, default=0)
    options = parser.parse_args()
    cv2.setNumThreads(1)
    rng = np.random.default_rng(options.seed)
    bank = GlyphBank(options.handwriting, options.split, rng)
    arrays = {}
    for aspect, longest, share in _SHAPES:
        width, texts = strip_width(aspect), []
        for chance in rng.random(int(options.count * share)):
            texts.append("" if chance < 0.04 else random_text(longest, rng) + "x" * bool(chance > 0.98))
        arrays[f"strips{width}"] = np.array(
            [ink_strip(make_cell(aspect, text, bank, rng), width) for text in texts]
        )
        arrays[f"labels{width}"] = np.array([_label(text) for text in texts])
    np.savez(options.output, allow_pickle=False, **arrays)


if __name__ == "__main__":
    main()
