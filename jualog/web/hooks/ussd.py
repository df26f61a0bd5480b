"""Africa's Talking's USSD hook: one request for each screen."""

from flask import Response, request

from ingest.ussd.session import Request, answer_request
from jualog.web.context import installation, services
from jualog.web.hooks.guards import plain, secret_hook_blueprint
from messaging.gateways import africastalking
from messaging.gateways.web_api import required

blueprint = secret_hook_blueprint(africastalking.NAME)
blueprint.name = "ussd_hook"  # the SMS hooks share its prefix


@blueprint.post("/<secret>/ussd")
def screen() -> Response:
    form = request.form
    session_id, address = required(form, "sessionId"), required(form, "phoneNumber").strip()
    dialled = Request(
        africastalking.NAME, session_id, address, form.get("text", ""), form.get("serviceCode", "")
    )
    text = answer_request(installation().database, dialled, installation().now())
    services().sender.wake()
    return plain(text)
