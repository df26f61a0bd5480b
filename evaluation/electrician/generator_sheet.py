"""How long should the generator run?"""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from statistics import fmean

from evaluation.electrician import hybrid
from evaluation.electrician.charge import can_tell_discharge, depth_of_discharge
from evaluation.electrician.usage import Usage, hours_since
from evaluation.electrician.worksheet import Inputs, Missing, Row, Section, Worksheet, installed, work_out
from records.equipment import default_of, is_lithium
from records.generator_service import Service
from records.reading import Reading
from records.site import Site

_CLIMATE = ("air_celsius", "altitude_m", "humidity")


def hours_to_recharge(site: Site, level: Decimal | float) -> float | None:
    """From a battery reading. None unless there is a generator, and the bank and charger are known."""
    bank, charger = site.equipment.get("bank_ah"), site.equipment.get("charger_amps")
    if not (bank and charger and site.has_generator) or (depth := depth_of_discharge(site, level)) is None:
        return None
    efficiency = float(site.equipment.get("ah_efficiency") or default_of(site, "ah_efficiency") or 0)
    return hybrid.recharge_hours(float(bank) * depth / 100, float(charger), efficiency / 100)


def generator_sheet(
    site: Site, usage: Usage, readings: Sequence[Reading], services: Sequence[Service]
) -> Worksheet:
    inputs = Inputs(site, usage)
    sections = _operation(inputs, readings, services)
    if site.has_generator:
        sections.insert(0, work_out("run_time", inputs, _recharge, _shortfall))
        sections.append(work_out("design", inputs, _derating, _size, _bank))
    sections.append(work_out("balance", inputs, _load, _balance, _generator_part))
    return Worksheet("generator", inputs, sections)


def month_sheet(
    site: Site, usage: Usage, readings: Sequence[Reading], services: Sequence[Service]
) -> Worksheet:
    """The monthly report's part. A site that never sends the hour meter is not asked about it."""
    inputs = Inputs(site, usage)
    has_hours = any("gen_hours" in each.values for each in readings if usage.first <= each.day <= usage.last)
    sections = _operation(inputs, readings, services)
    shown = [each for each in sections if (has_hours if each.name == "running" else each.rows)]
    return Worksheet("generator", inputs, shown)


def _operation(inputs: Inputs, readings: Sequence[Reading], services: Sequence[Service]) -> list[Section]:
    def service(inputs: Inputs) -> Iterator[Row]:
        interval = inputs.get("service_hours")
        wanted = [] if interval else ["service_hours"]
        if not services:
            raise Missing(*wanted, "service")
        if (hours := hours_since(inputs.site, readings, services[-1], inputs.usage.last)) is None:
            raise Missing(*wanted, "hours_since_service")
        yield Row("since_service", hours, "h", at_most=interval)
        if interval is None:
            raise Missing(*wanted)
        if hours <= interval:
            yield Row("until_service", interval - hours, "h")

    sections = [work_out("discharge", inputs, _discharge)]
    if inputs.site.has_generator:
        sections.append(work_out("running", inputs, _running, _loading, service))
    return sections


def _depths(inputs: Inputs) -> list[float]:
    inputs.choice("battery_type")
    if not inputs.usage.discharges:
        raise Missing("levels" if can_tell_discharge(inputs.site) else "soc")
    return list(inputs.usage.discharges.values())


def _discharge(inputs: Inputs) -> Iterator[Row]:
    depths, is_lead = _depths(inputs), not is_lithium(inputs.site)
    yield Row("mean_discharge", fmean(depths), "%", at_most=hybrid.PREFERRED_DISCHARGE if is_lead else None)
    yield Row("deepest_discharge", max(depths), "%", at_most=hybrid.DEEPEST_DISCHARGE if is_lead else None)
    if is_lead:
        yield Row("days_over_30", sum(depth > hybrid.PREFERRED_DISCHARGE for depth in depths), "d")
        yield Row("days_over_50", sum(depth > hybrid.DEEPEST_DISCHARGE for depth in depths), "d")


def _recharge(inputs: Inputs) -> Iterator[Row]:
    if inputs.usage.discharges:
        yield Row("latest_discharge", _depths(inputs)[-1], "%")
    bank, charger = inputs.need("bank_ah", "charger_amps")
    missing_ah = bank * _depths(inputs)[-1] / 100
    yield Row(
        "recharge_hours", hybrid.recharge_hours(missing_ah, charger, inputs.share("ah_efficiency")), "h"
    )


def hours_for(inputs: Inputs, kwh: float) -> float:
    """Generator time for so much load."""
    charger_kw = inputs.need("charger_amps")[0] * inputs.site.volts / 1000
    return hybrid.shortfall_hours(kwh, charger_kw, inputs.share("wh_efficiency"), inputs.inverter())


