"""One line of free handwriting, as ink (255) on nothing."""

import cv2
import numpy as np

from training.cell_glyphs import GlyphBank

DIGIT_PX = 40
_BASE = 68  # the line that the digits stand on


def random_text(longest: int, rng: np.random.Generator) -> str:
    """Digits are nearly uniform, so that the model learns shapes and not what values are common."""

    def digits(count: int) -> str:
        drawn = "".join(rng.choice(list("001123456789"), count))
        # Twins run into each other, and are the hardest to count.
        return (
            drawn[:-2] + str(rng.choice(["00", "00", "11"])) if count > 1 and rng.random() < 0.15 else drawn
        )

    kind = rng.random()
    if kind < 0.1 and longest >= 4:
        hour = f"{rng.integers(24):0{rng.integers(1, 3)}}"
        return f"{hour}{rng.choice(list(':::h.'))}{rng.integers(60):02}"
    if kind < 0.125:
        return "?" * int(rng.integers(2, longest + 2))
    if kind < 0.135:
        return "-"
    count = int(rng.integers(1, longest + 1))
    if rng.random() < 0.4:
        count = max(count, 2)
        decimals = min(int(rng.choice([1, 1, 1, 2, 3])), count - 1)
        text = f"{digits(count - decimals)}.{digits(decimals)}"
    else:
        text = digits(count)
    return "-" + text if rng.random() < 0.04 else text


def write_line(text: str, bank: GlyphBank, rng: np.random.Generator) -> np.ndarray:
    """The digits are about DIGIT_PX high and centred from top to bottom. "?" is any letter."""
    ink = np.zeros((96, 80 * len(text) + 60), np.uint8)
    gap, unevenness, shrink = rng.uniform(-4, 11), rng.uniform(0.03, 0.14), rng.normal(-0.01, 0.025)
    x, joined = 12.0, rng.random() < 0.3
    for place, character in enumerate(text):
        if character in ".:-":
            x = _mark(ink, character, x, rng) + max(gap, 0) * 0.6
            continue
        glyph = (
            bank.hour_mark()
            if character == "h"
            else bank.letter()
            if character == "?"
            else bank.digit(int(character))
        )
        size = np.clip(rng.normal(1 + shrink * place, unevenness), 0.62, 1.35)
        size *= rng.uniform(0.55, 1) if character in "0h?" and rng.random() < 0.5 else 1
        height = int(DIGIT_PX * size)
        width = int(np.clip(glyph.shape[1] * height / glyph.shape[0] * rng.uniform(0.8, 1.35), 3, 54))
        drop = rng.uniform(0, 9) if character in "9753" and rng.random() < 0.3 else 0
        top = int(np.clip(_BASE - (DIGIT_PX + height) / 2 + rng.normal(0, 2.2) + drop, 0, 96 - height))
        window = ink[top : top + height, int(x) : int(x) + width]
        placed = cv2.resize(glyph, (width, height))
        np.maximum(window, cv2.convertScaleAbs(placed, alpha=rng.uniform(0.7, 1.1)), out=window)
        if joined and character in "05" and place + 1 < len(text) and text[place + 1].isdigit():
            _line(ink, (x + width * 0.6, top + 3), (x + width + gap + 10, top + rng.normal(3, 3)), 2)
        x += max(width + gap + rng.normal(0, 2), 8)
    if text[-1].isdigit() and rng.random() < 0.04:  # the pen comes to rest
        x = _mark(ink, ".", x + rng.uniform(0, 12), rng)
    if rng.random() < 0.04:
        _line(ink, (10, _BASE + rng.uniform(3, 12)), (x, _BASE + rng.uniform(2, 10)), 2)
    return ink[:, 8 : int(x + 6 - min(gap, 0))]


def _mark(ink: np.ndarray, mark: str, x: float, rng: np.random.Generator) -> float:
    """Draw a point, comma, colon or minus, and return where it ends."""
    x += rng.uniform(-1, 6)
    if mark == "-":
        length, y = rng.uniform(10, 26), _BASE - rng.uniform(12, 25)
        _line(ink, (x, y), (x + length, y + rng.normal(0, 2)), 2)
        return x + length + 4
    if mark == "." and rng.random() < 0.12:  # a comma tucked in under the digits
        y, length = _BASE + rng.uniform(-5, 3), rng.uniform(9, 20)
        _line(ink, (x + 1, y), (x + 1 - length * rng.uniform(0, 0.7), y + length), int(rng.integers(2, 4)))
        return x + rng.uniform(-2, 3)
    if mark == "." and rng.random() < 0.15:  # a comma as long as a 1, but lower
        y, length = _BASE - rng.uniform(8, 20), rng.uniform(24, 36)
        _line(ink, (x + 6, y), (x + 6 - length * rng.uniform(0, 0.25), y + length), 2)
        return x + rng.uniform(6, 13)
    if mark == "." and rng.random() < 0.12:  # a point that the pen hardly made
        cv2.circle(ink, (int(x + 3), int(_BASE - rng.uniform(0, 14))), 2, int(rng.uniform(90, 220)), -1)
        return x + rng.uniform(5, 13)
    if mark == "." and rng.random() < 0.45:
        y, length = _BASE - rng.uniform(-1, 11), rng.uniform(8, 23)
        bend = (x + 4 + rng.normal(0, 1), y + length / 2)
        _line(ink, (x + 4, y), bend, int(rng.integers(2, 4)))
        _line(ink, bend, (bend[0] - length * rng.uniform(0, 0.4), y + length), 2)
        return x + rng.uniform(4, 12)
    raised = rng.uniform(8, 20) if mark == "." and rng.random() < 0.3 else rng.uniform(0, 9)
    reach = rng.uniform(0, 7 if raised > 8 else 3)
    for y in (_BASE - raised, _BASE - rng.uniform(20, 31))[: 2 if mark == ":" else 1]:
        _line(ink, (x + 2, y), (x + 2 + reach, y + rng.normal(0, 1.3)), int(rng.integers(2, 5)))
    return x + reach + rng.uniform(5, 11)


def _line(ink: np.ndarray, start: tuple[float, float], end: tuple[float, float], width: int) -> None:
    cv2.line(ink, (int(start[0]), int(start[1])), (int(end[0]), int(end[1])), 255, width, cv2.LINE_AA)
