"""Requests to a server on loopback, over connections that stay open as a gateway's do."""

import asyncio
import re
import time
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Final
from urllib.parse import urlencode, urlsplit

from benchmarks.processes import cpu_seconds, peak_megabytes

CONNECTIONS: Final = 32
MOST_SECONDS: Final = 600


@dataclass(frozen=True)
class Run:
    bodies: list[str]  # in the requests' order
    waits: list[float]
    seconds: float
    cpu_seconds: float  # of the server's processes, without the jobs
    megabytes: float  # the peaks of all its processes, added up

    @property
    def rate(self) -> float:
        return len(self.bodies) / self.seconds

    @property
    def cpu_ms(self) -> float:
        return 1000 * self.cpu_seconds / len(self.bodies)

    def wait_ms(self, share: float) -> float:
        return 1000 * sorted(self.waits)[int(share * (len(self.waits) - 1) + 0.5)]


def get(path: str, fields: Mapping[str, str]) -> bytes:
    return f"GET {path}?{urlencode(fields)} HTTP/1.1\r\nHost: 127.0.0.1\r\n\r\n".encode()


def post(path: str, fields: Mapping[str, str]) -> bytes:
    body = urlencode(fields)
    headers = f"Content-Type: application/x-www-form-urlencoded\r\nContent-Length: {len(body)}"
    return f"POST {path} HTTP/1.1\r\nHost: 127.0.0.1\r\n{headers}\r\n\r\n{body}".encode()


def send_all(url: str, pid: int, requests: Sequence[bytes], connections: int = CONNECTIONS) -> Run:
    """Each connection sends its next request as soon as it has an answer. Any status but 200 is an error."""
    bodies, waits = [""] * len(requests), [0.0] * len(requests)

    async def converse(turns: Iterator[int]) -> None:
        reader, writer = await asyncio.open_connection("127.0.0.1", urlsplit(url).port)
        for index in turns:
            sent = time.perf_counter()
            writer.write(requests[index])
            bodies[index] = await _answer(reader)
            waits[index] = time.perf_counter() - sent
        writer.close()

    async def rush() -> None:
        turns = iter(range(len(requests)))
        await asyncio.wait_for(asyncio.gather(*(converse(turns) for _ in range(connections))), MOST_SECONDS)

    cpu, began = cpu_seconds(pid, with_jobs=False), time.perf_counter()
    asyncio.run(rush())
    return Run(
        bodies,
        waits,
        time.perf_counter() - began,
        cpu_seconds(pid, with_jobs=False) - cpu,
        peak_megabytes(pid),
    )


async def _answer(reader: asyncio.StreamReader) -> str:
    head = await reader.readuntil(b"\r\n\r\n")
    length = re.search(rb"Content-Length: (\d+)", head)
    if not head.startswith(b"HTTP/1.1 200") or not length:
        raise RuntimeError(f"The server answered {head.decode()!r}")
    return (await reader.readexactly(int(length[1]))).decode()
