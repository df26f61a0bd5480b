"""Twilio's hooks, guarded by its signature."""

import logging

from flask import Response, abort, request

from jualog.web.context import installation, services
from jualog.web.hooks.exchange import hand_over, reply_owed, take_in, take_report
from jualog.web.hooks.guards import hook_blueprint, plain
from messaging.gateways import twilio
from records.db.opt_outs import set_opted_out

log = logging.getLogger(__name__)

blueprint = hook_blueprint(twilio.NAME)


@blueprint.before_request
def require_signature() -> None:
    query = request.query_string.decode("latin-1")
    path = f"{request.path}?{query}" if query else request.path
    if not services().twilio.signed(path, request.form, request.headers.get("X-Twilio-Signature", "")):
        log.warning("A Twilio signature does not fit JUALOG_TWILIO_AUTH_TOKEN and JUALOG_PUBLIC_URL")
        abort(plain("Forbidden.\n", 403))


@blueprint.post("")
def message() -> Response:
    receipt = take_in(twilio.read_message(request.form), inline=True)
    if not receipt.duplicate and (opted_out := twilio.read_opt_out(request.form)) is not None:
        with installation().database.write() as connection:
            set_opted_out(connection, receipt.message.sender, opted_out, installation().now())
    reply = reply_owed(receipt)
    return hand_over(Response(twilio.twiml(reply.text if reply else None), mimetype="text/xml"), reply)


@blueprint.post("/status")
def report() -> Response:
    take_report(twilio.NAME, request.args.get("id", ""), twilio.read_report(request.form))
    return plain(status=204)
