"""The blank sheet as a PDF."""

from collections.abc import Iterable, Sequence
from typing import Any

from messaging import checklist
from messaging.language import N_, language
from records.errors import JualogError
from records.fields import METERS
from records.month import Month
from records.site import Site
from templates.pdf import render_pdf
from templates.sheet import frame
from templates.sheet.code import SheetCode, sheet_code
from templates.sheet.frame import Box
from templates.sheet.kinds import sheet_layout
from templates.sheet.layout import DAY_WIDTH
from templates.sheet.ruled import DAILY

# A column's name, and the line under it.
_HEADINGS = {
    "time": (N_("Time"), N_("hour : minute")),
    "volts": (N_("Battery"), N_("volts")),
    "soc": (N_("Battery"), N_("% charged")),
    "pv": (N_("Solar (PV)"), N_("kWh on the meter")),
    "gen": (N_("Generator (GEN)"), N_("kWh on the meter")),
    "ac": (N_("AC load"), N_("kWh on the meter")),
    "dc": (N_("DC load"), N_("kWh on the meter")),
    "fuel_fill": (N_("Fuel added"), N_("litres")),
    "tank": (N_("Litres in tank, day 1"), ""),
    "fuel_meter": (N_("Fuel meter (if any), day 1"), ""),
    "weather": (N_("Yesterday"), ""),
    **{DAILY + meter: (N_("Rise"), N_("kWh a day")) for meter in METERS},
}


def blank_sheet_pdf(site: Site, month: Month, paper: str = "a4", kind: str = "readings") -> bytes:
    """Two pages, for the two sides of one leaf. A checklist has one."""
    return blank_sheets_pdf([site], month, paper, kind)


def blank_sheets_pdf(sites: Sequence[Site], month: Month, paper: str = "a4", kind: str = "readings") -> bytes:
    """A leaf for each site, each in its site's language."""
    if not sites:
        raise JualogError("There is no site to print a sheet for.")
    pages = [
        {"site": site, "language": language(site.language), "layout": layout, **_drawings(layout.code)}
        | {"lines": _path(layout.outlines), "rules": _path(layout.rules)}
        | {"shaded": _path(cell.outline for cell in layout.cells if cell.field.startswith(DAILY))}
        for site in sites
        for layout in sheet_layout(sheet_code(site, month, paper, kind=kind)).pages
    ]
    return render_pdf(
        "sheet.html",
        language(sites[0].language),
        pages=pages,
        month=month,
        kind=kind,
        checklist=checklist,
        headings=_HEADINGS,
        frame=frame,
        paper_mm=frame.PAPER_MM[paper.lower()],
        origin=frame.origin(paper.lower()),
        day_width=DAY_WIDTH,
    )


def _drawings(code: SheetCode) -> dict[str, Any]:
    import cv2
    import segno

    marks = cv2.aruco.getPredefinedDictionary(cv2.aruco.DICT_4X4_50)
    black = []
    for place, box in enumerate(frame.MARKS):
        black += _modules(
            (marks.generateImageMarker(code.page * len(frame.MARKS) + place, 6) == 0).tolist(), box
        )
    symbol = segno.make_qr(str(code), error="M").matrix
    for box in frame.QR_CODES:
        black += _modules(symbol, box)
    return {"symbols": _path(black)}


def _modules(matrix: Sequence[Sequence[int]], box: Box) -> list[Box]:
    """The black squares of a symbol, a rectangle for each run in a row."""
    side = box.width / len(matrix)
    runs = []
    for y, row in enumerate(matrix):
        edges = [x for x, (a, b) in enumerate(zip([0, *row], [*row, 0], strict=True)) if bool(a) != bool(b)]
        for start, end in zip(edges[::2], edges[1::2], strict=True):
            runs.append(Box(box.x + start * side, box.y + y * side, (end - start) * side, side))
    return runs


def _path(boxes: Iterable[Box]) -> str:
    return "".join(f"M{b.x:.3f} {b.y:.3f}H{b.right:.3f}V{b.bottom:.3f}H{b.x:.3f}Z" for b in boxes)
