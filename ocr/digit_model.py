"""The digit model. docs/digit-model.md is its card."""

from functools import cache
from pathlib import Path

import numpy as np
import onnxruntime

from ocr.boxes import HIDDEN, MARKED

MODEL = Path(__file__).parent / "digits.onnx"
_BATCH = 32  # small enough to stay in the processor's cache
# Spoilt and hidden boxes are far more common in training than on real sheets.
_RARITY = 0.15


@cache
def _session() -> onnxruntime.InferenceSession:
    options = onnxruntime.SessionOptions()
    options.intra_op_num_threads = 1  # pages are read side by side instead
    options.log_severity_level = 3
    return onnxruntime.InferenceSession(MODEL, options, providers=["CPUExecutionProvider"])


def classify(crops: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """For each crop, the probabilities of boxes.CLASSES, and a unit vector that describes its shape."""
    inputs = crops[:, None].astype(np.float32) / 255
    batches = [_session().run(None, {"crops": inputs[i : i + _BATCH]}) for i in range(0, len(inputs), _BATCH)]
    scores, shapes = (np.concatenate(part).astype(float) for part in zip(*batches, strict=True))
    odds = np.exp(scores - scores.max(axis=1, keepdims=True))
    odds[:, [MARKED, HIDDEN]] *= _RARITY
    return odds / odds.sum(axis=1, keepdims=True), shapes / (
        np.linalg.norm(shapes, axis=1, keepdims=True) + 1e-9
    )
