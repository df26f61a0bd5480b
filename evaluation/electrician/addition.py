"""Does one more appliance fit?"""

from collections.abc import Iterator

from evaluation.electrician import sizing
from evaluation.electrician.generator_sheet import hours_for
from evaluation.electrician.sizing_sheet import bank_needed, solar_kwh
from evaluation.electrician.worksheet import Inputs, Row, Section, installed, work_out
from records.appliances import Appliance
from records.equipment import is_dc_only


def addition(inputs: Inputs, appliance: Appliance) -> Section:
    extra = appliance.daily_wh / 1000

    def energy(inputs: Inputs) -> Iterator[Row]:
        yield Row("added_load", extra, "kWh/d")
        load, *_ = inputs.need("load", "kwp", "sun_hours")
        spare = max(0, solar_kwh(inputs) - load)
        if spare >= extra or not inputs.site.has_generator:
            yield Row("spare_solar", spare, "kWh/d", at_least=extra)
        else:
            yield Row("spare_solar", spare, "kWh/d")
            yield Row("added_hours", hours_for(inputs, extra - spare), "h/d")

    def bank(inputs: Inputs) -> Iterator[Row]:
        load, _ = inputs.need("load", "bank_ah")
        yield from installed("bank_ah", bank_needed(inputs, load + extra), inputs, label="bank_with_added")

    def inverter(inputs: Inputs) -> Iterator[Row]:
        if appliance.is_dc or is_dc_only(inputs.site):
            return
        rating, alone = inputs.get("inverter_w"), sizing.inverter_watts(appliance.total_watts)
        # Too big even on its own: the rest of the load need not be known.
        peak = (
            (inputs.get("peak_w") or 0)
            if rating and rating < alone
            else inputs.need("inverter_w", "peak_w")[1]
        )
        needed = sizing.inverter_watts(peak + appliance.total_watts)
        yield from installed("inverter_w", needed, inputs, label="inverter_with_added")

    return work_out("addition", inputs, energy, bank, inverter)
