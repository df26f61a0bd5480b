"""A filled logbook page without our marks: the guide's Template 1, or a ruled exercise book."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from importlib.util import find_spec
from itertools import pairwise
from pathlib import Path

import cv2
import numpy as np
from PIL import Image, ImageDraw, ImageFont

from ocr.logbook.columns import DAILY, TEMPLATE_1, TOTALS
from ocr.simulation import optics
from ocr.simulation.filler import PX_PER_MM, Writer
from records.entry import value_text
from records.reading import Reading

Texts = dict[tuple[int, str], str]  # by day and column

# "|" breaks a line and "_" lowers the rest of the word.
HEADINGS = {
    "day": "Day",
    "time": "Time|[hh:mm]",
    "volts": "V_Batt|[V]",
    "pv": "E_PV|[kWh]",
    "daily_pv": "Daily|E_PV|[kWh/day]",
    "gen": "E_Gen|[kWh]",
    "daily_gen": "Daily|E_Gen|[kWh/day]",
    "generated": "Total Daily|E_Generated|[kWh/day]",
    "ac": "E_LoadAC|[kWh]",
    "daily_ac": "Daily|E_LoadAC|[kWh/day]",
    "dc": "E_LoadDC|[kWh]",
    "daily_dc": "Daily|E_LoadDC|[kWh/day]",
    "load": "Total Daily|E_Load|[kWh/day]",
    "pv_share": "Share|of PV|[%]",
    "logbook": "Logbook",
    "-": "Sign",
}
_WIDTHS = {"day": 0.55, "time": 0.95, "volts": 0.85, "logbook": 2.0, "-": 0.7, "pv_share": 0.8}
_SHADED = (*DAILY.values(), *TOTALS, "pv_share")


@dataclass(frozen=True, slots=True)
class Form:
    """The page before it is filled in. Lengths are in millimetres."""

    columns: Sequence[str] = TEMPLATE_1
    days: Sequence[int] = range(1, 32)
    page: tuple[int, int] = (297, 210)
    row: float = 5.3
    font: str = "DejaVuSans.ttf"  # one of Matplotlib's
    line: float = 0.2
    line_darkness: float = 0.85
    broken: float = 0  # the share of the ruling that is worn away
    wobble: float = 0  # of lines drawn by hand
    shade: float = 0.15  # of the calculated columns
    exercise_book: bool = False  # pale rows from edge to edge; columns, headings and days by hand


def logbook_texts(readings: Sequence[Reading], first: int = 0) -> Texts:
    """What the guide has an operator write for `readings[first:]`, sums included."""
    texts: Texts = {}
    for index, reading in list(enumerate(readings))[first:]:
        row = dict(reading.values)
        for meter, name in DAILY.items():
            if index and meter in reading.values:
                before = readings[index - 1]
                rise = (reading.values[meter] - before.values[meter]) / (reading.day - before.day).days
                row[name] = rise.quantize(reading.values[meter])
        for total, meters in TOTALS.items():
            if parts := [row[DAILY[meter]] for meter in meters if DAILY[meter] in row]:
                row[total] = sum(parts, Decimal(0))
        if row.get("generated"):
            row["pv_share"] = (100 * row["daily_pv"] / row["generated"]).quantize(Decimal(1))
        texts |= {(reading.day.day, name): value_text(value) for name, value in row.items()}
        if reading.time:
            texts[reading.day.day, "time"] = value_text(reading.time)
    return texts


def logbook_page(
    form: Form, texts: Mapping[tuple[int, str], str], writer: Writer, rng: np.random.Generator
) -> np.ndarray:
    """The flat page as a BGR picture at PX_PER_MM."""
    widths = np.array([_WIDTHS.get(name, 0.9 if name in _SHADED else 1.2) for name in form.columns])
    widths *= rng.uniform(0.93, 1.07, len(widths))
    xs = (10 + np.append(0, np.cumsum(widths)) * min((form.page[0] - 20) / widths.sum(), 26)) * PX_PER_MM
    heading = form.row if form.exercise_book else 12
    ys = np.append(19, 19 + heading + form.row * np.arange(len(form.days) + 1)) * PX_PER_MM
    paper, ink = _ruled(form, xs, ys, rng)
    for row, day in enumerate(form.days, 1):
        for column, name in enumerate(form.columns):
            box = xs[column], ys[row], xs[column + 1] - xs[column], ys[row + 1] - ys[row]
            text = texts.get((day, name), str(day) if name == "day" and form.exercise_book else "")
            if name == "logbook":
                _scrawl(ink, text, box)
            elif text:
                write_freely(ink, text, box, writer, rng)
    if form.exercise_book:
        for name, (left, right) in zip(form.columns, pairwise(xs), strict=True):
            _scrawl(ink, name[:5], (left, ys[0], right - left, ys[1] - ys[0]))
    pressed = ink * np.clip(0.95 + 0.07 * optics.smooth_noise(ink.shape, 200, rng), 0, 1) / 255
    return np.asarray(paper * (1 - pressed[..., None] * (1 - np.array(writer.colour, np.float32))), np.uint8)


def write_freely(
    ink: np.ndarray, text: str, box: Sequence[float], writer: Writer, rng: np.random.Generator
) -> None:
    """Digits and marks side by side, squeezed if the cell is too narrow for them."""
    x, y, width, height = box
    tall = min(height, 7.5 * PX_PER_MM) * writer.hand.size
    glyphs = [writer.glyph(int(each)) if each.isdigit() else None for each in text]
    steps = np.array([0.3 if g is None else min(g.shape[1] / g.shape[0], 0.9) + 0.1 for g in glyphs]) * tall
    steps *= min(1, 0.92 * width / steps.sum())
    left = x + (width - steps.sum()) * rng.uniform(0.2, 0.7)
    middle = y + height * (0.52 + rng.normal(0, 0.04))
    for each, glyph, step in zip(text, glyphs, steps, strict=True):
        if glyph is not None:
            room = tall / writer.hand.size
            writer.hand.write(ink, glyph, (left, middle - room / 2, step, room), rng)
        else:
            _mark(ink, each, left + step / 2, middle, tall, rng)
        left += step


def _mark(ink: np.ndarray, mark: str, x: float, middle: float, tall: float, rng: np.random.Generator) -> None:
    if mark == "/":
        top, foot = ((round(x + side * tall * 0.15), round(middle - side * tall * 0.6)) for side in (1, -1))
        cv2.line(ink, top, foot, 255, 2, cv2.LINE_AA)
        return
    for level in (-0.2, 0.25) if mark == ":" else (0.42,):
        start = np.array([x, middle + level * tall]) + rng.normal(0, 0.03 * tall, 2)
        end = start + (np.array([-0.1, 0.28]) * tall if mark == "," else rng.normal(0, 0.6, 2))
        ends = [(point * 16).astype(int).tolist() for point in (start, end)]
        cv2.line(ink, ends[0], ends[1], 255, 2 if mark == "," else int(rng.integers(2, 5)), cv2.LINE_AA, 4)


def _scrawl(ink: np.ndarray, text: str, box: Sequence[float]) -> None:
    at = round(box[0] + 8), round(box[1] + box[3] * 0.75)
    cv2.putText(ink, text, at, cv2.FONT_HERSHEY_SCRIPT_SIMPLEX, 0.9, 255, 2, cv2.LINE_AA)


def _ruled(
    form: Form, xs: np.ndarray, ys: np.ndarray, rng: np.random.Generator
) -> tuple[np.ndarray, np.ndarray]:
    """The printed page in BGR, and a layer of ink with the lines that are drawn by hand."""
    width, height = (side * PX_PER_MM for side in form.page)
    lines, ink = np.zeros((2, height, width), np.uint8)
    if form.exercise_book:
        for y in np.arange(ys[0], height - 60, form.row * PX_PER_MM):
            _line(lines, (0, y), (width, y), form.line, 0, rng)
        for x in xs[1:]:
            _line(ink, (x, ys[0] - 10), (x, ys[-1] + 10), 0.3, form.wobble, rng)
        printed = np.full((height, width), 250, np.float32)
    else:
        for start, end in [((xs[0], y), (xs[-1], y)) for y in ys] + [((x, ys[0]), (x, ys[-1])) for x in xs]:
            _line(lines, start, end, form.line, form.wobble, rng)
        printed = _printed_words(form, xs, ys).astype(np.float32)
    worn = optics.smooth_noise(lines.shape, 60, rng)
    ruling = lines * np.float32(form.line_darkness / 255) * (worn >= np.quantile(worn[::9, ::9], form.broken))
    absorbed = np.array((0.35, 0.75, 1) if form.exercise_book else (1, 1, 1), np.float32)
    return printed[..., None] * (1 - ruling[..., None] * absorbed), ink


def _line(
    layer: np.ndarray,
    start: tuple[float, float],
    end: tuple[float, float],
    width: float,
    wobble: float,
    rng: np.random.Generator,
) -> None:
    strays = cv2.resize(rng.normal(0, wobble * PX_PER_MM, (4, 2)), (2, 40), interpolation=cv2.INTER_LINEAR)
    points = ((np.linspace(start, end, 40) + strays) * 16).astype(np.int32)
    cv2.polylines(layer, [points], False, 255, max(1, round(width * PX_PER_MM) - 1), cv2.LINE_AA, 4)


def _printed_words(form: Form, xs: np.ndarray, ys: np.ndarray) -> np.ndarray:
    page = Image.new("L", (form.page[0] * PX_PER_MM, form.page[1] * PX_PER_MM), 255)
    draw = ImageDraw.Draw(page)
    package = find_spec("matplotlib")
    assert package and package.origin
    path = Path(package.origin).parent / "mpl-data/fonts/ttf" / form.font
    size = min(22, np.median(np.diff(xs)) / 6)
    title, plain, low = (ImageFont.truetype(path, each) for each in (32, size, size * 0.75))
    draw.text((xs[0], 70), "Daily readings (simulated)      Year: ______   Month: ______", 0, title)
    for name, (left, right) in zip(form.columns, pairwise(xs), strict=True):
        if name in _SHADED:
            draw.rectangle((left, ys[0], right, ys[-1]), round(255 * (1 - form.shade)))
        for number, line in enumerate(HEADINGS.get(name, name).split("|")):
            main, lowered = (*re.split("_", line, maxsplit=1), "")[:2]
            x = (left + right - plain.getlength(main) - low.getlength(lowered)) / 2
            draw.text((x, ys[0] + 7 + 28 * number), main, 0, plain)
            draw.text((x + plain.getlength(main), ys[0] + 16 + 28 * number), lowered, 0, low)
        for day, (top, bottom) in zip(form.days if name == "day" else (), pairwise(ys[1:]), strict=False):
            draw.text(((left + right) / 2, (top + bottom) / 2), str(day), 0, plain, anchor="mm")
    return np.asarray(page)
