"""One figure or choice that an electrician gives, checked alike from a flag, a form or a text."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field

from records.site_settings import BadSetting

_GROUPED = re.compile(r"[1-9][0-9]{0,2},[0-9]{3}")


def N_(message: str) -> str:
    """Marks a label for translation, which happens where it is printed."""
    return message


def figure_text(value: float) -> str:
    return f"{value:.4f}".rstrip("0").rstrip(".")


@dataclass(frozen=True, slots=True)
class Rating:
    name: str
    label: str
    unit: str = ""
    low: float = 0
    high: float = 0
    hint: str = ""
    default: float | None = None  # only for a factor, never for a fact about the site
    whole: bool = False
    choices: Mapping[str, str] = field(default_factory=dict, hash=False)  # labels, by what is stored

    @property
    def allowed(self) -> str:
        if self.choices:
            return f"one of {', '.join(self.choices)}"
        kind = "a whole number" if self.whole else "a number"
        return f"{kind} from {figure_text(self.low)} to {figure_text(self.high)} {self.unit}".strip()

    def read(self, text: str) -> str:
        """The text as it is stored. It may have a decimal comma, and end in the unit."""
        typed = text.strip().lower().replace("−", "-")
        if not typed or typed in self.choices:
            return typed
        typed = typed.removesuffix(self.unit.lower()).strip()
        if not self.choices and re.fullmatch(r"[-+]?[0-9]{0,9}[.,]?[0-9]{1,9}", typed):
            if _GROUPED.fullmatch(typed) and self.high >= 1000:
                raise BadSetting(self.name, f"{typed!r} can be read in two ways. Write it without the comma.")
            value = float(typed.replace(",", "."))
            if self.low <= value <= self.high and (value.is_integer() or not self.whole):
                return figure_text(value)
        raise BadSetting(self.name, f"{text[:40]!r} is not {self.allowed}.")
