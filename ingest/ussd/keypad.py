"""What the keys of one request mean at a prompt."""

from ingest.dialogue.engine import read_choice
from ingest.dialogue.parts import Answer, Prompt, Wants
from ingest.dialogue.splitting import BACK, SKIP
from records.site import Site


def next_input(site: Site, prompt: Prompt, keys: str, dialled_ahead: bool) -> tuple[str, str]:
    """The part of `keys` that answers this prompt, and the part that is left for the next ones."""
    first, _, rest = keys.partition("*")
    if first == BACK or (first == SKIP and prompt.wants is not Wants.VALUES):
        return first, rest
    if prompt.wants is Wants.VALUES or (prompt.wants is not Wants.ONE and not dialled_ahead):
        return keys, ""
    if prompt.wants is Wants.LEVEL and site.gauge == "volts" and first.isdecimal() and rest[:1].isdecimal():
        fraction, _, rest = rest.partition("*")
        return f"{first}*{fraction}", rest
    return first, rest


def read(prompt: Prompt, typed: str, dialled_ahead: bool) -> Answer | None:
    if typed == SKIP:
        return Answer(skipped=True)
    if prompt.wants in (Wants.ONE, Wants.SEVERAL):
        return read_choice(prompt, typed)
    return Answer(typed, dialled_ahead=dialled_ahead)
