"""Short simulated logbook pages, whose values are plain to see."""

from functools import cache

import numpy as np

from ocr.simulation.camera import Shot, photograph
from ocr.simulation.filler import Writer
from ocr.simulation.glyphs import GeneratedWriter
from ocr.simulation.logbook import Form, logbook_page

TEMPLATE = Form(days=range(1, 9), row=7)
BOOK = Form(
    ("day", "volts", "pv"), (17, 18, 19, 21, 22, 23), row=8, line_darkness=0.4, wobble=0.6, exercise_book=True
)
TEXTS = {
    **{(day, "volts"): text for day, text in {1: "12,6", 2: "12,4", 3: "12,5", 5: "12,3", 6: "12,6"}.items()},
    **{
        (day, "pv"): text
        for day, text in {1: "843,2", 2: "846,5", 3: "850,3", 5: "856,7", 6: "860,2"}.items()
    },
    # Day 3 should have 3,8. Day 5 has the average of two days.
    **{(day, "daily_pv"): text for day, text in {2: "3,3", 3: "5,8", 5: "3,2", 6: "3,5"}.items()},
    (2, "logbook"): "rain",
    **{(day, "volts"): "12.5" for day in BOOK.days},
    **{(day, "pv"): f"{850 + 3 * day}.{day % 7}" for day in BOOK.days},
}


def written(form):
    return {
        key: float(text.replace(",", "."))
        for key, text in TEXTS.items()
        if key[0] in form.days and key[1] in ("volts", "pv")
    }


@cache
def photo(form=TEMPLATE, shot=None, date=None):
    """`date` is how the day is written, like "{}/6"."""
    dates = {(day, "day"): date.format(day) for day in form.days if date}
    rng = np.random.default_rng(3)
    page = logbook_page(form, TEXTS | dates, Writer(GeneratedWriter(rng, 0.12)), rng)
    return photograph(page, shot or Shot(), rng)
