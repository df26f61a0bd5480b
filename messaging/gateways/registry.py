"""The gateways of an installation. A new provider is one adapter, and one entry here."""

from collections.abc import Mapping, Sequence

from messaging.gateways.africastalking import AfricasTalking
from messaging.gateways.kannel import Kannel
from messaging.gateways.twilio import Twilio
from messaging.sending import Gateway
from records.errors import JualogError


def all_gateways(variables: Mapping[str, str]) -> list[Gateway]:
    return [Kannel(variables), AfricasTalking(variables), Twilio(variables)]


def default_gateway(variables: Mapping[str, str], gateways: Sequence[Gateway]) -> str:
    """For people who have never written to us: the one named, else the first that can send."""
    names = [gateway.name for gateway in gateways]
    if not (named := variables.get("DEFAULT_GATEWAY", "").lower()):
        return next((gateway.name for gateway in gateways if not gateway.cannot_send()), names[0])
    if named not in names:
        raise JualogError(f"JUALOG_DEFAULT_GATEWAY is {named!r}. Use one of {', '.join(names)}.")
    return named
