"""What every kind of sheet has in the same place: marks, codes and the two heavy rules.

Lengths are millimetres from the frame's top left. The frame is centred on the paper and is the same on A4
and Letter, so the reader need not know the paper. Printed sheets depend on these figures: never change them.
"""

from typing import NamedTuple


class Box(NamedTuple):
    x: float
    y: float
    width: float
    height: float

    @property
    def right(self) -> float:
        return self.x + self.width

    @property
    def bottom(self) -> float:
        return self.y + self.height

    def grown(self, margin: float) -> "Box":
        return Box(self.x - margin, self.y - margin, self.width + 2 * margin, self.height + 2 * margin)


PAPER_MM = {"a4": (297.0, 210.0), "letter": (279.4, 215.9)}
FRAME = Box(0, 0, 263, 194)

# ArUco marks (4x4, dictionary of 50). A mark's id is page * len(MARKS) + its place in this tuple.
MARKS = tuple(Box(x, y, 10, 10) for y in (0, 184) for x in (0, 88, 165, 253))
# The code is printed twice, in opposite corners, so that one thumb cannot hide it.
QR_CODES = (Box(227.5, 0, 22, 22), Box(13.5, 172, 22, 22))
SHEET_NUMBER = Box(177, 185, 74, 8)

TABLE_TOP = 33.0
LINE_MM = 0.25
RULE_MM = 0.9


def origin(paper: str) -> tuple[float, float]:
    """Where the frame's top left lies on the paper."""
    width, height = PAPER_MM[paper]
    return (width - FRAME.width) / 2, (height - FRAME.height) / 2
