"""What runs beside the web requests: the sender, the job queue, and the notes of inline replies."""

import math
from collections.abc import Iterable

from jualog.installation import Installation
from jualog.jobs.queue import MOST_THREADS, USUAL_THREADS, JobQueue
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

    def __init__(
        self,
        installation: Installation,
        extra_gateways: Iterable[Gateway] = (),
        *,
        job_threads: int | None = None,
    ) -> None:
        variables = installation.settings.variables
        self.installation = installation
        self.started_at = installation.now()
        self.kannel = Kannel(variables)
        self.twilio = Twilio(variables)
        self.gateways = [*extra_gateways, *all_gateways(variables)]
        self.default_gateway = default_gateway(variables, self.gateways)
        self.sender = Sender(
            installation.database,
            self.gateways,
            installation.now,
            default=self.default_gateway,
            per_second=send_rate_of(installation.settings),
        )
        self.inline_replies = InlineReplies(installation.database, installation.now)
        self.jobs = JobQueue(
            self, job_threads_of(installation.settings) if job_threads is None else job_threads
        )

    def start(self) -> None:
        self.inline_replies.start()
        self.sender.start()
        self.jobs.start()

    def stop(self) -> None:
        self.inline_replies.stop()
        self.jobs.stop()
        self.sender.stop()


def job_threads_of(settings: Settings) -> int:
    text = settings.get("JOB_THREADS", str(USUAL_THREADS))
    if text not in map(str, range(MOST_THREADS + 1)):
        raise JualogError(
            f"JUALOG_JOB_THREADS is {text!r}. Give 1 to {MOST_THREADS}, or 0 to leave jobs to workers."
        )
    return int(text)


def send_rate_of(settings: Settings) -> float:
    text = settings.get("SEND_RATE", str(USUAL_RATE))
    try:
        rate = float(text)
    except ValueError:
        rate = math.nan
    if not 0.001 <= rate < math.inf:
        raise JualogError(f"JUALOG_SEND_RATE is {text!r}. Give the texts a second, like 20 or 0.5.")
    return rate
