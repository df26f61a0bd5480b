import gzip
import itertools
import time

import pytest

from messaging.gateways import media
from messaging.gateways.twilio import Twilio
from tests.stand_in import all_providers, stand_in

PATH = "/2010-04-01/Accounts/AC123/Messages/MM1/Media/ME1"


@pytest.fixture(autouse=True)
def small_limits(monkeypatch):
    monkeypatch.setattr(media, "RETRY_WAITS", (0, 0))
    monkeypatch.setattr(media, "MOST_BYTES", 100_000)


@pytest.fixture
def other():
    with stand_in() as server:
        server.will_answer(200, b"photo")
        yield server


def fetch(provider, url=None, **settings):
    return Twilio(all_providers(provider.url) | settings).fetch_media(url or provider.url + PATH)


def test_credentials_go_with_the_first_hop_only(provider, other):
    provider.will_answer(307, Location="/moved")
    provider.will_answer(307, Location=f"{other.url}/file")
    assert fetch(provider, MEDIA_HOSTS=other.url, TWILIO_ACCOUNT_SID="") == b"photo"
    given = [seen.headers["Authorization"] for seen in provider.seen + other.seen]
    assert given == ["Basic QUMxMjM6dGVzdC10b2tlbg==", None, None]  # AC123:test-token


def test_credentials_go_to_no_host_but_the_api(provider, other):
    assert fetch(provider, other.url + PATH, MEDIA_HOSTS=other.url) == b"photo"
    assert other.seen[0].headers["Authorization"] is None


def test_a_host_that_is_not_allowed_is_never_asked(provider, other):
    provider.will_answer(302, Location=f"{other.url}/file")
    disguised = f"{provider.url}@{other.url.removeprefix('http://')}/file"
    for url in (f"{other.url}/file", provider.url + PATH, disguised, disguised.replace("@", "\\@")):
        with pytest.raises(media.FetchError, match=r"JUALOG_MEDIA_HOSTS|not a plain web address"):
            fetch(provider, url)
    assert (len(provider.seen), other.seen) == (1, [])


def test_a_bare_host_name_allows_https_only(provider, other):
    with pytest.raises(media.FetchError, match="JUALOG_MEDIA_HOSTS"):
        fetch(provider, f"{other.url}/file", MEDIA_HOSTS=other.url.removeprefix("http://"))
    assert other.seen == []


def test_a_fresh_404_and_a_cut_off_file_are_tried_again(provider):
    provider.will_answer(404)
    provider.will_answer(200, b"pho", Content_Length="5")
    provider.will_answer(200, b"photo")
    assert fetch(provider) == b"photo"


@pytest.mark.parametrize(("status", "requests"), [(404, 3), (401, 1), (302, 5)])
def test_trying_ends(provider, status, requests):
    provider.will_answer(status, Location="/again")
    with pytest.raises(media.FetchError):
        fetch(provider)
    assert len(provider.seen) == requests


@pytest.mark.parametrize(
    ("body", "headers"),
    [
        (b"", {"Content_Length": "100001"}),
        (itertools.repeat(b"x" * 4096), {}),
        (gzip.compress(bytes(200_000)), {"Content_Encoding": "gzip"}),
    ],
    ids=["declared", "endless", "compressed"],
)
def test_too_large(provider, body, headers):
    provider.will_answer(200, body, **headers)
    with pytest.raises(media.TooLarge):
        fetch(provider)


def test_a_trickle_does_not_outlast_the_time_limit(provider, monkeypatch):
    monkeypatch.setattr(media, "MOST_SECONDS", 0.3)
    provider.will_answer(200, (time.sleep(0.01) or b"x" for _ in itertools.count()))
    with pytest.raises(media.FetchError) as raised:
        fetch(provider)
    assert not isinstance(raised.value, media.TooLarge)
