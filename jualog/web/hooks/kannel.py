"""Kannel's hooks. It takes even 204 for a failure, and mangles a reply that is not plain text."""

from flask import Response, request

from jualog.web.context import services
from jualog.web.hooks.exchange import hand_over, reply_owed, take_in, take_report
from jualog.web.hooks.guards import plain, secret_hook_blueprint
from messaging.gateways import kannel

blueprint = secret_hook_blueprint(kannel.NAME)


@blueprint.get("/<secret>")
def message() -> Response:
    reply = reply_owed(take_in(kannel.read_message(request.query_string), inline=True))
    if reply is None:
        return plain()
    response = plain(reply.text)
    response.headers.update(services().kannel.reply_headers(reply.text, reply.id))
    return hand_over(response, reply)


@blueprint.get("/<secret>/report")
def report() -> Response:
    take_report(kannel.NAME, request.args.get("id", ""), kannel.read_report(request.args))
    return plain()
