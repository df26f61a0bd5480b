"""What runs beside the web requests: the sender, the job queue, and the notes of inline replies."""

import math
from collections.abc import Iterable

from jualog.installation import Installation
from jualog.jobs.queue import JobQueue
from jualog.settings import Settings
from messaging.gateways.kannel import Kannel
from messaging.gateways.registry import all_gateways, default_gateway
from messaging.gateways.twilio import Twilio
from messaging.outbox_inline import InlineReplies
from messaging.outbox_sender import USUAL_RATE, Sender
from messaging.sending import Gateway
from records.errors import JualogError


class Services:
    """Nothing moves by itself until `start`. Of the gateways that can send, an extra one is the default."""

    def __init__(self, installation: Installation, extra_gateways: Iterable[Gateway] = ()) -> None:
        variables = installation.settings.variables
        self.installation = installation
        self.kannel = Kannel(variables)
        self.twilio = Twilio(variables)
        self.gateways = [*extra_gateways, *all_gateways(variables)]
        self.sender = Sender(
            installation.database,
            self.gateways,
            installation.now,
            default=default_gateway(variables, self.gateways),
            per_second=_send_rate(installation.settings),
        )
        self.inline_replies = InlineReplies(installation.database, installation.now)
        self.jobs = JobQueue(self)

    def start(self) -> None:
        self.inline_replies.start()
        self.sender.start()
        self.jobs.start()

    def stop(self) -> None:
        self.inline_replies.stop()
        self.jobs.stop()
        self.sender.stop()


def _send_rate(settings: Settings) -> float:
    text = settings.get("SEND_RATE", str(USUAL_RATE))
    try:
        rate = float(text)
    except ValueError:
        rate = math.nan
    if not 0.001 <= rate < math.inf:
        raise JualogError(f"JUALOG_SEND_RATE is {text!r}. Give the texts a second, like 20 or 0.5.")
    return rate
