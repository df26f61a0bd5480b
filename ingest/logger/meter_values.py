"""Meter values that carry a site's own meter on by the energy that a logger saw.

Mornings are numbered from 0. `energy[n]` is the kWh from morning n to the next, or NaN across a gap.
"""

import math
from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import Final, NamedTuple

AGREEMENT: Final = 0.2  # the logger and the meter may differ by this share between two readings
SLACK_KWH: Final = 1.0  # a meter that is read to whole units


class Anchor(NamedTuple):
    """A morning on which the meter is on record. The two differ if it was replaced."""

    reached: float | None
    left: float


def continued(energy: Sequence[float], anchors: Mapping[int, Anchor], top: float) -> dict[int, float]:
    """Values for the mornings that an unbroken log ties to an anchor. `top` is where the meter rolls over."""
    values: dict[int, float] = {}
    for start, end in pairwise([-1, *sorted(anchors), len(energy) + 1]):
        left = anchors[start].left if start in anchors else None
        reached = anchors[end].reached if end in anchors else None
        logged = sum(energy[max(start, 0) : end])
        if left is not None and reached is not None and not math.isnan(logged):
            # Between two readings the meter says how much, and the logger says when.
            metered = (reached - left) % top if reached < top else reached - left
            if abs(metered - logged) <= AGREEMENT * metered + SLACK_KWH:
                scale = metered / logged if logged else 0
                values |= _walk(left, range(start + 1, end), [scale * each for each in energy[start:end]])
            continue
        if reached is not None:
            steps = [-each for each in reversed(energy[max(start, 0) : end])]
            earlier = _walk(reached, range(end - 1, start, -1), steps)
            values |= {morning: value for morning, value in earlier.items() if value >= 0}
        if left is not None:
            values |= _walk(left, range(start + 1, end), energy[start:end])
    return values


def restarted(energy: Sequence[float], filled: Mapping[int, float], before: float) -> dict[int, Anchor]:
    """Where a meter that nobody reads takes up counting after a gap, from the value at which it stopped."""
    starts, value, is_counting = {}, before, False
    for morning, kwh in enumerate(energy):
        if morning in filled:
            value, is_counting = filled[morning], True
        if math.isnan(kwh):
            is_counting = False
            continue
        if not is_counting and morning + 1 not in filled:
            starts[morning], is_counting = Anchor(None, value), True
        value += kwh
    return starts


def _walk(value: float, mornings: range, steps: Sequence[float]) -> dict[int, float]:
    values = {}
    for morning, step in zip(mornings, steps, strict=False):
        if math.isnan(step):
            break
        values[morning] = value = value + step
    return values
