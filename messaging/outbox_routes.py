"""By which gateway, and from which of our numbers, a person is reached."""

import datetime as dt
from typing import Final, NamedTuple

import sqlalchemy as sa

from records.db import messages
from records.message import Message

# Stands for the installation's default gateway, which is looked up when the text leaves.
DEFAULT_GATEWAY: Final = "default"
# WhatsApp allows 24 hours; the rest is for the way there.
WHATSAPP_WINDOW: Final = dt.timedelta(hours=23, minutes=55)
NO_ROUTE: Final = "WhatsApp's 24 hours since this person last wrote are over, and no phone number is known."


class Route(NamedTuple):
    gateway: str
    channel: str
    address: str
    origin: str


def route_back(message: Message) -> Route:
    incoming = message.incoming
    if incoming.channel == "ussd":  # a session cannot be written to, and its code cannot send
        return Route(incoming.gateway, "sms", incoming.address, "")
    return Route(incoming.gateway, incoming.channel, incoming.address, incoming.recipient)


def route_to(connection: sa.Connection, phone: str, when: dt.datetime) -> Route | None:
    """The way the person last wrote, if it is still open; else an SMS route, if they have a number."""
    last = _last_message(connection, phone)
    if last and last.incoming.channel == "whatsapp" and when - last.received_at >= WHATSAPP_WINDOW:
        last = _last_message(connection, phone, messages.table.c.channel != "whatsapp")
    if last:
        return route_back(last)
    return Route(DEFAULT_GATEWAY, "sms", phone, "") if phone.startswith("+") else None


def whatsapp_is_open(connection: sa.Connection, phone: str, when: dt.datetime) -> bool:
    last = _last_message(connection, phone, messages.table.c.channel == "whatsapp")
    return last is not None and when - last.received_at < WHATSAPP_WINDOW


def _last_message(connection: sa.Connection, phone: str, *only: sa.ColumnElement[bool]) -> Message | None:
    table = messages.table
    # What was typed on the command line says nothing of how the phone is reached.
    query = table.select().where(table.c.sender == phone, table.c.gateway != "cli", *only)
    row = connection.execute(query.order_by(table.c.id.desc()).limit(1)).first()
    return messages.message_from_row(row) if row else None
