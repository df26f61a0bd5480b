"""Africa's Talking's hooks. It delivers a message again until we answer 200."""

from flask import Response, request

from jualog.web.context import installation
from jualog.web.hooks.exchange import take_in
from jualog.web.hooks.guards import plain, secret_hook_blueprint
from messaging.gateways import africastalking
from messaging.gateways.web_api import BadWebhook, required
from messaging.outbox_progress import record_report
from messaging.phone import international
from records.db import outbox
from records.db.opt_outs import set_opted_out

blueprint = secret_hook_blueprint(africastalking.NAME)


@blueprint.post("/<secret>/sms")
def message() -> Response:
    keyword = installation().settings.get("AFRICASTALKING_KEYWORD")
    take_in(africastalking.read_message(request.form, keyword), inline=False)
    return plain()


@blueprint.post("/<secret>/delivery")
def report() -> Response:
    provider_id = required(request.form, "id")
    if (result := africastalking.read_report(request.form)) is None:
        return plain()
    with installation().database.write() as connection:
        if row := outbox.find_by_provider_id(connection, africastalking.NAME, provider_id):
            record_report(connection, row, result, installation().now())
        elif outbox.is_sending_to(connection, africastalking.NAME, request.form.get("phoneNumber", "")):
            return plain("The report has overtaken the text's id. Send it again.\n", 503)
    return plain()


@blueprint.post("/<secret>/optout")
def opt_out() -> Response:
    if (phone := international(required(request.form, "phoneNumber"))) is None:
        raise BadWebhook("The field 'phoneNumber' holds no phone number.")
    with installation().database.write() as connection:
        set_opted_out(connection, phone, True, installation().now())
    return plain()
