"""How a view reaches the installation that it serves."""

from flask import current_app

from jualog.installation import Installation
from jualog.services import Services


def services() -> Services:
    found: Services = current_app.extensions["jualog"]
    return found


def installation() -> Installation:
    return services().installation
