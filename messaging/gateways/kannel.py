"""Kannel: SMS by a SIM in a modem, or by an SMPP link."""

import datetime as dt
import hashlib
import uuid
from collections.abc import Mapping
from typing import Final
from urllib.parse import parse_qsl

import requests

from messaging.gateways.web_api import no_answer, refusal, required, unset, url_setting
from messaging.sending import TIMEOUT_SECONDS, Gateway, Result, Verdict
from messaging.sms_length import is_gsm
from records.db.outbox import Outgoing
from records.message import Incoming

NAME: Final = "kannel"
_UCS2 = "2"
_REPORTS = {
    "1": Result(Verdict.DELIVERED),
    "2": Result(Verdict.FAILED, "The network could not deliver it."),
    "4": Result(Verdict.SENT),
    "8": Result(Verdict.SENT),
    "16": Result(Verdict.FAILED, "The network refused it."),
}
_FINAL_REPORTS = str(1 + 2 + 16)


def read_message(query: bytes) -> Incoming:
    """From the raw query, since the text is bytes whose encoding other fields tell."""
    fields = dict(parse_qsl(query.decode("latin-1"), keep_blank_values=True, encoding="latin-1"))
    text = _decode(fields.get("text", "").encode("latin-1"), fields.get("coding"), fields.get("charset", ""))
    sent_at = _moment(fields.get("ts", ""))
    # Without Kannel's id, only the time tells a second delivery from a second message.
    made_id = hashlib.sha256(query).hexdigest() if sent_at else uuid.uuid4().hex
    return Incoming(
        NAME,
        fields.get("id") or made_id,
        _number(required(fields, "from")),
        text,
        recipient=_number(fields.get("to", "")),
        sent_at=sent_at,
    )


def read_report(fields: Mapping[str, str]) -> Result | None:
    return _REPORTS.get(fields.get("status", ""))


class Kannel(Gateway):
    name = NAME

    def __init__(self, variables: Mapping[str, str]) -> None:
        self._variables = variables
        self.api_url = url_setting(variables, "KANNEL_URL", "http://127.0.0.1:13013/cgi-bin/sendsms")
        self._our_url = url_setting(variables, "KANNEL_REPORT_URL") or url_setting(variables, "PUBLIC_URL")

    def cannot_send(self) -> str | None:
        return unset(self._variables, "Kannel", "KANNEL_USERNAME", "KANNEL_PASSWORD")

    def send(self, outgoing: Outgoing) -> Result:
        query = {
            "username": self._variables["KANNEL_USERNAME"],
            "password": self._variables["KANNEL_PASSWORD"],
            "to": "".join(outgoing.address.split()),  # a space would make two recipients
            "from": outgoing.origin or self._variables.get("KANNEL_FROM"),
            "text": outgoing.text,
            "charset": "UTF-8",
            "coding": None if is_gsm(outgoing.text) else _UCS2,
        }
        if report_url := self._report_url(outgoing.id):
            query |= {"dlr-mask": _FINAL_REPORTS, "dlr-url": report_url}
        try:
            response = requests.get(
                self.api_url, params=query, timeout=TIMEOUT_SECONDS, allow_redirects=False
            )
        except requests.RequestException as error:
            return no_answer("Kannel", error)
        if 200 <= response.status_code < 300:  # "Queued for later delivery" too: Kannel keeps it
            return Result(Verdict.SENT)
        return refusal("Kannel", response.status_code, response.headers)

    def reply_headers(self, text: str, outgoing_id: int) -> dict[str, str]:
        """What Kannel must be told about a reply in the HTTP answer."""
        headers = {} if is_gsm(text) else {"X-Kannel-Coding": _UCS2}
        if report_url := self._report_url(outgoing_id):
            headers |= {"X-Kannel-DLR-Mask": _FINAL_REPORTS, "X-Kannel-DLR-Url": report_url}
        return headers

    def _report_url(self, outgoing_id: int) -> str | None:
        if not (self._our_url and (secret := self._variables.get("HOOK_SECRET"))):
            return None
        return f"{self._our_url}/hooks/kannel/{secret}/report?id={outgoing_id}&status=%d"


def _decode(raw: bytes, coding: str | None, charset: str) -> str:
    charset = charset.upper()
    # Where the URL leaves both fields out, the zero bytes of UCS-2 give it away.
    wide = coding == _UCS2 or (coding is None and len(raw) % 2 == 0 and b"\0" in raw[::2])
    if charset in ("UTF-16BE", "UTF-16", "UCS-2") or (wide and charset != "UTF-8"):
        return raw.decode("utf-16-be", errors="replace").removeprefix("\ufeff")
    try:
        return raw.decode()
    except UnicodeDecodeError:
        return raw.decode("cp1252", errors="replace")


def _number(field: str) -> str:
    """A plus that nobody escaped arrives as a space."""
    return "+" + field.strip() if field.startswith(" ") and field.strip().isdigit() else field.strip()


def _moment(seconds: str) -> dt.datetime | None:
    try:
        return dt.datetime.fromtimestamp(int(seconds), dt.UTC)
    except (ValueError, OverflowError, OSError):
        return None
