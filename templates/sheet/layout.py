"""Where each box of a page lies. It follows from the code alone, for printer and reader alike."""

from dataclasses import dataclass
from typing import Any, NamedTuple

from records.fields import WEATHERS
from templates.sheet.code import SheetCode
from templates.sheet.frame import FRAME, PAPER_MM, RULE_MM, TABLE_TOP, Box, origin

PAGES = 2
DAYS_A_PAGE = 16
ROW_PITCH = 8.4
BOX_HEIGHT = 7.6
DAY_WIDTH = 7.0
POINT_LEVEL = 0.88  # of the way down a box
FOOT = Box(39, 170.5, 224, 11.8)
_WIDEST_BOX = 7.0
_TICK_WIDTH = 4.8
_COLUMN_GAP = 2.0
_POINT_GAP = 1.4
_NARROWEST_NOTE = 25.0


@dataclass(frozen=True, slots=True)
class Cell:
    """The boxes of one value, left to right: one for each digit or each of `choices`, or one open cell."""

    day: int
    field: str
    boxes: tuple[Box, ...]
    decimals: int = 0
    choices: tuple[str, ...] = ()

    @property
    def outline(self) -> Box:
        first = self.boxes[0]
        return first._replace(width=self.boxes[-1].right - first.x)

    @property
    def dots(self) -> list[tuple[float, float]]:
        """The centres of the printed decimal point or colon."""
        if len(self.boxes) == 1:
            return []
        after = 2 if self.field == "time" else self.decimals
        levels = (0.35, 0.65) if self.field == "time" else (POINT_LEVEL,) if after else ()
        box = self.boxes[-after]
        return [(box.x - _POINT_GAP / 2, box.y + level * box.height) for level in levels]


class Label(NamedTuple):
    """A ruled box that holds print, not handwriting."""

    role: str
    key: str
    box: Box


@dataclass(frozen=True, slots=True)
class PageLayout:
    code: SheetCode
    days: range
    cells: tuple[Cell, ...]
    logbook: tuple[tuple[int | None, Box], ...]  # by day; None is the space at the foot
    rules: tuple[Box, Box]  # heavy lines above and below the table, by which the reader counts the rows
    labels: tuple[Label, ...] = ()

    @property
    def outlines(self) -> list[Box]:
        """Every thin rectangle that is printed."""
        written = [box for cell in self.cells for box in cell.boxes] + [box for _, box in self.logbook]
        return written + [label.box for label in self.labels]

    def row(self, day: int) -> list[Cell]:
        return [cell for cell in self.cells if cell.day == day and cell.outline.y < self.rules[1].y]

    @property
    def foot_cells(self) -> list[Cell]:
        return [cell for cell in self.cells if cell.outline.y > self.rules[1].y]


@dataclass(frozen=True, slots=True)
class SheetLayout:
    pages: tuple[PageLayout, ...]

    def as_json(self) -> dict[str, Any]:
        """Millimetres from the paper's top left."""
        paper = self.pages[0].code.paper
        left, top = origin(paper)

        def placed(box: Box) -> list[float]:
            return [round(length, 2) for length in (box.x + left, box.y + top, box.width, box.height)]

        found: dict[str, Any] = {"page_mm": list(PAPER_MM[paper]), "fields": [], "ticks": [], "logbook": []}
        for number, page in enumerate(self.pages):
            for cell in page.cells:
                kind = {"choices": list(cell.choices)} if cell.choices else {"decimals": cell.decimals}
                day = None if page.code.kind == "checklist" else cell.day
                entry = {"page": number, "day": day, "field": cell.field, **kind}
                found["ticks" if cell.choices else "fields"].append(
                    {**entry, "boxes": [placed(box) for box in cell.boxes]}
                )
            found["logbook"] += [
                {"page": number, "day": day, "box": placed(box)} for day, box in page.logbook
            ]
        return found


def days_of(code: SheetCode) -> range:
    first = 1 + code.page * DAYS_A_PAGE
    return range(first, min(first + DAYS_A_PAGE, code.month.length + 1))


def heavy_rules(rows: int) -> tuple[Box, Box]:
    return (
        Box(0, TABLE_TOP - 0.8 - RULE_MM, FRAME.width, RULE_MM),
        Box(0, TABLE_TOP + rows * ROW_PITCH, FRAME.width, RULE_MM),
    )


def boxed_page(code: SheetCode) -> PageLayout:
    days = days_of(code)
    cells: list[Cell] = []
    logbook: list[tuple[int | None, Box]] = []
    for index, day in enumerate(days):
        top = TABLE_TOP + index * ROW_PITCH
        cells += _row(code, day, top)
        note_left = cells[-1].outline.right + _COLUMN_GAP
        if FRAME.right - note_left >= _NARROWEST_NOTE:
            logbook.append((day, Box(note_left, top, FRAME.right - note_left, BOX_HEIGHT)))
    foot = FOOT
    if code.fuel and code.page == 0:
        top = foot.bottom - BOX_HEIGHT
        cells += [_digits(1, "tank", 190, top, 6.4, 4, 0), _digits(1, "fuel_meter", 224.6, top, 6.4, 6, 0)]
        foot = foot._replace(width=186 - foot.x)
    return PageLayout(code, days, tuple(cells), (*logbook, (None, foot)), heavy_rules(len(days)))


def _row(code: SheetCode, day: int, top: float) -> list[Cell]:
    shapes = {"time": (2, 2), code.gauge: (2, 1) if code.gauge == "volts" else (3, 0)}
    shapes |= dict.fromkeys(code.meters, (code.digits, code.decimals))
    if code.fuel:
        shapes["fuel_fill"] = (3, 0)
    gaps = sum(_COLUMN_GAP + _POINT_GAP * bool(after) for _, after in shapes.values())
    room = FRAME.width - DAY_WIDTH - gaps - len(WEATHERS) * _TICK_WIDTH
    width = min(_WIDEST_BOX, room / sum(map(sum, shapes.values())))
    cells, left = [], DAY_WIDTH
    for field, (before, after) in shapes.items():
        cells.append(_digits(day, field, left, top, width, before, after))
        left = cells[-1].outline.right + _COLUMN_GAP
    ticks = tuple(Box(left + i * _TICK_WIDTH, top, _TICK_WIDTH, BOX_HEIGHT) for i in range(len(WEATHERS)))
    return [*cells, Cell(day, "weather", ticks, choices=WEATHERS)]


def _digits(day: int, field: str, left: float, top: float, width: float, before: int, after: int) -> Cell:
    lefts = (left + i * width + _POINT_GAP * (i >= before) for i in range(before + after))
    boxes = tuple(Box(x, top, width, BOX_HEIGHT) for x in lefts)
    return Cell(day, field, boxes, 0 if field == "time" else after)
