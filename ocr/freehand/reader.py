"""Reading a batch of cells: a glance at each with our small model, then a second look with PP-OCR too."""

from collections.abc import Sequence

import numpy as np

from ocr.freehand import cell_model, ppocr
from ocr.freehand.forms import Form
from ocr.freehand.ink import ink_strip
from ocr.freehand.reading import CellReading, Opinion
from ocr.freehand.views import evened, framed, other_strips

# Chosen on the settings half of benchmarks/cells.py. Their sum is the sharpness of the probabilities.
_OUR_WEIGHT, _PPOCR_WEIGHT = 0.7, 0.5
_GLANCE_WEIGHT = 1.0
_SURELY_EMPTY = 0.99


def read_cells(
    pictures: Sequence[np.ndarray], form: Form | Sequence[Form] = Form.NUMBER, second_looks: int | None = None
) -> list[CellReading]:
    """Read uint8 pictures, BGR or grey, each cut roughly along a cell's ruling. 34 px high is enough.

    `form` is one for all or one for each. `second_looks` limits how many cells, the most doubtful first,
    also go to the slow reader: give it for whole pages. None reads every cell as well as can be.
    """
    forms = [form] * len(pictures) if isinstance(form, Form) else form
    greys = [framed(picture) for picture in pictures]
    glances = cell_model.frames([ink_strip(grey) for grey in greys])
    readings = [
        CellReading(each, [Opinion((frames,), _GLANCE_WEIGHT)])
        for each, frames in zip(forms, glances, strict=True)
    ]
    written = [index for index, reading in enumerate(readings) if reading.empty_probability < _SURELY_EMPTY]
    for index in sorted(written, key=lambda index: readings[index].confidence)[:second_looks]:
        readings[index] = _look_again(greys[index], readings[index], thorough=second_looks is None)
    return readings


def second_look(picture: np.ndarray, reading: CellReading) -> CellReading:
    """The reading with the slow reader's opinion added, unless it has it already."""
    return reading if reading.looked_twice else _look_again(framed(picture), reading, thorough=False)


def _look_again(grey: np.ndarray, glance: CellReading, thorough: bool) -> CellReading:
    ours = (*glance.opinions[0].views, *cell_model.frames(other_strips(grey)))
    theirs = tuple(map(ppocr.frames, [evened(grey), grey] if thorough else [evened(grey)]))
    opinions = [Opinion(ours, _OUR_WEIGHT), Opinion(theirs, _PPOCR_WEIGHT)]
    return CellReading(glance.form, opinions, looked_twice=True)
