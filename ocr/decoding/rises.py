"""How much a meter rises in a day, learnt from the page itself and from the site's history."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from itertools import pairwise

import numpy as np


@dataclass(frozen=True, slots=True)
class Rise:
    """In the column's last decimal place."""

    still: float  # the chance of a day with no rise at all
    usual: float  # on the other days
    spread: float

    @classmethod
    def learn(cls, series: Mapping[int, int]) -> "Rise":
        """From values by day, of which a few may be misread."""
        steps = [(b - a, series[b] - series[a]) for a, b in pairwise(sorted(series))]
        rises = np.array([rise / days for days, rise in steps if rise > 0])
        still = (sum(rise == 0 for _, rise in steps) + 0.3) / (len(steps) + 1.5)
        # A misreading makes a fall and a rise of much the same size. Such a rise teaches nothing.
        falls = [-rise for _, rise in steps if rise < 0]
        for fall in falls:
            if len(rises) and abs(rises[(twin := np.abs(rises - fall).argmin())] - fall) <= 0.3 * fall:
                rises = np.delete(rises, twin)
        if not len(rises):
            return cls(still, 30, 100)
        usual = float(np.sort(rises)[(len(rises) - 1) // 2])
        spread = max(1.5 * float(np.median(np.abs(rises - usual))), 0.15 * usual)
        return cls(still, usual, min(spread, usual) + usual / len(rises) + 0.7)

    def chance(self, rises: np.ndarray, days: int) -> np.ndarray:
        """Of exactly each of these rises over so many days."""
        running = max(1, days * (1 - self.still))
        usual, spread = self.usual * running, self.spread * running**0.8
        # The wide part lets in a day of rain, a feast or a long run of the generator.
        moving = 0.88 * _student(rises - usual, spread) + 0.24 * _student(rises, 1.5 * (usual + spread))
        still = max(self.still**days, 0.01 * self.still)
        return np.where(rises < 0, 0, (1 - still) * moving + still * (rises == 0))

    def plausible(self, rise: float, days: int) -> bool:
        return 0 <= rise <= (self.usual + 4 * self.spread) * days


def _student(distance: np.ndarray, scale: float) -> np.ndarray:
    """Student's t with 5 degrees of freedom."""
    return 8 / (3 * math.pi * math.sqrt(5) * scale) / (1 + (distance / scale) ** 2 / 5) ** 3
