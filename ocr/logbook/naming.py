"""Decide what each column holds, from its heading, the guide's order and what the site remembers."""

from collections.abc import Sequence
from statistics import median

from ocr.logbook.columns import RECORDED, SKIP, TEMPLATE_1, Layout
from records.fields import GAUGES


def name_columns(
    meanings: Sequence[str | None], edges: Sequence[float], remembered: Sequence[Layout]
) -> tuple[str, ...]:
    """A name for each column. `meanings` are those of the headings, None where unclear."""
    count = len(meanings)
    possible = [layout for layout in remembered if not _contradict(meanings, layout.columns)]
    for layout in possible:
        if layout.fits(edges):
            return padded(layout.named, count)
    if _is_template_1(meanings, edges):
        return padded(TEMPLATE_1, count)
    if alike := next((layout for layout in possible if len(layout.columns) == count), None):
        return alike.columns
    # Of two columns with one heading, at least one was misread. With many unread, the rest are guesses.
    named = [name if name and meanings.count(name) == 1 else None for name in meanings[1:]]
    is_legible = named.count(None) <= 0.35 * count
    return ("day", *(name if name and is_legible else SKIP for name in named))


def padded(columns: Sequence[str], count: int) -> tuple[str, ...]:
    return (*columns, *[SKIP] * count)[:count]


def _is_template_1(meanings: Sequence[str | None], edges: Sequence[float]) -> bool:
    if len(meanings) < len(TEMPLATE_1) - 2 or _contradict(meanings, TEMPLATE_1):
        return False
    agreeing = [index for index, name in enumerate(TEMPLATE_1[: len(meanings)]) if meanings[index] == name]
    if len(agreeing) >= 4 and agreeing[-1] >= TEMPLATE_1.index("dc"):
        return True
    if any(name in meanings and meanings[TEMPLATE_1.index(name)] != name for name in ("time", "pv_share")):
        return False
    # With no heading to go by, a line too many or too few must not pass. Either makes an odd width.
    widths = [edges[index + 1] - edges[index] for index in range(len(meanings))]
    usual = median(widths[1:14])
    is_regular = all(0.6 * usual < width < 1.65 * usual for width in widths[1:14])
    return is_regular and len(meanings) - len(TEMPLATE_1) in (0, 1)  # the paper's margin may be one more


def _contradict(meanings: Sequence[str | None], columns: Sequence[str]) -> bool:
    """One odd heading is a misreading. Two columns that have changed places make two."""
    pairs = zip(meanings, columns, strict=False)
    odd = [{seen, name} for seen, name in pairs if seen and seen != name and name in RECORDED]
    return sum(pair != set(GAUGES) for pair in odd) >= 2
