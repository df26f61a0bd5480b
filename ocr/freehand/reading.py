"""What the readers together make of one cell."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ocr.freehand import ctc
from ocr.freehand.forms import Form, spellings, text_of

ACCEPT_FROM = 0.955  # about 1% of the real cells above it are wrong
_FLOOR = 1e-12  # no reader can rule a text out altogether
_OFF_FORM_ODDS = 0.1  # that a cell holds what its column should not
_NO_VALUE = ("", "-", ".")


class Candidate(NamedTuple):
    text: str
    probability: float


@dataclass(frozen=True, slots=True)
class Opinion:
    """One reader's CTC frames for each of its views of a cell, and how much its word counts."""

    views: tuple[np.ndarray, ...]
    weight: float


class CellReading:
    """Texts have a point for a comma. Times are like 05:10 and days like 7, however they were written.

    `candidates` come likeliest first. With `empty_probability` they add up to less than 1 when the cell may
    hold something else, such as a word or a crossing-out (`spoilt_probability`). A lone dash is empty.
    """

    def __init__(self, form: Form, opinions: Sequence[Opinion], looked_twice: bool = False) -> None:
        self.form = form
        self.opinions = tuple(opinions)
        self.looked_twice = looked_twice
        views = [view for opinion in opinions for view in opinion.views]
        found = (text_of(form, written) for view in views for written in ctc.likely_strings(view, form))
        texts = ["", *dict.fromkeys(text for text in found if text)]
        scores = self._scores(texts)
        # Without these rivals, a clear 47 in the day column would be a sure 17.
        paths = dict.fromkeys(map(ctc.best_path, views))
        rivals = [[path] for path in paths if path not in _NO_VALUE and text_of(form, path) is None]
        off_form = self._joint(rivals) + np.log(_OFF_FORM_ODDS) if rivals else np.empty(0)
        # Only our model knows words and crossings-out, so its word on them stands alone.
        self.spoilt_probability = max(
            float(np.mean([view[:, -1].max() for view in opinion.views])) for opinion in opinions
        )
        self._total = np.logaddexp.reduce([*scores, *off_form]) - np.log(1 - self.spoilt_probability + _FLOOR)
        shares = np.minimum(np.exp(scores - self._total), 1).tolist()
        self.empty_probability: float = shares[0]
        self.is_empty = self.empty_probability > 0.5
        ranked = sorted(map(Candidate, texts[1:], shares[1:]), key=lambda each: -each.probability)
        self.candidates = tuple(ranked)
        self.text = ranked[0].text if ranked and not self.is_empty else ""
        self.confidence: float = ranked[0].probability if self.text else shares[0]

    @property
    def accepted(self) -> bool:
        """Whether the text, or the cell's being empty, can be trusted with no other evidence."""
        return self.confidence >= ACCEPT_FROM

    def log_probability(self, text: str) -> float:
        """The log probability of any text, on the scale of `candidates`. "" is an empty cell."""
        return float(self.log_probabilities([text])[0])

    def log_probabilities(self, texts: Sequence[str]) -> np.ndarray:
        """The same for many texts, at little more than the cost of one. -inf if the form forbids one."""
        known = [text and text_of(self.form, text) for text in texts]
        result = np.full(len(texts), -np.inf)
        if allowed := [text for text in known if text is not None]:
            result[[text is not None for text in known]] = np.minimum(self._scores(allowed) - self._total, 0)
        return result

    def _scores(self, texts: Sequence[str]) -> np.ndarray:
        ways = [spellings(self.form, text) if text else _NO_VALUE for text in texts]
        return self._joint(ways)

    def _joint(self, ways: Sequence[Sequence[str]]) -> np.ndarray:
        """For each group of strings: a reader's views are averaged, and the readers are multiplied."""
        strings = [string for each in ways for string in each]
        starts = np.cumsum([0, *map(len, ways[:-1])])
        scores = np.zeros(len(ways))
        for opinion in self.opinions:
            mean = ctc.probabilities(opinion.views, strings).mean(axis=0)
            scores += opinion.weight * np.log(np.add.reduceat(mean, starts) + _FLOOR)
        return scores
