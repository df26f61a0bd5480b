"""Reading a batch of cells."""

from collections.abc import Sequence

import cv2
import numpy as np

from ocr.freehand import ppocr
from ocr.freehand.forms import Form
from ocr.freehand.reading import CellReading, Opinion


def read_cells(
    pictures: Sequence[np.ndarray], form: Form | Sequence[Form] = Form.NUMBER, second_looks: int | None = None
) -> list[CellReading]:
    """Read uint8 pictures, BGR or grey, each cut roughly along a cell's ruling. 34 px high is enough.

    `form` is one for all or one for each. `second_looks` limits how many cells, the most doubtful first,
    also go to the slow reader: give it for whole pages. None reads every cell as well as can be.
    """
    forms = [form] * len(pictures) if isinstance(form, Form) else form
    return [_read(picture, each) for picture, each in zip(pictures, forms, strict=True)]


def second_look(picture: np.ndarray, reading: CellReading) -> CellReading:
    """The reading with the slow reader's opinion added, unless it has it already."""
    return reading if reading.looked_twice else _read(picture, reading.form)


def _read(picture: np.ndarray, form: Form) -> CellReading:
    grey = cv2.cvtColor(picture, cv2.COLOR_BGR2GRAY) if picture.ndim == 3 else picture
    return CellReading(form, [Opinion((ppocr.frames(grey),), 1.0)], looked_twice=True)
