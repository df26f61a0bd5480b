"""Twilio: SMS, MMS and WhatsApp, through its SDK."""

import logging
import re
import threading
from collections.abc import Mapping
from typing import Any, Final

import requests
from twilio.base.exceptions import TwilioRestException
from twilio.http.http_client import TwilioHttpClient
from twilio.request_validator import RequestValidator
from twilio.rest import Client
from twilio.twiml.messaging_response import MessagingResponse

from messaging.gateways import media
from messaging.gateways.web_api import no_answer, refusal, required, unset, url_setting
from messaging.sending import TIMEOUT_SECONDS, Gateway, Result, Verdict
from records.db.outbox import Outgoing
from records.message import Incoming

NAME: Final = "twilio"
MOST_FILES: Final = 10  # Twilio's own limit for one message
_API = "https://api.twilio.com"
_MEDIA_HOSTS = ("mms.twiliocdn.com", "s3-external-1.amazonaws.com")
_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")

_ERRORS = {
    "20003": (Verdict.TRY_LATER, "our credentials are refused"),
    "21211": (Verdict.FAILED, "the number is not valid"),
    "21408": (Verdict.FAILED, "sending to this country is switched off in the account"),
    "21606": (Verdict.FAILED, "our number cannot send this"),
    "21608": (Verdict.FAILED, "a trial account sends only to verified numbers"),
    "21610": (Verdict.OPTED_OUT, "the person has opted out"),
    "21611": (Verdict.SLOW_DOWN, "its queue is full"),
    "21612": (Verdict.FAILED, "there is no route to this number"),
    "21614": (Verdict.FAILED, "the number is not a mobile"),
    "30001": (Verdict.SLOW_DOWN, "its queue is full"),
    "30002": (Verdict.TRY_LATER, "the account is suspended"),
    "30003": (Verdict.TRY_LATER, "the phone cannot be reached"),
    "30007": (Verdict.FAILED, "the network filtered it"),
    "30018": (Verdict.FAILED, "our sender name is not registered"),
    "63016": (Verdict.FAILED, "WhatsApp's 24 hours are over"),
    "63018": (Verdict.SLOW_DOWN, "WhatsApp's rate limit is reached"),
}
_REPORTS = {
    **dict.fromkeys(("accepted", "queued", "sending", "sent"), Verdict.SENT),
    **dict.fromkeys(("delivered", "read"), Verdict.DELIVERED),
    **dict.fromkeys(("undelivered", "failed", "canceled"), Verdict.FAILED),
}

# At INFO the SDK logs every request and its headers.
_sdk_log = logging.getLogger(f"{__name__}.sdk")
_sdk_log.setLevel(logging.WARNING)


def read_message(form: Mapping[str, str]) -> Incoming:
    address = required(form, "From").strip()
    return Incoming(
        NAME,
        required(form, "MessageSid"),
        address,
        form.get("Body") or form.get("ButtonText", ""),
        recipient=form.get("To", "").strip(),
        channel="whatsapp" if address.startswith("whatsapp:") else "sms",
        media=tuple(url for index in range(MOST_FILES) if (url := form.get(f"MediaUrl{index}"))),
    )


def read_opt_out(form: Mapping[str, str]) -> bool | None:
    """Whether Twilio took the message for a stop or a start word, which an account can choose itself."""
    return {"STOP": True, "START": False}.get(form.get("OptOutType", "").upper())


def read_report(form: Mapping[str, str]) -> Result | None:
    verdict = _REPORTS.get(form.get("MessageStatus", ""))
    if verdict is not Verdict.FAILED:
        return Result(verdict) if verdict else None
    error = _error(form.get("ErrorCode", ""))
    return error if error.verdict is Verdict.OPTED_OUT else Result(Verdict.FAILED, error.problem)


def twiml(reply: str | None) -> str:
    response = MessagingResponse()
    if reply:
        response.message(_NOT_XML.sub(" ", reply))
    return str(response)


class Twilio(Gateway):
    name = NAME

    def __init__(self, variables: Mapping[str, str]) -> None:
        self._variables = variables
        self._token = variables.get("TWILIO_AUTH_TOKEN", "")
        self._our_url = url_setting(variables, "PUBLIC_URL")
        self.api_url = url_setting(variables, "TWILIO_API_URL", _API)
        hosts = variables.get("MEDIA_HOSTS", "").replace(",", " ").split() or _MEDIA_HOSTS
        self._media_origins = media.allowed_origins([self.api_url, *hosts])
        # The SDK passes each answer through an attribute of its client, so threads cannot share one.
        self._own = threading.local()

    def signed(self, path_and_query: str, form: Mapping[str, str], signature: str) -> bool:
        """Checked against our public address, since a proxy in front changes the one that we see."""
        if not (self._token and self._our_url):
            return False
        return bool(RequestValidator(self._token).validate(self._our_url + path_and_query, form, signature))

    def cannot_send(self) -> str | None:
        return unset(self._variables, "Twilio", "TWILIO_ACCOUNT_SID", "TWILIO_AUTH_TOKEN")

    def send(self, outgoing: Outgoing) -> Result:
        if not (origin := outgoing.origin or self._variables.get("TWILIO_FROM")):
            return Result(Verdict.TRY_LATER, "To start a message by Twilio, set JUALOG_TWILIO_FROM.")
        options: dict[str, Any] = {"messaging_service_sid" if origin.startswith("MG") else "from_": origin}
        if self._our_url:
            options["status_callback"] = f"{self._our_url}/hooks/twilio/status?id={outgoing.id}"
        try:
            created = self._client().messages.create(to=outgoing.address, body=outgoing.text, **options)
        except TwilioRestException as error:
            if str(error.code) in _ERRORS or error.status == 400:
                return _error(str(error.code or ""))
            return refusal("Twilio", error.status, self._own.headers)
        except requests.RequestException as error:
            return no_answer("Twilio", error)
        except ValueError:
            return Result(Verdict.UNKNOWN, "Twilio gave an answer that we cannot read.")
        return Result(Verdict.SENT, provider_id=created.sid)

    def fetch_media(self, url: str) -> bytes:
        """Raises `media.FetchError`. Our credentials go to Twilio's API and nowhere else."""
        named = re.search(r"/Accounts/(AC\w+)/", url, re.ASCII)
        account = self._variables.get("TWILIO_ACCOUNT_SID") or (named[1] if named else "")
        ours = account and media.origin(url) == media.origin(self.api_url)
        return media.fetch(url, self._media_origins, (account, self._token) if ours else None)

    def _client(self) -> Any:
        if not hasattr(self._own, "client"):
            hooks: dict[str, object] = {"response": self._keep_headers}
            http = TwilioHttpClient(timeout=TIMEOUT_SECONDS, logger=_sdk_log, request_hooks=hooks)
            self._own.client = Client(self._variables["TWILIO_ACCOUNT_SID"], self._token, http_client=http)
            self._own.client.api.base_url = self.api_url
        return self._own.client

    def _keep_headers(self, response: requests.Response, **_options: object) -> None:
        self._own.headers = response.headers  # the SDK's errors leave out Retry-After


def _error(code: str) -> Result:
    verdict, meaning = _ERRORS.get(code, (Verdict.FAILED, "it could not be delivered"))
    return Result(verdict, f"Twilio: {meaning} (error {code[:8] or 'not named'}).")