def _shortfall(inputs: Inputs) -> Iterator[Row]:
    """The PV meter counts what is made, so the losses on the way to the load come off first."""
    load, made = inputs.need("load", "pv")
    served = made * inputs.share("wh_efficiency") * inputs.inverter()
    yield Row("solar_fraction", 100 * hybrid.solar_fraction(served, load), "%")
    yield Row("shortfall_hours", hours_for(inputs, max(0, load - served)), "h/d")


def _running(inputs: Inputs) -> Iterator[Row]:
    if (hours := inputs.get("gen_hours")) is not None:
        yield Row("metered_hours", hours, "h/d")
    if hours != 0:
        yield Row("running_kw", inputs.need("running_kw")[0], "kW")


def _percent_lost(inputs: Inputs, *also: str) -> float:
    makers = inputs.get("derating")
    climate = inputs.need(*also, *(_CLIMATE if makers is None else ()))[len(also) :]
    return hybrid.derating(*climate) if makers is None else makers


def _loading(inputs: Inputs) -> Iterator[Row]:
    percent = _percent_lost(inputs, "generator_kw")
    available = hybrid.derated(inputs.need("generator_kw")[0], percent)
    yield Row("derated_kw", available, "kW")
    if (output := inputs.get("running_kw")) is not None:
        yield Row("loading", 100 * output / available, "%", hybrid.LIGHTEST_LOADING, 100)


def _derating(inputs: Inputs) -> Iterator[Row]:
    yield Row("derating", _percent_lost(inputs), "%")


def _size(inputs: Inputs) -> Iterator[Row]:
    percent = _percent_lost(inputs, "generator_kva", "peak_kva", "inverter_w")
    rating, peak, inverter = inputs.need("generator_kva", "peak_kva", "inverter_w")
    available = hybrid.derated(rating, percent)
    yield Row("kva_for_load", available, "kVA", at_least=hybrid.generator_kva(peak))
    yield Row("kva_with_charger", available, "kVA", at_least=hybrid.generator_kva(peak, inverter / 1000))


def _bank(inputs: Inputs) -> Iterator[Row]:
    load, direct, limit, _ = inputs.need("load", "run_load_kwh", "discharge_limit", "bank_ah")
    kwh = hybrid.bank_kwh(hybrid.battery_share(load, direct), limit / 100, inputs.inverter())
    yield from installed("bank_ah", hybrid.amp_hours(kwh, inputs.site.volts), inputs)
    if limit > hybrid.DEEPEST_DISCHARGE and not is_lithium(inputs.site):
        yield Row("discharge_limit", limit, "%", at_most=hybrid.DEEPEST_DISCHARGE)


def _load(inputs: Inputs) -> Iterator[Row]:
    yield Row("load", inputs.need("load")[0], "kWh/d")


def _solar_yields(inputs: Inputs) -> tuple[float, float]:
    """If all of it were used at once, and if all of it were stored first."""
    coupling, inverter = inputs.choice("coupling"), inputs.inverter()
    if coupling == "pwm":
        sun, output, imp, strings = inputs.need("sun_hours", "array_output", "module_imp", "strings")
        pwm = (imp * strings * output / 100, inputs.site.volts, sun)
        return hybrid.pwm_yield(*pwm, 1, inverter), hybrid.pwm_yield(
            *pwm, inputs.share("ah_efficiency"), inverter
        )
    sun, output, kwp = inputs.need("coupling", "sun_hours", "array_output", "kwp")
    array = (kwp * output / 100, sun, inputs.share("controller_efficiency"), inputs.share("cable_efficiency"))
    battery = inputs.share("wh_efficiency")
    if coupling == "mppt":
        return hybrid.mppt_yield(*array, 1, inverter), hybrid.mppt_yield(*array, battery, inverter)
    stored = (inputs.share("charger_efficiency"), battery, inverter)
    return hybrid.ac_bus_yield(*array), hybrid.ac_bus_yield(*array, stored)


def _balance(inputs: Inputs) -> Iterator[Row]:
    direct, stored = _solar_yields(inputs)
    yield Row("solar_direct", direct, "kWh/d")
    yield Row("solar_stored", stored, "kWh/d")


def _generator_part(inputs: Inputs) -> Iterator[Row]:
    direct = charged = 0.0
    if inputs.site.has_generator:
        hours, direct, amps = inputs.need("run_hours", "run_load_kwh", "charger_amps")
        losses = inputs.share("charger_efficiency"), inputs.share("ah_efficiency"), inputs.inverter()
        charged = hybrid.generator_via_battery(hours, amps * inputs.site.volts / 1000, *losses)
        yield Row("run_load_kwh", direct, "kWh/d")
        yield Row("generator_stored", charged, "kWh/d")
    supply = direct + charged + _solar_yields(inputs)[1]
    yield Row("supply", supply, "kWh/d", at_least=inputs.need("load")[0])
