"""How a column writes its numbers, and so which values a cell's characters can stand for."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from ocr.decoding.candidates import Candidates
from ocr.freehand import CellReading

MARK_MISSED = 0.1  # at least; a page's voltages tell how faint its points are
_ZERO_LEFT_OUT = 0.2
_MARK_MISPLACED = 0.02
_COMMA_AS_ONE = 0.02
_SOFTENING = 0.8  # the readers are surer than they should be on hands that they have not met
_LEAST = 1e-6
_NO_TRACE = -7  # a log probability
_MOST_VALUES = 40


@dataclass(frozen=True, slots=True)
class Notation:
    decimals: int
    mark_missed: float = MARK_MISSED
    whole_digits: int = 1  # more where leading zeros are written
    is_clear: bool = True  # if not, a number without a mark may be ten times too large

    def values_of(self, text: str) -> Iterator[tuple[int, float]]:
        """Each value that might be read as this text, in last decimal places, and how readily."""
        whole, _, fraction = text.partition(".")
        digits, lacking = whole + fraction, self.decimals - len(fraction)
        yield int(digits), 1 if not lacking else _MARK_MISPLACED if fraction else self.mark_missed
        if lacking > 0:
            yield int(digits) * 10**lacking, _ZERO_LEFT_OUT
        elif lacking < 0 and digits.endswith("0" * -lacking):
            yield int(digits) // 10**-lacking, _ZERO_LEFT_OUT
        if self.decimals and not fraction and digits[-self.decimals - 1 : -self.decimals] == "1":
            yield int(digits[: -self.decimals - 1] + digits[-self.decimals :]), _COMMA_AS_ONE

    def texts_of(self, value: int) -> set[str]:
        whole, fraction = divmod(value, 10**self.decimals)
        start, end = str(whole).zfill(self.whole_digits), str(fraction).zfill(self.decimals)
        if not self.decimals:
            return {start}
        return {f"{start}.{end}", start + end, f"{start}.{end}".rstrip("0").removesuffix(".")}


def learn_notation(
    readings: Sequence[CellReading],
    usual_decimals: int,
    level: float | None,
    mark_missed: float,
    has_decimals: bool = False,
) -> Notation:
    """`level` is roughly what the column must hold, where that is known."""
    texts = [reading.candidates[0].text for reading in readings]
    size = float(np.median([int(text.replace(".", "")) for text in texts]))
    decisive, faint = 6 + 2.5 * len(readings), _faint_marks(readings)
    repeats = Counter(texts)  # an idle generator's one figure, day after day, is little evidence
    scores = []
    for decimals in range(4):
        score = 2.0 * (decimals == usual_decimals) - decisive * (has_decimals and not decimals)
        score += decisive * bool(level and 0.6 < size / 10**decimals / level < 1.7)
        # A trace alone may be the foot of a 1, so it only counts where the mark is expected.
        score += 2.5 * len(readings) * (faint[decimals] if decimals == usual_decimals else -(decimals == 3))
        for reading, best_text in zip(readings, texts, strict=True):
            ways = (p * _fit(text, decimals, mark_missed) for text, p in reading.candidates)
            score += np.log(sum(ways) + 1e-3) * min(1, 3 / repeats[best_text])
        scores.append(score)
    best = int(np.argmax(scores))
    padded = [len(text.partition(".")[0]) for text in texts if text[0] == "0" and text[1:2].isdigit()]
    whole_digits = Counter(padded).most_common(1)[0][0] if len(padded) > len(texts) / 2 else 1
    is_clear = abs(scores[0] - max(scores[1:])) > 3 and (best > 0 or faint[:3].max() < 0.35)
    return Notation(best, max(mark_missed, _share_unmarked(texts, best)), whole_digits, is_clear)


def _share_unmarked(texts: Sequence[str], decimals: int) -> float:
    """Of the texts that have all their digits. 20 among 21.7 and 23.1 lacks a zero, not a mark."""
    lengths = [len(text) - 1 for text in texts if "." in text]
    fewest = float(np.median(lengths)) - decimals / 2 if lengths else 0
    return float(np.mean(["." not in text and len(text) > fewest for text in texts]))


def _faint_marks(readings: Sequence[CellReading]) -> np.ndarray:
    """For each number of decimals, from 0 to 1: whether cell after cell has a trace of a mark just there."""
    traces = []
    for reading in readings[:: 1 + len(readings) // 16]:
        digits = reading.candidates[0].text.replace(".", "")
        traces.append(reading.log_probabilities([f"{digits[:-n]}.{digits[-n:]}" for n in (1, 2, 3)]))
    usual = np.median(np.maximum(traces, _NO_TRACE), axis=0)
    return np.append(0, np.clip((usual - np.sort(usual)[-2] - 1) / 3, 0, 1))


def _fit(text: str, decimals: int, mark_missed: float) -> float:
    written = len(text.partition(".")[2])
    if written >= decimals:
        return 1 if written == decimals else _MARK_MISPLACED
    return 0.15 if written else mark_missed


def number_candidates(
    day: int, reading: CellReading, notation: Notation, expected: Collection[int] = ()
) -> Candidates:
    """`expected` values are weighed against the ink even if the reader did not think of them."""
    chances = dict(reading.candidates)
    if texts := sorted({text for value in expected for text in notation.texts_of(value)} - chances.keys()):
        chances |= zip(texts, np.exp(reading.log_probabilities(texts)).tolist(), strict=True)
    odds: dict[int, float] = defaultdict(float)
    for text, chance in chances.items():
        for value, readily in notation.values_of(text):
            odds[value] += (chance + 1e-12) ** _SOFTENING * readily
    return _candidates(day, odds)


def time_candidates(day: int, reading: CellReading) -> Candidates:
    return _candidates(day, {int(text.replace(":", "")): p**_SOFTENING for text, p in reading.candidates})


def _candidates(day: int, odds: dict[int, float]) -> Candidates:
    values = sorted(odds, key=lambda value: -odds[value])[:_MOST_VALUES]
    ink = np.array([odds[value] for value in values]) + 1e-30
    ink = ink / ink.sum() + _LEAST
    return Candidates(day, np.array(values, np.int64), ink / ink.sum())
