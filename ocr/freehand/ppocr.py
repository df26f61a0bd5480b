"""PaddlePaddle's PP-OCRv6 recogniser, run from the file that the `rapidocr` package installs."""

from functools import cache
from importlib.util import find_spec
from pathlib import Path

import cv2
import numpy as np
import onnxruntime

from ocr.freehand.ctc import ALPHABET, CLASSES
from ocr.runtime import open_model
from records.errors import JualogError

_HEIGHT = 48
_WIDEST = 320
_PADDING = 80  # it reads clearly worse with no padding on the right, and no better with more
# It reads any script, so it often takes a digit for the letter that the digit resembles.
_LOOK_ALIKES = {
    "0": "oOD°。〇",
    "1": "lI|/\\iΛ∧λ入人AnN丨(",
    "2": "zZ",
    "3": "з",
    "4": "uyh",
    "5": "sS",
    "6": "bG",
    "7": "Tナ子+",
    "8": "B&",
    "9": "gq",
    ".": ",，、·')",
    ":": "：;hH",
    "-": "–—一~",
    "?": "",
}


@cache
def session() -> onnxruntime.InferenceSession:
    package = find_spec("rapidocr")  # importing it would take a second
    path = (
        Path(package.origin).parent / "models/PP-OCRv6_rec_small.onnx" if package and package.origin else None
    )
    if path is None or not path.exists():
        raise JualogError("The PP-OCR recogniser is missing. Install the package rapidocr, version 3.10.")
    return open_model(path)


@cache
def characters() -> list[str]:
    """What each of the recogniser's outputs stands for."""
    return ["", *session().get_modelmeta().custom_metadata_map["character"].splitlines(), " "]


def frames(grey: np.ndarray) -> np.ndarray:
    """The recogniser's output, folded onto ctc.ALPHABET."""
    width = int(np.clip(grey.shape[1] * _HEIGHT / grey.shape[0], 24, _WIDEST))
    how = cv2.INTER_AREA if grey.shape[0] > 1.3 * _HEIGHT else cv2.INTER_LINEAR
    line = np.zeros((1, 3, _HEIGHT, (width + _PADDING) // 16 * 16), np.float32)
    line[..., :width] = cv2.resize(grey, (width, _HEIGHT), interpolation=how) / 127.5 - 1
    outputs, shares = _folding()
    folded = session().run(None, {"x": line})[0][0][: width // 8 + 3, outputs] @ shares + 1e-7
    return folded / folded.sum(axis=1, keepdims=True)


@cache
def _folding() -> tuple[list[int], np.ndarray]:
    index = {character: output for output, character in enumerate(characters())}
    classes = {"": 0, " ": 0}
    for code, character in enumerate(ALPHABET, 1):
        classes |= {each: code for each in character + _LOOK_ALIKES[character] if each in index}
    return [index[character] for character in classes], np.eye(CLASSES)[list(classes.values())]
