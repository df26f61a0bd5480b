"""The shape of one finding's wording, and how its figures are filled in."""

from dataclasses import dataclass

from evaluation.findings import Finding
from messaging.language import N_, Language, rounded
from records.site import Site

_WHOLE = frozenset(
    {"days", "dips", "black", "percent", "needed", "minutes", "months", "losses", "share", "design", "of"}
    | {"losses_before", "limit"}
)
_LEVELS = frozenset({"value", "start", "good_from"})
_HUNDREDTHS = frozenset({"per_kwh", "per_kwh_before"})
_MEAN_LEVELS = frozenset({"average", "average_before"})


@dataclass(frozen=True, slots=True)
class Sentence:
    """Some advice differs where there is a generator. An empty text is not said."""

    text: str = ""
    with_generator: str = ""

    def choose(self, site: Site) -> str:
        return self.with_generator if site.has_generator and self.with_generator else self.text


Text = str | Sentence

NEVER_TOUCH = N_("Never touch bare wires.")


@dataclass(frozen=True, slots=True)
class Wording:
    title: str  # a few words, without figures
    evidence: str  # what was seen, with its figures
    details: tuple[Text, ...] = ()  # what it means and what to do, the most important first
    fact: str = ""  # `evidence`, short enough for the morning's reply
    action: Text = ""  # what to do today
    short: Text = ""  # fact and action at their shortest
    safety: str = ""  # goes wherever the action goes


def level(site: Site, value: float, places: int = 1) -> str:
    """A battery reading with its unit, as exact as it was read."""
    if site.gauge == "soc":
        return f"{rounded(value, 0)}%"
    return f"{rounded(value, places if round(value, places) == round(value, 2) else 2)}V"


def say(language: Language, site: Site, finding: Finding, text: Text) -> str:
    message = text.choose(site) if isinstance(text, Sentence) else text
    if "{" not in message:
        return message and language.say(message)
    return language.say(
        message, **{name: _shown(site, name, value) for name, value in finding.figures.items()}
    )


def _shown(site: Site, name: str, value: float) -> str:
    if name in _LEVELS or name in _MEAN_LEVELS:
        return level(site, value, 1 if name in _LEVELS else 2)
    if name == "usual_minute":
        return "{:02}:{:02}".format(*divmod(int(value), 60))
    return rounded(value, 0 if name in _WHOLE else 2 if name in _HUNDREDTHS else 1)


def join(*parts: str) -> str:
    """Sentences in a row, each said once."""
    return " ".join(dict.fromkeys(filter(None, parts)))


def longest_first(*wordings: str) -> list[str]:
    """Drops any wording that is no shorter than the one before it, since it could never be chosen."""
    kept: list[str] = []
    for wording in filter(None, wordings):
        if not kept or len(wording) < len(kept[-1]):
            kept.append(wording)
    return kept
