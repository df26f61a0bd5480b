"""Numbers as people type them, with a point or a comma."""

import re
from decimal import Decimal

LONGEST = 24
_PLAIN = re.compile(r"[0-9]+|[0-9]*[.,][0-9]+")
_GROUPED = re.compile(
    r"(?P<whole>[1-9][0-9]{0,2}(?P<mark>[.,])[0-9]{3}((?P=mark)[0-9]{3})*)(?P<rest>[.,][0-9]+)?"
)


def ways_to_read(text: str) -> tuple[Decimal, ...]:
    """Every value that these characters can mean, the likeliest first: 1,205 is 1205 or 1.205."""
    if len(text) > LONGEST:
        return ()
    ways = [Decimal(text.replace(",", "."))] if _PLAIN.fullmatch(text) else []
    grouped = _GROUPED.fullmatch(text)
    if grouped and not (rest := grouped["rest"] or "").startswith(grouped["mark"]):
        thousands = Decimal(grouped["whole"].replace(grouped["mark"], "") + rest.replace(",", "."))
        ways.insert(0 if grouped["mark"] == "," else len(ways), thousands)
    return tuple(ways)
