"""Why a value is held."""

from enum import StrEnum


class Doubt(StrEnum):
    """An entry's `detail` holds the evidence, as text: `other` and `other_day`, or `suggestion`."""

    BACKWARDS = "backwards"  # less than the counter's earlier value
    JUMP = "jump"  # more than the counter could have risen
    AHEAD = "ahead"  # a late value that does not fit the one after it
    TOO_LONG = "too_long"  # more digits than the meter has
    NO_SUCH_METER = "no_such_meter"
    MISSING_POINT = "missing_point"  # 126 for 12.6
    UNLIKELY = "unlikely"  # possible, but far from anything usual
    IMPOSSIBLE = "impossible"
    FUTURE = "future"
    AMBIGUOUS = "ambiguous"  # 1,205
    UNSURE = "unsure"  # found among words that were not understood
    SECOND_FILL = "second_fill"  # the same amount of fuel again on one day
    HANDWRITING = "handwriting"
    OUT_OF_LINE = "out_of_line"  # clearly written, but at odds with the rest of its column
    DISAGREES = "disagrees"  # paper against what is already recorded


# A plain yes cannot make these right.
UNCONFIRMABLE = frozenset({Doubt.NO_SUCH_METER, Doubt.IMPOSSIBLE, Doubt.FUTURE})
# These depend on the neighbouring days, so correcting a neighbour may clear them.
OF_SEQUENCE = frozenset({Doubt.BACKWARDS, Doubt.JUMP, Doubt.AHEAD})
