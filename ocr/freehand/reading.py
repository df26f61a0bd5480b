"""What the readers together make of one cell."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ocr.freehand import ctc
from ocr.freehand.forms import Form, spellings, text_of

ACCEPT_FROM = 0.97
_FLOOR = 1e-12


class Candidate(NamedTuple):
    text: str
    probability: float


@dataclass(frozen=True, slots=True)
class Opinion:
    """One reader's CTC frames for each of its views of a cell, and how much its word counts."""

    views: tuple[np.ndarray, ...]
    weight: float


class CellReading:
    """Texts have a point for a comma. Times are like 05:10 and days like 7, however they were written."""

    def __init__(self, form: Form, opinions: Sequence[Opinion], looked_twice: bool = False) -> None:
        self.form = form
        self.opinions = tuple(opinions)
        self.looked_twice = looked_twice
        found = (
            text_of(form, written)
            for opinion in opinions
            for view in opinion.views
            for written in ctc.likely_strings(view, form)
        )
        texts = ["", *dict.fromkeys(text for text in found if text)]
        scores = self._scores(texts)
        self._total = float(np.logaddexp.reduce(scores))
        shares = np.exp(scores - self._total).tolist()
        self.empty_probability: float = shares[0]
        self.is_empty = self.empty_probability >= max(shares)
        ranked = sorted(map(Candidate, texts[1:], shares[1:]), key=lambda each: -each.probability)
        self.candidates = tuple(ranked)
        self.text = "" if self.is_empty else ranked[0].text
        self.confidence: float = max(shares)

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
        ways = [spellings(self.form, text) if text else [""] for text in texts]
        strings = [string for each in ways for string in each]
        starts = np.cumsum([0, *map(len, ways[:-1])])
        scores = np.zeros(len(texts))
        for opinion in self.opinions:
            by_view = [np.add.reduceat(ctc.probabilities(view, strings), starts) for view in opinion.views]
            scores += opinion.weight * np.log(np.array(by_view) + _FLOOR).mean(axis=0)
        return scores
