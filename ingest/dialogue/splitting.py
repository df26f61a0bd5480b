"""Values dialled in one go, where a star is either a gap or a decimal point: 12*6*854*120*5."""

import re
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from ingest.numbers import ways_to_read
from records.site import Site

SKIP, BACK, SAVE = "#", "00", "1"

# What speaks against a way to split. The cheapest way wins, and a tie is asked about.
_DOUBTFUL_VALUE = 20
_STAR_FOR_POINT_BESIDE_REAL_POINTS = 10
_VOLTS_WITHOUT_THEIR_DECIMAL = 10
_COLUMNS_LEFT_OVER = 8
_MORE_DECIMALS_THAN_THE_METER = 6
_LAST_ONE_UNLIKE_THE_REST = 1


class Split(NamedTuple):
    values: tuple[str, ...]  # for the first fields, with points for stars
    is_settled: bool = True  # if not, these are only the values on which the best ways agree
    saves: bool = False  # no guess was needed, and the summary's 1 was dialled too


def split(site: Site, fields: Sequence[str], text: str, fits: Callable[[str, str], bool]) -> Split:
    """`fits(field, number)` says whether the checks would pass a value."""
    tokens = text.split("*")
    has_points = bool(re.search("[.,]", text))
    costs: dict[tuple[tuple[str, ...], bool], int] = {}
    for confirmed in (False, True) if tokens[-1] == SAVE else (False,):
        for way in _ways(tokens[: len(tokens) - confirmed], len(fields), max(site.decimals, 2)):
            if confirmed and len(way) < len(fields):
                continue
            cost = _cost(site, fields, way, has_points, fits)
            if tokens[-1] == SAVE and confirmed == _all_have_decimals(fields[:-1], way):
                cost += _LAST_ONE_UNLIKE_THE_REST
            costs[way, confirmed] = cost
    if not costs:
        return Split((), is_settled=False)
    best = [each for each, cost in costs.items() if cost == min(costs.values())]
    way, confirmed = best[0]
    agreed = 0
    while all(len(other) > agreed and other[agreed] == way[agreed] for other, _ in best):
        agreed += 1
    is_literal = has_points and all("*" not in v and len(ways_to_read(v)) < 2 for v in way)
    values = tuple(value.replace("*", ".") for value in way[:agreed])
    return Split(values, len(best) == 1, len(best) == 1 and confirmed and is_literal)


def _ways(tokens: Sequence[str], most: int, longest_fraction: int) -> Iterator[tuple[str, ...]]:
    if not tokens:
        yield ()
        return
    if len(tokens) > 2 * most:
        return
    if tokens[0] == SKIP or (tokens[0] != BACK and ways_to_read(tokens[0])):
        yield from ((tokens[0], *rest) for rest in _ways(tokens[1:], most - 1, longest_fraction))
    pair = "*".join(tokens[:2])
    if re.fullmatch(rf"[0-9]{{1,12}}\*[0-9]{{1,{longest_fraction}}}", pair):
        yield from ((pair, *rest) for rest in _ways(tokens[2:], most - 1, longest_fraction))


def _cost(
    site: Site, fields: Sequence[str], way: Sequence[str], has_points: bool, fits: Callable[[str, str], bool]
) -> int:
    cost = _COLUMNS_LEFT_OVER if len(way) < len(fields) else 0
    for field, value, following in zip(fields, way, [*way[1:], ""], strict=False):
        _, star, fraction = value.partition("*")
        if value != SKIP and not fits(field, value.replace("*", ".")):
            cost += _DOUBTFUL_VALUE
        if star and has_points and field != "volts":
            cost += _STAR_FOR_POINT_BESIDE_REAL_POINTS
        if len(fraction) > {"volts": 2, "soc": 0}.get(field, site.decimals):
            cost += _MORE_DECIMALS_THAN_THE_METER
        if field == "volts" and value.isdecimal() and re.match(r"[0-9](\*|$)", following):
            cost += _VOLTS_WITHOUT_THEIR_DECIMAL
    return cost


def _all_have_decimals(fields: Sequence[str], way: Sequence[str]) -> bool:
    """Then a last 1 is more likely a decimal too than the key that saves."""
    meters = [value for field, value in zip(fields, way, strict=False) if field not in ("volts", "soc")]
    return bool(meters) and all("*" in value for value in meters)
