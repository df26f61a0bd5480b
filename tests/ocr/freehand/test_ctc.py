from collections import defaultdict
from itertools import groupby, product

import numpy as np
import pytest

from ocr.freehand import ctc
from ocr.freehand.forms import Form, can_start, spellings, text_of


def random_frames(seed, count=5):
    frames = np.zeros((count, ctc.CLASSES))
    frames[:, [0, *ctc.encode("17.")]] = np.random.default_rng(seed).dirichlet([0.6] * 4, count)
    return frames


def by_every_path(frames):
    totals = defaultdict(float)
    for path in product([0, *ctc.encode("17.")], repeat=len(frames)):
        string = "".join(ctc.ALPHABET[code - 1] for code, _ in groupby(path) if code)
        totals[string] += frames[np.arange(len(frames)), path].prod()
    return totals


@pytest.mark.parametrize("seed", range(4))
def test_a_string_is_as_likely_as_all_its_paths(seed):
    frames = random_frames(seed)
    expected = by_every_path(frames)
    assert ctc.probabilities([frames, random_frames(9, 8)], list(expected))[0] == pytest.approx(
        list(expected.values())
    )
    assert ctc.probabilities([frames], ["1111"])[0, 0] == 0  # it would need seven frames


@pytest.mark.parametrize("seed", range(4))
def test_the_search_finds_the_likeliest_number(seed):
    frames = random_frames(seed)
    numbers = {string: p for string, p in by_every_path(frames).items() if text_of(Form.NUMBER, string)}
    found = ctc.likely_strings(frames, Form.NUMBER)
    assert max(numbers, key=numbers.get) in found
    assert not [string for string in found if string.startswith(".") or ".." in string]


@pytest.mark.parametrize(
    ("form", "written", "text"),
    [
        (Form.NUMBER, "0012,50", "0012.50"),
        (Form.NUMBER, "12.", "12"),
        (Form.NUMBER, "1.2.3", None),
        (Form.NUMBER, "-4", None),
        (Form.NUMBER, "١٢", None),
        (Form.SIGNED, "-4.5", "-4.5"),
        (Form.TIME, "5:10", "05:10"),
        (Form.TIME, "05.10", "05:10"),
        (Form.TIME, "0010", "00:10"),
        (Form.TIME, "130", "01:30"),
        (Form.TIME, "24:00", None),
        (Form.TIME, "5:60", None),
        (Form.DAY, "07", "7"),
        (Form.DAY, "30", "30"),
        (Form.DAY, "32", None),
        (Form.DAY, "0", None),
    ],
)
def test_what_a_form_allows(form, written, text):
    assert text_of(form, written) == text
    if text:
        written = written.replace(",", ".")
        assert written in spellings(form, text)
        assert {text_of(form, each) for each in spellings(form, text)} == {text}
        assert all(can_start(form, written[:end]) for end in range(len(written) + 1))
