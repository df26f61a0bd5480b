"""A sheet of paper to draw on. Matplotlib's global state is never touched, so any thread may draw."""

import textwrap
from functools import cache
from typing import Any, Final

from anyascii import anyascii
from matplotlib import font_manager
from matplotlib.axes import Axes
from matplotlib.figure import Figure

PAPERS_MM: Final = {"a4": (210.0, 297.0), "letter": (215.9, 279.4)}
MARGIN: Final = 14  # mm, like all lengths here
_FONT: Final = "DejaVu Sans"  # comes with Matplotlib
_LETTERS_A_LINE: Final = 104  # at 9 points


class Page:
    def __init__(self, paper: str, title: str, subtitle: str) -> None:
        self.width, self.height = PAPERS_MM[paper]
        self.figure = Figure((self.width / 25.4, self.height / 25.4))
        self.write(MARGIN, 17, _short(title, 56), size=14, weight="bold")
        self.write(MARGIN, 23, _short(subtitle, _LETTERS_A_LINE), size=9)
        self.top = 26.0  # of the space that is left

    def write(self, left: float, top: float, words: str, **style: Any) -> None:
        at = left / self.width, 1 - top / self.height
        self.figure.text(*at, printable(words), family=_FONT, parse_math=False, **style)

    def heading(self, words: str) -> None:
        self.top += 10
        self.write(MARGIN, self.top, words, size=11, weight="bold")

    def paragraph(self, words: str) -> None:
        self.top += 1.2
        for line in textwrap.wrap(words, _LETTERS_A_LINE):
            self.top += 4.2
            self.write(MARGIN, self.top, line, size=9)

    def row(self, share: float, *titles: str, right: float = 0) -> list[Axes]:
        """Graphs side by side, in this share of the page's height."""
        height, width = share * (self.height - 40), (self.width - 2 * MARGIN + 5) / len(titles)
        graphs = []
        for index, title in enumerate(titles):
            left = MARGIN + index * width
            self.write(left, self.top + 5, _short(title, int(width / 1.9)), size=8.5, weight="bold")
            box = (left + 14, self.height - self.top - height + 9, width - 19 - right, height - 20)
            x, y, across, up = box
            axes = self.figure.add_axes(
                (x / self.width, y / self.height, across / self.width, up / self.height)
            )
            axes.tick_params(labelsize=7, length=2, pad=2)
            axes.ticklabel_format(useOffset=False, style="plain")
            axes.locator_params(nbins=5)
            axes.grid(color="0.85", linewidth=0.4)
            axes.set_axisbelow(True)
            graphs.append(axes)
        self.top += height
        return graphs

    def footer(self, words: str, number: int) -> None:
        self.write(MARGIN, self.height - 8, words, size=7)
        self.write(self.width - MARGIN, self.height - 8, str(number), size=7, ha="right")


def printable(words: str) -> str:
    """Letters that the font lacks are spelt in Latin ones."""
    return "".join(
        letter if ord(letter) in _letters() else anyascii(letter) for letter in " ".join(words.split())
    )


def _short(words: str, most: int) -> str:
    return words if len(words) <= most else words[: most - 1] + "…"


@cache
def _letters() -> frozenset[int]:
    return frozenset(font_manager.get_font(font_manager.findfont(_FONT)).get_charmap())
