"""The digit model. docs/digit-model.md is its card."""

from functools import cache
from pathlib import Path

import numpy as np
import onnxruntime

from ocr.boxes import HIDDEN, MARKED
from ocr.runtime import open_model

MODEL = Path(__file__).parent / "digits.onnx"
_BATCH = 32  # small enough to stay in the processor's cache
# Spoilt and hidden boxes are far more common in training than on real sheets.
_RARITY = 0.15
# An unclear box is looked at again, moved by a pixel, and the scores are averaged.
_CLEAR = 0.99
_SHIFTS = ((1, 0), (0, 1), (-1, -1))
_MOST_SECOND_LOOKS = 150


@cache
def _session() -> onnxruntime.InferenceSession:
    return open_model(MODEL)


def classify(crops: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """For each crop, the probabilities of boxes.CLASSES, and a unit vector that describes its shape."""
    scores, shapes = _run(crops)
    certainty = _probabilities(scores).max(axis=1)
    unclear = np.argsort(certainty)[: min(_MOST_SECOND_LOOKS, (certainty < _CLEAR).sum())]
    if len(unclear):
        views = [_run(np.roll(crops[unclear], shift, axis=(1, 2)))[0] for shift in _SHIFTS]
        scores[unclear] = np.mean([scores[unclear], *views], axis=0)
    return _probabilities(scores), shapes / (np.linalg.norm(shapes, axis=1, keepdims=True) + 1e-9)


def _run(crops: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    inputs = crops[:, None].astype(np.float32) / 255
    batches = [_session().run(None, {"crops": inputs[i : i + _BATCH]}) for i in range(0, len(inputs), _BATCH)]
    scores, shapes = (np.concatenate(part) for part in zip(*batches, strict=True))
    return scores.astype(float), shapes


def _probabilities(scores: np.ndarray) -> np.ndarray:
    odds = np.exp(scores - scores.max(axis=1, keepdims=True))
    odds[:, [MARKED, HIDDEN]] *= _RARITY
    return odds / odds.sum(axis=1, keepdims=True)
