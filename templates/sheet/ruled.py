"""The plain ruled sheet, in the style of the guide's Template 1: one open cell for each value.

Printed sheets depend on these figures: never change them.
"""

from templates.sheet.code import SheetCode
from templates.sheet.frame import FRAME, TABLE_TOP, Box
from templates.sheet.layout import DAY_WIDTH, FOOT, ROW_PITCH, Cell, Label, PageLayout, days_of, heavy_rules

DAILY = "daily_"  # with a meter's name: its rise, which the operator may work out
_TIME, _GAUGE, _FUEL, _RISE, _NARROWEST_METER, _FOOT_CELL = 19.0, 17.0, 17.0, 17.0, 26.0, 36.0
_DIGIT = 3.5
_NARROWEST_NOTE = 18.0


def ruled_page(code: SheetCode) -> PageLayout:
    days, widths = days_of(code), _widths(code, with_rises=True)
    if DAY_WIDTH + sum(widths.values()) > FRAME.width:
        widths = _widths(code, with_rises=False)
    spare = FRAME.width - DAY_WIDTH - sum(widths.values())
    stretch = 1 if spare >= _NARROWEST_NOTE else 1 + spare / sum(widths.values())
    cells: list[Cell] = []
    labels: list[Label] = []
    logbook: list[tuple[int | None, Box]] = []
    for row, day in enumerate(days):
        # The first row's top line is the heavy rule's lower edge.
        box = Box(0, TABLE_TOP - 0.8 + row * ROW_PITCH, DAY_WIDTH, ROW_PITCH)
        labels.append(Label("day", str(day), box))
        for field, width in widths.items():
            box = box._replace(x=box.right, width=width * stretch)
            decimals = {"volts": 1, "time": 0, "soc": 0, "fuel_fill": 0}.get(field, code.decimals)
            cells.append(Cell(day, field, (box,), decimals))
        if spare >= _NARROWEST_NOTE:
            logbook.append((day, box._replace(x=box.right, width=spare)))
    foot = FOOT
    if code.fuel and code.page == 0:
        tank = Box(FRAME.width - 2 * _FOOT_CELL, foot.bottom - ROW_PITCH, _FOOT_CELL, ROW_PITCH)
        cells += [Cell(1, "tank", (tank,)), Cell(1, "fuel_meter", (tank._replace(x=tank.right),))]
        foot = foot._replace(width=tank.x - 4 - foot.x)
    above, below = heavy_rules(len(days))
    rules = above, below._replace(y=below.y - 0.8)
    return PageLayout(code, days, tuple(cells), (*logbook, (None, foot)), rules, tuple(labels))


def _widths(code: SheetCode, with_rises: bool) -> dict[str, float]:
    widths = {"time": _TIME, code.gauge: _GAUGE}
    for meter in code.meters:
        widths[meter] = max(_NARROWEST_METER, _DIGIT * (code.digits + code.decimals + 1.5))
        if with_rises:
            widths[DAILY + meter] = _RISE
    return widths | ({"fuel_fill": _FUEL} if code.fuel else {})
