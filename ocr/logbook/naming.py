"""Decide what each column holds, from its heading, the guide's order and what the site remembers."""

from collections.abc import Sequence

from ocr.logbook.columns import SKIP, TEMPLATE_1, Layout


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
    # Of two columns with one heading, at least one was misread.
    named = ("day", *(name if name and meanings.count(name) == 1 else SKIP for name in meanings[1:]))
    alike = next((layout for layout in possible if len(layout.columns) == count), None)
    return alike.columns if alike and len(set(named) - {SKIP}) <= len(set(alike.columns) - {SKIP}) else named


def padded(columns: Sequence[str], count: int) -> tuple[str, ...]:
    return (*columns, *[SKIP] * count)[:count]


def _is_template_1(meanings: Sequence[str | None], edges: Sequence[float]) -> bool:
    if len(meanings) < len(TEMPLATE_1) - 2 or _contradict(meanings, TEMPLATE_1):
        return False
    agreeing = [index for index, name in enumerate(TEMPLATE_1[: len(meanings)]) if meanings[index] == name]
    if len(agreeing) >= 4 and agreeing[-1] >= TEMPLATE_1.index("dc"):
        return True
    # With no heading to go by, a line too many or too few must not pass. Either makes an odd width.
    widths = [edges[index + 1] - edges[index] for index in range(len(meanings))]
    return len(meanings) == len(TEMPLATE_1) and max(widths[1:14]) < 2 * min(widths[1:14])


def _contradict(meanings: Sequence[str | None], columns: Sequence[str]) -> bool:
    """One odd heading is a misreading. Two columns that have changed places make two."""
    pairs = [(seen, name) for seen, name in zip(meanings, columns, strict=False) if seen and name != SKIP]
    # A lost "Daily" is the commonest misreading, and a voltage column may hold the state of charge.
    odd = sum(
        seen != name and f"daily_{seen}" != name and {seen, name} != {"volts", "soc"} for seen, name in pairs
    )
    return odd >= 2
