import math

import cv2
import numpy as np
import pytest

from ocr.freehand import Form, read_cells, second_look
from ocr.simulation.pen import cross_out
from tests.written_cells import written_cell

CELLS = [
    ("12.5", Form.NUMBER, "12.5"),
    ("853,4", Form.NUMBER, "853.4"),
    ("0067", Form.NUMBER, "0067"),
    ("-39", Form.SIGNED, "-39"),
    ("5:10", Form.TIME, "05:10"),
    ("06.45", Form.TIME, "06:45"),
    ("0530", Form.TIME, "05:30"),
    ("08", Form.DAY, "8"),
]


@pytest.mark.parametrize("second_looks", [None, 0])
def test_each_form_is_read(second_looks):
    written, forms, texts = zip(*CELLS, strict=True)
    readings = read_cells([written_cell(each) for each in written], forms, second_looks)
    assert tuple(reading.text for reading in readings) == texts
    assert {reading.looked_twice for reading in readings} == {second_looks is None}


def test_size_colour_light_and_margins_do_not_matter():
    cell, bare = written_cell("248.6"), written_cell("248.6", ruled=False)
    pictures = [
        cv2.resize(cell, (75, 26), interpolation=cv2.INTER_AREA),
        cv2.resize(cell, None, fx=8, fy=8),
        cv2.merge([cell, cell - 20, cell - 30]),
        (cell * np.linspace(0.25, 0.8, cell.shape[1])).astype(np.uint8),
        np.pad(bare, ((200, 90), (100, 400)), constant_values=205),
        np.pad(bare, ((0, 0), (900, 100)), constant_values=205),
        bare[18:74, 17:200],
    ]
    assert [reading.text for reading in read_cells(pictures)] == ["248.6"] * len(pictures)


def test_ruling_a_dash_or_nothing_at_all_is_an_empty_cell():
    flat = [np.full(shape, 200, np.uint8) for shape in ((34, 60), (1, 1), (2, 3000), (3000, 2), (0, 0))]
    readings = read_cells([written_cell(""), written_cell("-"), np.zeros((34, 60, 3), np.uint8), *flat])
    assert [(reading.is_empty, reading.text) for reading in readings] == [(True, "")] * 8
    assert read_cells([]) == []


@pytest.mark.parametrize(("written", "form"), [("47", Form.DAY), ("5:80", Form.TIME), ("-39", Form.NUMBER)])
def test_what_the_form_forbids_is_not_bent_into_a_sure_value(written, form):
    (reading,) = read_cells([written_cell(written)], form)
    assert not reading.accepted and not reading.is_empty


def test_words_and_crossings_out_are_neither_accepted_nor_empty():
    pictures = [
        cv2.putText(written_cell(""), word, (20, 65), cv2.FONT_HERSHEY_SIMPLEX, 1.6, 70, 2, cv2.LINE_AA)
        for word in ("RAS", "panne", "fuel")
    ]
    for seed in range(5):
        ink = np.zeros((90, 260), np.uint8)
        cross_out(ink, (15, 20, 140, 48), np.random.default_rng(seed))
        pictures.append(np.minimum(written_cell("358"), 255 - (ink * 0.75).astype(np.uint8)))
    assert not [reading.text for reading in read_cells(pictures) if reading.accepted or reading.is_empty]


def test_any_text_is_scored_on_the_scale_of_the_candidates():
    (reading,) = read_cells([written_cell("36.2")])
    assert reading.accepted and reading.candidates[0] == ("36.2", reading.confidence)
    for text, probability in reading.candidates:
        assert math.exp(reading.log_probability(text)) == pytest.approx(probability)
    assert reading.empty_probability + sum(p for _, p in reading.candidates) <= 1 + 1e-9
    right, near, far, forbidden = reading.log_probabilities(["36,2", "38.2", "7041", "3x"])
    assert right > near > far > forbidden == -math.inf


def test_second_looks_go_to_the_most_doubtful_cells():
    blurred = cv2.GaussianBlur(written_cell("386"), (0, 0), 8)
    pictures = [written_cell("25"), blurred, written_cell("")]
    readings = read_cells(pictures, second_looks=1)
    assert [reading.looked_twice for reading in readings] == [False, True, False]
    again = second_look(pictures[0], readings[0])
    assert again.looked_twice and again.text == "25"
    assert second_look(pictures[0], again) is again
