"""A ready-made photo of a filled sheet."""

from collections.abc import Collection, Mapping, Sequence

import numpy as np

from ocr.simulation.camera import Shot, photograph
from ocr.simulation.filler import Writer, entries_of, filled_page
from ocr.simulation.glyphs import GeneratedWriter
from records.month import Month
from records.reading import Reading
from records.site import Site
from templates.sheet import page_layout, sheet_code


def sample_photo(
    site: Site,
    month: Month,
    readings: Sequence[Reading],
    page: int = 0,
    seed: int = 0,
    *,
    shot: Shot | None = None,
    paper: str = "a4",
    crossed_out: Collection[tuple[int, str]] = (),
    logbook: Mapping[int | None, str] | None = None,
) -> bytes:
    """A JPEG of one side (0: days 1 to 16) in generated handwriting. `crossed_out` holds (day, field)."""
    rng = np.random.default_rng(seed)
    layout = page_layout(sheet_code(site, month, paper, page))
    writer = Writer(GeneratedWriter(rng))
    flat = filled_page(
        site, layout, entries_of(readings, layout), writer, rng, crossed_out=crossed_out, logbook=logbook
    )
    return photograph(flat, shot or Shot(), rng)
