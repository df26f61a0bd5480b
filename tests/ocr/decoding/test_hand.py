import numpy as np
import pytest

from ocr.boxes import CLASSES, EMPTY, MARKED
from ocr.decoding.hand import reread


def page(each=8):
    """Clear digits 0 to 9 in turn, each near its own shape, and settled as what they are."""
    rng = np.random.default_rng(0)
    digits = np.tile(np.arange(10), each)
    shapes = rng.normal(size=(10, 64))[digits] + rng.normal(0, 0.4, (len(digits), 64))
    return np.eye(CLASSES)[digits], shapes, np.eye(10)[digits]


def torn(first, second, share):
    return share * np.eye(CLASSES)[first] + (1 - share) * np.eye(CLASSES)[second]


def test_sevens_that_their_columns_settled_teach_a_seven_that_has_no_context():
    chances, shapes, settled = page()
    chances[7::10] = torn(2, 7, 0.7)
    settled[7] = chances[7, :10]
    assert reread(chances, shapes, settled)[7, 7] > 0.95


def test_a_digit_does_not_vouch_for_itself():
    chances, shapes, settled = page()
    chances[7] = torn(2, 7, 0.5)
    as_seven = reread(chances, shapes, settled)[7]
    settled[7] = np.eye(10)[2]
    assert reread(chances, shapes, settled)[7] == pytest.approx(as_seven)


def test_clear_ink_outweighs_its_look_alikes():
    chances, shapes, settled = page()
    chances[7] = torn(2, 7, 0.9999)
    assert reread(chances, shapes, settled)[7].argmax() == 2


def test_empty_and_spoilt_boxes_stay_so():
    chances, shapes, settled = page()
    chances[3], chances[4] = torn(EMPTY, 3, 0.9), torn(MARKED, 4, 0.6)
    adapted = reread(chances, shapes, settled)
    assert (adapted[3, EMPTY], adapted[4, MARKED]) == pytest.approx((0.9, 0.6))
    assert adapted.sum(axis=1) == pytest.approx(1)


def test_a_page_with_few_digits_is_left_as_it_is():
    chances, shapes, settled = page(each=2)
    chances[7] = torn(2, 7, 0.7)
    assert (reread(chances, shapes, settled) == chances).all()
