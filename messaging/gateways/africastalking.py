"""Africa's Talking: SMS by a short code."""

import datetime as dt
import re
from collections.abc import Mapping
from typing import Any, Final

import requests

from messaging.gateways.web_api import no_answer, refusal, required, unset, url_setting
from messaging.sending import TIMEOUT_SECONDS, Gateway, Result, Verdict
from records.db.outbox import Outgoing
from records.message import Incoming

NAME: Final = "africastalking"
_PROVIDER = "Africa's Talking"
_LIVE = "https://api.africastalking.com"
_SANDBOX = "https://api.sandbox.africastalking.com"

_STATUS_CODES = {
    **dict.fromkeys(("100", "101", "102"), Verdict.SENT),
    # A hold, a wrong sender name and an empty account can all be mended; the rest are their own faults.
    **dict.fromkeys(("401", "402", "405", "500", "501"), Verdict.TRY_LATER),
    "406": Verdict.OPTED_OUT,
}
_REPORTS = {
    **dict.fromkeys(("sent", "submitted", "buffered"), Verdict.SENT),
    **dict.fromkeys(("rejected", "failed", "expired", "absentsubscriber"), Verdict.FAILED),
    "success": Verdict.DELIVERED,
}


def read_message(form: Mapping[str, str], keyword: str = "") -> Incoming:
    """`keyword` is the first word by which a shared short code finds us."""
    text = form.get("text", "")
    if keyword:
        text = re.sub(rf"\A\s*{re.escape(keyword)}(?:[\s,:]+|\Z)", "", text, flags=re.IGNORECASE)
    return Incoming(
        NAME,
        required(form, "id"),
        required(form, "from").strip(),
        text,
        recipient=form.get("to", "").strip(),
        sent_at=_moment(form.get("date", "")),
    )


def read_report(form: Mapping[str, str]) -> Result | None:
    status = form.get("status", "")
    verdict = _REPORTS.get(status.lower())
    if verdict is not Verdict.FAILED:
        return Result(verdict) if verdict else None
    reason = form.get("failureReason") or status
    blocked = reason.lower() == "userinblacklist"
    return Result(Verdict.OPTED_OUT if blocked else verdict, f"{_PROVIDER} reports {reason[:80]}.")


class AfricasTalking(Gateway):
    name = NAME

    def __init__(self, variables: Mapping[str, str]) -> None:
        self._variables = variables
        usual = _SANDBOX if variables.get("AFRICASTALKING_USERNAME") == "sandbox" else _LIVE
        self.api_url = url_setting(variables, "AFRICASTALKING_API_URL", usual) + "/version1/messaging"
        self._session = requests.Session()

    def cannot_send(self) -> str | None:
        return unset(self._variables, _PROVIDER, "AFRICASTALKING_USERNAME", "AFRICASTALKING_API_KEY")

    def send(self, outgoing: Outgoing) -> Result:
        form = {
            "username": self._variables["AFRICASTALKING_USERNAME"],
            "to": outgoing.phone,  # it wants the plus
            "from": outgoing.origin or self._variables.get("AFRICASTALKING_FROM"),
            "message": outgoing.text,
        }
        headers = {"apiKey": self._variables["AFRICASTALKING_API_KEY"], "Accept": "application/json"}
        try:
            response = self._session.post(
                self.api_url, form, headers=headers, timeout=TIMEOUT_SECONDS, allow_redirects=False
            )
        except requests.RequestException as error:
            return no_answer(_PROVIDER, error)
        if not 200 <= response.status_code < 300:
            return refusal(_PROVIDER, response.status_code, response.headers)
        try:
            return _result(response.json()["SMSMessageData"])
        except (ValueError, LookupError, TypeError, AttributeError):
            return Result(Verdict.UNKNOWN, f"{_PROVIDER} gave an answer that we cannot read.")


def _result(answer: dict[str, Any]) -> Result:
    """The HTTP status says only that the request was read; the recipient's entry says what became of it."""
    if not answer.get("Recipients"):
        return Result(Verdict.TRY_LATER, f"{_PROVIDER} sent nothing: {str(answer.get('Message'))[:80]}.")
    recipient = answer["Recipients"][0]
    code, status = str(recipient.get("statusCode")), str(recipient.get("status"))
    verdict = _STATUS_CODES.get(code, Verdict.SENT if status == "Success" else Verdict.FAILED)
    if verdict is Verdict.SENT:
        return Result(verdict, provider_id=str(recipient.get("messageId") or "") or None)
    return Result(verdict, f"{_PROVIDER} refuses it: {status[:80]} ({code[:8]}).")


def _moment(text: str) -> dt.datetime | None:
    try:
        moment = dt.datetime.fromisoformat(text.strip())
        return moment.astimezone(dt.UTC) if moment.tzinfo else moment.replace(tzinfo=dt.UTC)
    except (ValueError, OverflowError):
        return None
