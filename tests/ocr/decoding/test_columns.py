import numpy as np
import pytest

from ocr.boxes import CLASSES, EMPTY, MARKED
from ocr.decoding.candidates import Candidates, from_boxes
from ocr.decoding.columns import decode_column
from ocr.results import Doubt

PV = [8500, 8543, 8590, 8628, 8671, 8720, 8762, 8801, 8850, 8893]


def column(values, **unclear):
    """Clear ink, but for the days given as d3={value: probability}."""
    cells = []
    for day, value in enumerate(values, 1):
        ink = unclear.get(f"d{day}", {value: 1})
        cells.append(Candidates(day, np.array(list(ink)), np.array(list(ink.values()), float)))
    return cells


def decoded(cells, field="pv", known=None, decimals=1):
    return [(int(v.values[0]), v.doubt) for v in decode_column(cells, field, decimals, known or {})]


def boxes(*symbols):
    chances = np.zeros((len(symbols), CLASSES))
    for row, symbol in zip(chances, symbols, strict=True):
        for key, chance in (symbol if isinstance(symbol, dict) else {symbol: 1}).items():
            row[key] = chance
    return chances


def test_an_empty_leading_box_and_a_zero_are_one_reading():
    cell = from_boxes(1, boxes({EMPTY: 0.5, 0: 0.5}, 4, {1: 0.75, 7: 0.25}), 1, 0.02)
    assert dict(zip(cell.values, cell.ink, strict=True))[41] == pytest.approx(0.75, abs=1e-4)
    assert cell.doubt is None


@pytest.mark.parametrize(
    ("symbols", "doubt"),
    [
        ((4, EMPTY, 2, 1), Doubt.MALFORMED),
        ((4, 2, 1, EMPTY), Doubt.MALFORMED),
        ((4, MARKED, 2), Doubt.CROSSED_OUT),
    ],
)
def test_a_gap_or_a_scribble_is_doubted(symbols, doubt):
    assert from_boxes(1, boxes(*symbols), 1, 0.02).doubt is doubt


@pytest.mark.parametrize("scale", [0.07, 1, 120])
def test_the_column_chooses_among_what_the_ink_allows_at_any_size_of_site(scale):
    values = [round(value * scale) for value in PV]
    cells = column(values, d5={values[4] + round(600 * scale): 0.7, values[4]: 0.3})
    assert decoded(cells) == [(value, None) for value in values]


def test_an_unclear_last_digit_is_asked_about():
    assert decoded(column(PV, d5={8671: 0.6, 8677: 0.4}))[4] == (8671, Doubt.UNCLEAR)


def test_a_generator_that_stands_still_settles_its_last_digit():
    values = [311, 311, 311, 311, 350, 350, 350]
    assert decoded(column(values, d2={317: 0.6, 311: 0.4}), "gen") == [(value, None) for value in values]


@pytest.mark.parametrize("other_ink", [1e-6, 1e-4, 1e-2])
def test_a_clearly_written_slip_is_asked_about_and_its_neighbours_are_not(other_ink):
    doubts = [doubt for _, doubt in decoded(column(PV, d5={8971: 1 - other_ink, 8671: other_ink}))]
    assert doubts == [None] * 4 + [Doubt.DOES_NOT_FIT] + [None] * 5


def test_a_day_without_sun_is_kept():
    values = [*PV[:5], *(value - 49 for value in PV[5:])]
    assert decoded(column(values, d6={8671: 0.999, 8677: 0.001}))[5] == (8671, None)


def test_a_replaced_meter_is_asked_about_once():
    values = [*PV[:5], 3, 45, 84, 133, 176]
    assert decoded(column(values)) == [
        (value, Doubt.DOES_NOT_FIT if value == 3 else None) for value in values
    ]


def test_a_replaced_meter_is_not_taken_for_a_misread_first_digit():
    values = [29440, 29630, 29829, 0, 180, 390]
    assert [doubt for _, doubt in decoded(column(values))] == [None] * 3 + [Doubt.DOES_NOT_FIT, None, None]


def test_history_settles_a_digit_that_is_unclear_down_the_whole_page():
    cells = column(PV, **{f"d{day}": {value - 5000: 0.6, value: 0.4} for day, value in enumerate(PV, 1)})
    assert decoded(cells, known={-1: 8410, 0: 8455}) == [(value, None) for value in PV]


def test_without_history_such_a_digit_does_not_vouch_for_itself():
    cells = column(PV, **{f"d{day}": {value - 5000: 0.6, value: 0.4} for day, value in enumerate(PV, 1)})
    assert all(doubt for _, doubt in decoded(cells))


def test_a_page_that_differs_from_history_by_one_digit_is_doubted_throughout():
    assert all(doubt for _, doubt in decoded(column([value - 5000 for value in PV]), known={0: 8455}))


def test_a_text_settles_unclear_ink_and_leaves_clear_ink_alone():
    assert decoded(column(PV, d5={8677: 0.6, 8671: 0.4}), known={5: 8671})[4] == (8671, None)
    assert decoded(column(PV, d5={8677: 1 - 1e-5, 8671: 1e-5}), known={5: 8671})[4] == (8677, None)


def test_volts_keep_to_their_band_but_a_flat_battery_is_believed():
    values = [126, 125, 126, 116, 127, 126]
    cells = column(values, d2={725: 0.8, 125: 0.2}, d4={116: 0.9995, 126: 0.0005})
    assert decoded(cells, "volts") == [(value, None) for value in values]
    assert decoded(column([126, 725, 125]), "volts")[1] == (725, Doubt.DOES_NOT_FIT)


def test_a_time_is_one_that_a_clock_shows():
    assert decoded(column([510, 515, 505], d2={575: 0.7, 515: 0.3}), "time", decimals=0)[1] == (515, None)
