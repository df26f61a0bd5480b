"""USSD sessions, one after another, while the same server reads photos and prints."""

import base64
import hmac
import secrets
import threading
import time
import uuid
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import Final, NamedTuple

import requests

from benchmarks.console import signed_in, submit
from benchmarks.dawn.fleet import Text
from benchmarks.dawn.provider import TWILIO_TOKEN, Provider, running_provider
from benchmarks.dawn.rush import SECRET, serving_fleet
from benchmarks.processes import peak_megabytes
from jualog.accounts import hash_password
from jualog.installation import Installation
from ocr.simulation.sample import sample_photo
from records.db import print_runs, users
from records.db.readings import load_readings
from records.month import Month

PAUSE_SECONDS: Final = 0.05  # between screens
PRINTERS: Final = 2  # people who ask the console for one report after another
PHOTOS_WAITING: Final = 3


class Busy(NamedTuple):
    waits: list[float]
    photos: int
    reports: int
    sheets: int
    megabytes: float


def dial_while_busy(installation: Installation, texts: Sequence[Text], seconds: float) -> Busy:
    photographer, *callers = texts
    username, password, done = "admin", secrets.token_urlsafe(), threading.Event()
    month = Month.of(photographer.reading.day).plus(-1)
    with installation.database.write() as connection:
        users.add_user(connection, username, hash_password(password), installation.now(), is_admin=True)
        written = load_readings(connection, photographer.site.id, month.first, month.day(16))
    with (
        running_provider() as provider,
        serving_fleet(installation, **provider.variables) as server,
        ThreadPoolExecutor(PRINTERS + 1) as pool,
    ):
        provider.photo = sample_photo(photographer.site, month, written)
        browsers = [signed_in(server, username, password) for _ in range(PRINTERS)]
        submit(browsers[0], f"{server.url}/print", which="found")
        report = f"{server.url}/sites/{photographer.site.code}/report.pdf?period={month}"
        reports = [pool.submit(_keep_printing, browser, report, done) for browser in browsers]
        photos = pool.submit(_keep_sending_photos, server.url, provider, photographer.phone, done)
        waits: list[float] = []
        sessions, deadline = 0, time.monotonic() + seconds
        try:
            while time.monotonic() < deadline and sessions < len(callers):
                waits += _dial(server.url, callers[sessions])
                sessions += 1
        finally:
            done.set()
        printed = sum(each.result() for each in reports)
        with installation.database.read() as connection:
            sheets = sum(run.printed for run in print_runs.find_runs(connection))
        return Busy(waits, photos.result(), printed, sheets, peak_megabytes(server.process.pid))


def _dial(url: str, text: Text) -> list[float]:
    """The menu, the five values, and on to the last screen. Returns the wait for each screen."""
    keys = ["1", *(str(text.reading.values[field]) for field in text.site.columns), "1", "1"]
    form, waits = {"sessionId": uuid.uuid4().hex, "phoneNumber": text.phone, "serviceCode": "*384#"}, []
    for count in range(len(keys) + 1):
        time.sleep(PAUSE_SECONDS)
        began = time.perf_counter()
        answer = requests.post(
            f"{url}/hooks/africastalking/{SECRET}/ussd", form | {"text": "*".join(keys[:count])}, timeout=30
        )
        waits.append(time.perf_counter() - began)
        if "saved" in answer.text.lower():
            return waits
    raise RuntimeError(f"{text.site.code} saved nothing by USSD: {answer.text!r}")


def _keep_printing(browser: requests.Session, url: str, done: threading.Event) -> int:
    printed = 0
    while not done.is_set():
        if not browser.get(url, timeout=120).content.startswith(b"%PDF"):
            raise RuntimeError("The console gave no report.")
        printed += 1
    return printed


def _keep_sending_photos(url: str, provider: Provider, phone: str, done: threading.Event) -> int:
    """Returns how many were read and answered."""
    sent = answered = 0
    while not done.wait(0.1):
        answered = sum(words.startswith("Sheet for") for _, words in list(provider.texts))
        if sent - answered < PHOTOS_WAITING:
            form = {"From": f"whatsapp:{phone}", "MediaUrl0": f"{provider.url}/photo"}
            form |= {"MessageSid": uuid.uuid4().hex, "To": "whatsapp:+1"}
            signed = f"{provider.url}/hooks/twilio" + "".join(map("".join, form.items()))
            signature = base64.b64encode(hmac.digest(TWILIO_TOKEN.encode(), signed.encode(), "sha1"))
            headers = {"X-Twilio-Signature": signature}
            requests.post(f"{url}/hooks/twilio", form, headers=headers, timeout=30).raise_for_status()
            sent += 1
    return answered
