"""A loopback HTTP server that plays a provider: it keeps each request, and answers as it is told."""

import json
import threading
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from email.message import Message
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qsl, urlsplit

HANG_UP = object()


@dataclass
class Seen:
    path: str
    fields: dict
    headers: Message


class StandIn(ThreadingHTTPServer):
    def __init__(self):
        super().__init__(("127.0.0.1", 0), _Handler)
        self.url = f"http://127.0.0.1:{self.server_port}"
        self.seen = []
        self.answers = []

    def will_answer(self, status, body=b"", **headers):
        """In turn, and the last one for ever. A body is bytes, text, JSON or an iterator of bytes."""
        self.answers.append(
            (status, body, {name.replace("_", "-"): value for name, value in headers.items()})
        )


class _Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        address = urlsplit(self.path)
        form = self.rfile.read(int(self.headers.get("Content-Length", 0))).decode()
        self.server.seen.append(Seen(address.path, dict(parse_qsl(form or address.query)), self.headers))
        answers = self.server.answers
        status, body, headers = answers.pop(0) if len(answers) > 1 else answers[0]
        if status is HANG_UP:
            return
        body = json.dumps(body) if isinstance(body, dict) else body
        body = body.encode() if isinstance(body, str) else body
        self.send_response(status)
        for name, value in headers.items():
            self.send_header(name, value)
        self.end_headers()
        with suppress(ConnectionError):
            for piece in [body] if isinstance(body, bytes) else body:
                self.wfile.write(piece)

    do_POST = do_GET

    def log_message(self, *_):
        pass


@contextmanager
def stand_in():
    with StandIn() as server:
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        try:
            yield server
        finally:
            server.shutdown()


def all_providers(url):
    """Settings with which every gateway can send, and only to `url`."""
    return {
        "HOOK_SECRET": "hook-secret-7f3a",
        "PUBLIC_URL": "https://solar.example",
        "KANNEL_URL": f"{url}/cgi-bin/sendsms",
        "KANNEL_USERNAME": "jualog",
        "KANNEL_PASSWORD": "send password&1",
        "AFRICASTALKING_API_URL": url,
        "AFRICASTALKING_USERNAME": "village",
        "AFRICASTALKING_API_KEY": "at-key-91c2",
        "TWILIO_API_URL": url,
        "TWILIO_ACCOUNT_SID": "AC123",
        "TWILIO_AUTH_TOKEN": "test-token",
        "MEDIA_HOSTS": url,
    }


def talking_answer(code=101, status="Success", message_id="ATXid_1"):
    recipient = {"statusCode": code, "status": status, "cost": "KES 0.8000", "messageId": message_id}
    return {"SMSMessageData": {"Message": "Sent to 1/1 Total Cost: KES 0.8000", "Recipients": [recipient]}}
