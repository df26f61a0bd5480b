"""Real `jualog` processes, and a gateway's side of their hooks."""

import base64
import hmac
import os
import re
import signal
import subprocess
import sys
import threading
from contextlib import contextmanager, suppress

import requests
from werkzeug.serving import make_server

from jualog.web.app import create_app
from tests.examples import OPERATOR

SECRET = "hook-secret-7f3a"


class Process:
    def __init__(self, variables, *arguments):
        environment = {name: value for name, value in os.environ.items() if not name.startswith("JUALOG_")}
        environment |= {f"JUALOG_{name}": str(value) for name, value in variables.items()}
        command = [sys.executable, "-m", "jualog", *arguments]
        self.popen = subprocess.Popen(
            command, env=environment, stdout=subprocess.PIPE, text=True, start_new_session=True
        )

    def ready(self):
        line = self.popen.stdout.readline()
        assert line.startswith("Jualog is"), "It did not start."
        self.url = (re.findall(r"http://[\d.:]+", line) or [None])[0]
        return self

    def kill(self):
        """As a power cut would: with its children, and no warning."""
        if self.popen.returncode is None:
            with suppress(ProcessLookupError):
                os.killpg(self.popen.pid, signal.SIGKILL)
        self.popen.wait()
        self.popen.stdout.close()

    def stop(self):
        self.popen.terminate()
        assert self.popen.wait(30) == 0


@contextmanager
def processes():
    started = []

    def start(variables, command):
        started.append(Process(variables, command, *(["--port", "0"] if command == "serve" else [])))
        return started[-1]

    try:
        yield start
    finally:
        for process in started:
            process.kill()


@contextmanager
def hooks_only(installation, services=None):
    """Over real HTTP but in this process, for tests that set its clock. No sender and no job is started."""
    server = make_server("127.0.0.1", 0, create_app(installation, services=services), threaded=True)
    threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
    try:
        yield f"http://127.0.0.1:{server.port}"
    finally:
        server.shutdown()


def by_kannel(url, key, text, phone=OPERATOR):
    return requests.get(f"{url}/hooks/kannel/{SECRET}", {"id": key, "from": phone, "text": text}, timeout=30)


def by_africastalking(url, key, text, phone=OPERATOR):
    form = {"id": key, "from": phone, "text": text}
    return requests.post(f"{url}/hooks/africastalking/{SECRET}/sms", form, timeout=30)


def by_twilio(url, key, text, phone=OPERATOR, **more):
    form = {"MessageSid": key, "From": phone, "To": "+15005550006", "Body": text} | more
    signed = "https://solar.example/hooks/twilio" + "".join(map("".join, sorted(form.items())))
    signature = base64.b64encode(hmac.digest(b"test-token", signed.encode(), "sha1"))
    return requests.post(f"{url}/hooks/twilio", form, headers={"X-Twilio-Signature": signature}, timeout=30)


def by_whatsapp(url, key, media_url):
    return by_twilio(url, key, "", f"whatsapp:{OPERATOR}", To="whatsapp:+1", MediaUrl0=media_url)


def by_ussd(url, key, keys, phone=OPERATOR):
    form = {"sessionId": key, "phoneNumber": phone, "text": keys}
    return requests.post(f"{url}/hooks/africastalking/{SECRET}/ussd", form, timeout=30)


TEXT_HOOKS = (by_kannel, by_africastalking, by_twilio)
