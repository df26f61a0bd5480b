"""Connectionist temporal classification (Graves and others, 2006) over digits and marks.

`frames` has a row for each slice of a picture from left to right: the probability of nothing new, then of
each character of ALPHABET.
"""

from collections import defaultdict
from collections.abc import Sequence
from itertools import groupby

import numpy as np

from ocr.freehand.forms import Form, can_start

ALPHABET = "0123456789.:-?"  # the point stands for a comma too, and "?" for a word or a crossing-out
CLASSES = len(ALPHABET) + 1
_CODES = {character: code for code, character in enumerate(ALPHABET, 1)}
_BEAM = 10
_NEGLIGIBLE = 1e-3


def encode(written: str) -> list[int]:
    return [_CODES[character] for character in written]


def probabilities(views: Sequence[np.ndarray], strings: Sequence[str]) -> np.ndarray:
    """For each view's frames, the probability of each string, summed over all its alignments."""
    frames = np.zeros((max(map(len, views)), CLASSES, len(views)))
    frames[:, 0] = 1  # a shorter view ends in gaps
    for index, view in enumerate(views):
        frames[: len(view), :, index] = view
    lengths = np.array([len(string) for string in strings])
    states = np.zeros((2 * lengths.max() + 1, len(strings)), int)
    for index, string in enumerate(strings):
        states[1 : 2 * len(string) : 2, index] = encode(string)
    may_skip = np.ones((*states.shape, 1))
    may_skip[2:, :, 0] = states[2:] != states[:-2]
    # Two rows of zeros on top let every state look two states back.
    forward = np.zeros((len(states) + 2, len(strings), len(views)))
    forward[2] = 1
    here, previous, skipped = forward[2:], forward[1:-1], forward[:-2]
    for frame in frames:
        here[:] = (here + previous + skipped * may_skip) * frame[states]
    ends = 2 * lengths, np.arange(len(strings))
    return (here[ends] + previous[ends]).T


def best_path(frames: np.ndarray) -> str:
    return "".join(ALPHABET[code - 1] for code, _ in groupby(frames.argmax(axis=1).tolist()) if code)


def likely_strings(frames: np.ndarray, form: Form) -> list[str]:
    """Prefix beam search among the strings that can begin a value of the form."""
    beam = {"": (1.0, 0.0)}  # the probability of ending in a gap, and in the last character
    for gap, *row in frames.tolist():
        seen = [(character, p) for character, p in zip(ALPHABET, row, strict=True) if p > _NEGLIGIBLE]
        grown: dict[str, list[float]] = defaultdict(lambda: [0.0, 0.0])
        for prefix, (after_gap, after_character) in beam.items():
            grown[prefix][0] += (after_gap + after_character) * gap
            for character, p in seen:
                repeated = prefix.endswith(character)
                if repeated:
                    grown[prefix][1] += after_character * p
                if can_start(form, prefix + character):
                    grown[prefix + character][1] += (after_gap + (0 if repeated else after_character)) * p
        best = sorted(grown.items(), key=lambda item: -item[1][0] - item[1][1])[:_BEAM]
        beam = {prefix: (ends[0], ends[1]) for prefix, ends in best}
    return list(beam)
