"""One hand wrote the page: its settled digits teach how to read its doubtful ones.

A kernel ridge regression from shape to digit is fitted on the page itself. Each box is judged by the fit that
leaves it out, so no digit vouches for itself. The weights were fitted on the tuning writers.
"""

import numpy as np

from ocr.boxes import EMPTY, HIDDEN

_RIDGE = 0.05
_FEWEST_TEACHERS = 30
_INK = 0.9  # the weight of the model's own opinion, which the page's partly repeats
_LIKENESS = 2.5  # of what the look-alikes were read as
_CORRECTION = 4.4  # of how far their columns had to correct the model


def reread(chances: np.ndarray, shapes: np.ndarray, settled: np.ndarray) -> np.ndarray:
    """The digit model's `chances`, adapted to this hand. Each array has a row for each box of the page.

    `settled` has a box's ten probabilities in the light of its column, or zeros if it teaches nothing.
    """
    inked = np.flatnonzero(chances[:, EMPTY] + chances[:, HIDDEN] < 0.5)
    settled, digits = settled[inked], chances[inked, :10] + 1e-12
    teachers = settled.sum(axis=1) > 0.5
    if teachers.sum() < _FEWEST_TEACHERS:
        return chances
    total = digits.sum(axis=1, keepdims=True)
    lessons = _LIKENESS * settled + _CORRECTION * (settled - digits / total)
    odds = digits**_INK * np.exp(_taught(_alike(shapes[inked]), lessons[teachers], teachers))
    adapted = chances.copy()
    adapted[inked, :10] = odds * total / odds.sum(axis=1, keepdims=True)
    return adapted


def _alike(shapes: np.ndarray) -> np.ndarray:
    own = (shapes - shapes.mean(axis=0)).astype(np.float32)  # the box, pen and light are common to all
    own /= np.linalg.norm(own, axis=1, keepdims=True) + 1e-9
    return np.exp(own @ own.T - 1)


def _taught(alike: np.ndarray, lessons: np.ndarray, teachers: np.ndarray) -> np.ndarray:
    inverse = np.linalg.inv(alike[teachers][:, teachers] + _RIDGE * np.eye(len(lessons)))
    weights = inverse @ lessons
    taught = alike[:, teachers] @ weights
    taught[teachers] = lessons - weights / np.diag(inverse)[:, None]  # leave-one-out, in closed form
    return taught
