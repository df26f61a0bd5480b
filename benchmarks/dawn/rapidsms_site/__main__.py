"""Reads its set-up as a line of JSON, prints its port, serves until its input closes, and prints its rows."""

import json
import logging
import sys
import threading
from typing import Any

import django
import waitress
from django.conf import settings
from django.core.management import call_command
from django.core.wsgi import get_wsgi_application

PACKAGE = "benchmarks.dawn.rapidsms_site"
COMMON = "django.middleware.common.CommonMiddleware"  # sets Content-Length, so connections stay open
STRIPPED = {"INSTALLED_APPS": ["rapidsms", "rapidsms.contrib.handlers", PACKAGE], "MIDDLEWARE": [COMMON]}
# The apps and middleware of RapidSMS's project template, without its debug log and its example handlers.
_OF_DJANGO = "auth contenttypes sessions messages staticfiles admin humanize sitemaps"
_OF_RAPIDSMS = "handlers httptester messagelog messaging registration echo default"
STOCK = {
    "INSTALLED_APPS": [
        *(f"django.contrib.{name}" for name in _OF_DJANGO.split()),
        *("django_tables2", "selectable", "rapidsms", "rapidsms.backends.database", PACKAGE),
        *(f"rapidsms.contrib.{name}" for name in _OF_RAPIDSMS.split()),
    ],
    "MIDDLEWARE": [
        COMMON,
        "django.contrib.sessions.middleware.SessionMiddleware",
        "django.middleware.csrf.CsrfViewMiddleware",
        "django.contrib.auth.middleware.AuthenticationMiddleware",
        "django.contrib.messages.middleware.MessageMiddleware",
        "django.middleware.clickjacking.XFrameOptionsMiddleware",
    ],
}


def configure(database: dict[str, Any], stripped: bool) -> None:
    settings.configure(
        DEBUG=False,
        SECRET_KEY="only for this benchmark",
        ALLOWED_HOSTS=["127.0.0.1"],
        DATABASES={"default": database | {"CONN_MAX_AGE": None}},
        DEFAULT_AUTO_FIELD="django.db.models.BigAutoField",
        STATIC_URL="/static/",
        INSTALLED_BACKENDS={"kannel": {"ENGINE": "rapidsms.backends.kannel.KannelBackend"}},
        RAPIDSMS_HANDLERS=[f"{PACKAGE}.handler.StoreReading"],
        ROOT_URLCONF=f"{PACKAGE}.urls",
        **(STRIPPED if stripped else STOCK),
    )
    django.setup()


def main() -> None:
    set_up = json.loads(sys.stdin.readline())
    configure(set_up["database"], set_up["stripped"])
    from rapidsms.models import Backend, Connection

    from benchmarks.dawn.rapidsms_site.models import Reading

    call_command("migrate", verbosity=0)  # first, since our own table refers to these
    call_command("migrate", run_syncdb=True, verbosity=0)
    backend = Backend.objects.create(name="kannel")
    Connection.objects.bulk_create(Connection(backend=backend, identity=phone) for phone in set_up["phones"])
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)
    server = waitress.create_server(
        get_wsgi_application(), host="127.0.0.1", port=0, asyncore_use_poll=True, **set_up["waitress"]
    )
    threading.Thread(target=server.run, daemon=True).start()
    print(server.effective_port, flush=True)
    sys.stdin.read()
    print(Reading.objects.count())


main()
