import numpy as np
import pytest

from benchmarks.paper_pages import make_case
from ocr.reader import find_sheet, open_pages, read_sheet
from ocr.simulation.glyphs import GeneratedWriter
from ocr.simulation.pen import Paste
from training.scan_styles import coarse, framed


def test_a_scan_is_multiplied_onto_the_page_with_its_background():
    ink = np.full((100, 100), 51, np.uint8)
    Paste(size=1, wander=0).write(
        ink, np.full((28, 28), 51, np.uint8), (30, 20, 40, 60), np.random.default_rng(0)
    )
    assert ink[50, 50] == round(255 * (1 - 0.8 * 0.8))
    assert ink[24, 50] == 51  # a square leaves the top of a tall box alone


@pytest.mark.parametrize("blunt", [False, True])
def test_whole_scans_pasted_into_the_boxes_are_read(blunt):
    rng = np.random.default_rng(2)
    writer = GeneratedWriter(rng)

    def scan(digit):
        return framed(coarse(writer(digit), rng), 1) if blunt else framed(writer(digit), 0.7) // 2

    case = make_case("pasted square", scan, rng)
    found = find_sheet(next(open_pages(case.photo)))
    sure = {(v.day, v.field): v.value for v in read_sheet(found, found.code).values if v.sure}
    assert sure == {key: case.written[key] for key in sure}
    assert len(sure) >= 0.85 * len(case.written)
