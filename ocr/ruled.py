"""Reading our plain ruled sheet: its marks give the cells, and the logbook's reader reads them."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from ocr import pictures
from ocr.boxes import darkness
from ocr.decoding.columns import Context
from ocr.logbook.columns import RECORDED
from ocr.logbook.grid import Grid
from ocr.logbook.page import FlatPage
from ocr.logbook.reader import Table, TableResult, read_table
from ocr.mesh import Mesh
from ocr.outlines import shares_in_sight
from ocr.results import Doubt, PageResult
from templates.sheet import Cell, PageLayout, SheetCode

PX_PER_MM = 5
_WHOLLY_IN_SIGHT, _PARTLY_IN_SIGHT = 0.9, 0.5


def as_ruling(layout: PageLayout) -> PageLayout:
    """Each row as one cell of many boxes: registration proves a layout by the walls inside its cells."""
    rows = (Cell(day, "row", tuple(cell.outline for cell in layout.row(day))) for day in layout.days)
    return replace(layout, cells=(*rows, *layout.foot_cells))


def read_ruled(
    picture: np.ndarray, grey: np.ndarray, mesh: Mesh, layout: PageLayout, context: Context
) -> PageResult:
    code = layout.code
    if context.site:  # as it was when the sheet was printed
        context = replace(context, site=replace(context.site, decimals=code.decimals))
    table = _read([layout.row(day) for day in layout.days], picture, mesh, code, context)
    foot = _read([layout.foot_cells], picture, mesh, code, context).page.values if layout.foot_cells else ()
    read = {(value.day, value.field): value for value in (*table.page.values, *foot)}

    dark = darkness(mesh.straighten(grey, PX_PER_MM), PX_PER_MM)
    cells = [cell for cell in layout.cells if cell.field in RECORDED]
    shares = shares_in_sight(dark, PX_PER_MM, [cell.outline for cell in cells])
    values, unseen = {}, []
    for cell, share in zip(cells, shares, strict=True):
        value = read.get((cell.day, cell.field))
        if value and share >= _PARTLY_IN_SIGHT:
            values[cell] = value if share >= _WHOLLY_IN_SIGHT else replace(value, doubt=Doubt.HIDDEN)
        elif share < (_PARTLY_IN_SIGHT + _WHOLLY_IN_SIGHT) / 2:
            unseen.append(cell)
    places = {(cell.day, cell.field): cell for cell in layout.cells}
    right_sums = {places[each.day, each.column]: each.correct for each in table.wrong_sums}
    return PageResult(
        code,
        tuple(sorted(values.values(), key=lambda value: value.day)),
        pictures.logbook_pictures(picture, mesh, layout, dark, PX_PER_MM),
        tuple((cell.day, cell.field) for cell in unseen),
        partial(pictures.overlay, picture, mesh, values, unseen, right_sums),
        wrong_sums=table.wrong_sums,
    )


def _read(
    rows: Sequence[Sequence[Cell]], picture: np.ndarray, mesh: Mesh, code: SheetCode, context: Context
) -> TableResult:
    xs = [*(cell.outline.x for cell in rows[0]), rows[0][-1].outline.right]
    ys = [*(row[0].outline.y for row in rows), rows[-1][0].outline.bottom]
    nodes = mesh.locate(np.array([(x, y) for y in ys for x in xs])).reshape(len(ys), len(xs), 2)
    page = FlatPage(picture, Grid(nodes, np.ones(len(ys), bool)))
    days = {number: row[0].day for number, row in enumerate(rows)}
    return read_table(Table(page, days), [cell.field for cell in rows[0]], code, context)
