"""The gateways: where they call us, what went out this month, and what went wrong."""

import datetime as dt
from collections import Counter, defaultdict
from typing import Final

import sqlalchemy as sa
from flask import Blueprint, current_app, render_template, request

from jualog.console.access import admin_only
from jualog.console.navigation import add_setup_tab
from jualog.web.context import installation, services
from messaging.gateways.registry import default_gateway
from messaging.outbox_routes import DEFAULT_GATEWAY
from records.db import messages, outbox, sites
from records.message import Outcome

blueprint = Blueprint("gateways", __name__)
add_setup_tab("Gateways", "gateways.index", 40, admin_only=True)

LATEST: Final = 30
NAMES: Final = {
    "kannel": "Kannel",
    "africastalking": "Africa's Talking",
    "twilio": "Twilio",
    "cli": "Command line",
}
_GUARDS: Final = {
    "kannel": ("HOOK_SECRET",),
    "africastalking": ("HOOK_SECRET",),
    "twilio": ("TWILIO_AUTH_TOKEN", "PUBLIC_URL"),
}
# What a provider's dashboard asks for: a path, and what must be added to it.
_ADDRESSES: Final = {
    "kannel": [("get-url", "/<secret>", "?id=%I&from=%p&to=%P&ts=%T&coding=%c&charset=%C&text=%b")],
    "africastalking": [
        ("Incoming messages", "/<secret>/sms", ""),
        ("Delivery reports", "/<secret>/delivery", ""),
        ("Bulk SMS opt-out", "/<secret>/optout", ""),
        ("USSD callback", "/<secret>/ussd", ""),
    ],
    "twilio": [("A message comes in", "", "#rc=3&rp=ct,rt,5xx")],
}


@blueprint.get("/setup/gateways")
@admin_only
def index() -> str:
    settings, now = installation().settings, installation().now().astimezone(dt.UTC)
    got, sent, code = messages.table.c, outbox.table.c, sites.table.c.code
    unsent = sent.state.in_([outbox.State.FAILED.value, outbox.State.QUEUED.value]) & sent.problem.is_not(
        None
    )
    failures = sa.select(outbox.table, code).outerjoin(sites.table, sent.site_id == sites.table.c.id)
    kept = sa.select(messages.table, code).outerjoin(sites.table, got.site_id == sites.table.c.id)
    kept = kept.where(got.outcome.in_([Outcome.FAILED.value, Outcome.REFUSED.value]))
    with installation().database.read() as connection:
        return render_template(
            "setup_gateways.html",
            now=now,
            names=NAMES,
            counts=_counts(connection, now.replace(day=1, hour=0, minute=0, second=0, microsecond=0)),
            providers=[
                {
                    "name": NAMES[gateway.name],
                    "missing": [name for name in _GUARDS[gateway.name] if not settings.get(name)],
                    "cannot_send": gateway.cannot_send(),
                    "addresses": _addresses(gateway.name),
                }
                for gateway in services().gateways
                if gateway.name in _GUARDS
            ],
            failures=connection.execute(failures.where(unsent).order_by(sent.id.desc()).limit(LATEST)).all(),
            kept=connection.execute(kept.order_by(got.id.desc()).limit(LATEST)).all(),
        )


def _counts(connection: sa.Connection, since: dt.datetime) -> dict[str, Counter[str]]:
    """By gateway: the texts in each state, and those received."""
    got, sent = messages.table.c, outbox.table.c
    default = default_gateway(installation().settings.variables, services().gateways)
    counts: dict[str, Counter[str]] = defaultdict(Counter)
    going = sa.select(sent.gateway, sent.state, sa.func.count()).where(sent.created_at >= since)
    for gateway, state, count in connection.execute(going.group_by(sent.gateway, sent.state)):
        counts[default if gateway == DEFAULT_GATEWAY else gateway][state] += count
    coming = sa.select(got.gateway, sa.func.count()).where(got.received_at >= since)
    for gateway, count in connection.execute(coming.group_by(got.gateway)):
        counts[gateway]["received"] = count
    return counts


def _addresses(gateway: str) -> list[tuple[str, str]]:
    settings, served = installation().settings, {rule.rule for rule in current_app.url_map.iter_rules()}
    base = f"{(settings.get('PUBLIC_URL') or request.url_root).rstrip('/')}/hooks/{gateway}"
    return [
        (label, base + path.replace("<secret>", settings.get("HOOK_SECRET", "SECRET")) + rest)
        for label, path, rest in _ADDRESSES[gateway]
        if f"/hooks/{gateway}{path}" in served
    ]
