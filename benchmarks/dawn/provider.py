"""A stand-in on loopback for Africa's Talking and Twilio: it takes every text, and serves one photo."""

import json
import threading
import uuid
from collections.abc import Iterator
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qsl

TWILIO_TOKEN = "benchmark-token"


class Provider(ThreadingHTTPServer):
    request_queue_size = 64

    def __init__(self) -> None:
        super().__init__(("127.0.0.1", 0), _Handler)
        self.texts: list[tuple[str, str]] = []  # to whom, and what
        self.photo = b""
        self.url = f"http://127.0.0.1:{self.server_port}"
        self.variables = {
            "AFRICASTALKING_API_URL": self.url,
            "AFRICASTALKING_USERNAME": "benchmark",
            "AFRICASTALKING_API_KEY": "benchmark-key",
            "TWILIO_API_URL": self.url,
            "TWILIO_ACCOUNT_SID": "AC1",
            "TWILIO_AUTH_TOKEN": TWILIO_TOKEN,
            "MEDIA_HOSTS": self.url,
            "PUBLIC_URL": self.url,
            "SEND_RATE": "10000",
        }


class _Handler(BaseHTTPRequestHandler):
    protocol_version = "HTTP/1.1"
    disable_nagle_algorithm = True
    server: Provider

    def do_GET(self) -> None:
        self._answer(200, self.server.photo)

    def do_POST(self) -> None:
        form = dict(parse_qsl(self.rfile.read(int(self.headers["Content-Length"])).decode()))
        self.server.texts.append((form.get("to") or form["To"], form.get("message") or form["Body"]))
        recipient = {"statusCode": 101, "status": "Success", "messageId": uuid.uuid4().hex}
        for_both = {"SMSMessageData": {"Recipients": [recipient]}, "sid": recipient["messageId"]}
        self._answer(201, json.dumps(for_both).encode())

    def log_message(self, *_: object) -> None:
        pass

    def _answer(self, status: int, body: bytes) -> None:
        self.send_response(status)
        self.send_header("Content-Length", str(len(body)))
        self.end_headers()
        self.wfile.write(body)


@contextmanager
def running_provider() -> Iterator[Provider]:
    with Provider() as provider:
        threading.Thread(target=provider.serve_forever, args=[0.05], daemon=True).start()
        try:
            yield provider
        finally:
            provider.shutdown()
