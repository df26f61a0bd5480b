"""Any finding, named or told in full."""

from evaluation.findings import Finding, Kind
from messaging.advice.day_wordings import DAY_WORDINGS
from messaging.advice.long_term_wordings import LONG_TERM_WORDINGS
from messaging.advice.wording import Wording, say
from messaging.language import Language
from records.site import Site

WORDINGS: dict[Kind, Wording] = DAY_WORDINGS | LONG_TERM_WORDINGS


def title(language: Language, finding: Finding | Kind | str) -> str:
    """A few words for a list or a heading. Takes a finding, or its kind as it was stored."""
    return language.say(WORDINGS[finding.kind if isinstance(finding, Finding) else Kind(finding)].title)


def sentences(language: Language, site: Site, finding: Finding) -> list[str]:
    """The evidence, then what to do. A safety warning is joined to its action, so no cut can part them."""
    wording = WORDINGS[finding.kind]
    action = " ".join(
        filter(None, (say(language, site, finding, t) for t in (wording.action, wording.safety)))
    )
    evidence, *details = (say(language, site, finding, text) for text in (wording.evidence, *wording.details))
    return list(filter(None, (evidence, action, *details)))
