"""The tick sheet of the monthly checklist: which item stands where.

Printed sheets depend on this order and these figures. Another item or order needs another layout version.
"""

from templates.sheet.code import SheetCode
from templates.sheet.frame import TABLE_TOP, Box
from templates.sheet.layout import BOX_HEIGHT, FOOT, ROW_PITCH, Cell, Label, PageLayout, heavy_rules

CHOICES = ("fine", "fault")
_HALVES = (
    {
        "battery": ("burnt", "dirty", "corroded", "covered", "airless", "water", "never_full", "uneven"),
        "panels": ("dirty", "shaded", "damaged", "wire_off", "no_energy"),
    },
    {
        "generator": ("rough", "oil_low", "service_due"),
        "devices": ("covered", "fins_dusty", "burnt", "display_dark"),
        "wiring": ("loose", "fuse_blown", "switch_stays_on", "switch_stays_off"),
    },
)
_HALF_PITCH = 133.5
# Each as its left edge within the half, and its width.
_NAME, _FINE, _FAULT, _REMEDY = (0, 34), (36, 10), (49, 10), (61, 68.5)


def checklist_page(code: SheetCode) -> PageLayout:
    """A cell's `day` is its row, and its `field` the item's key."""
    cells: list[Cell] = []
    labels: list[Label] = []
    halves = [_rows(code, groups) for groups in _HALVES]
    for half, keys in enumerate(halves):
        for row, key in enumerate(keys):
            name, fine, fault, remedy = (
                Box(half * _HALF_PITCH + left, TABLE_TOP + row * ROW_PITCH, width, BOX_HEIGHT)
                for left, width in (_NAME, _FINE, _FAULT, _REMEDY)
            )
            if key in _HALVES[half]:
                parts = {"group": name, "fine": fine, "fault": fault, "advice": remedy}
            else:
                parts = {"name": name, "remedy": remedy}
                cells.append(Cell(row + 1, key, (fine, fault), choices=CHOICES))
            labels += [Label(role, key, box) for role, box in parts.items()]
    count = max(map(len, halves))
    for half, keys in enumerate(halves):  # the reader follows the ruling, so no part of the table is bare
        for row in range(len(keys), count):
            spare = Box(half * _HALF_PITCH, TABLE_TOP + row * ROW_PITCH, sum(_REMEDY), BOX_HEIGHT)
            labels.append(Label("spare", "", spare))
    rows = range(1, count + 1)
    return PageLayout(code, rows, tuple(cells), ((None, FOOT),), heavy_rules(count), tuple(labels))


def _rows(code: SheetCode, groups: dict[str, tuple[str, ...]]) -> list[str]:
    """Each group's name, then its items' keys."""
    present = {
        "battery_water": code.open_batteries,
        "panels_no_energy": "pv" in code.meters,
        "generator": code.fuel,
    }
    return [
        key
        for group, faults in groups.items()
        if present.get(group, True)
        for key in (group, *(f"{group}_{fault}" for fault in faults))
        if present.get(key, True)
    ]
