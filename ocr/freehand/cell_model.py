"""Our own small reader of cells. docs/free-cells.md holds its card."""

from collections import defaultdict
from collections.abc import Sequence
from functools import cache
from pathlib import Path

import numpy as np
import onnxruntime

from ocr.freehand.ink import FULL_INK
from ocr.runtime import open_model

MODEL = Path(__file__).parent / "cells.onnx"
_BATCH = 8  # small enough to stay in the processor's cache


@cache
def _session() -> onnxruntime.InferenceSession:
    return open_model(MODEL)


def frames(strips: Sequence[np.ndarray]) -> list[np.ndarray]:
    """CTC frames for each strip from ink.ink_strip."""
    by_width = defaultdict(list)
    for index, strip in enumerate(strips):
        by_width[strip.shape[1]].append(index)
    results: dict[int, np.ndarray] = {}
    for indices in by_width.values():
        for start in range(0, len(indices), _BATCH):
            batch = indices[start : start + _BATCH]
            inputs = np.array([strips[index] for index in batch], np.float32)[:, None] / FULL_INK
            scores = _session().run(None, {"strips": inputs})[0].astype(float)
            odds = np.exp(scores - scores.max(axis=2, keepdims=True))
            results.update(zip(batch, odds / odds.sum(axis=2, keepdims=True), strict=True))
    return [results[index] for index in range(len(strips))]
