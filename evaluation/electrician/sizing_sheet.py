"""Is the system still big enough?"""

from collections.abc import Iterator

from evaluation.electrician import sizing, wiring
from evaluation.electrician.generator_sheet import hours_for
from evaluation.electrician.usage import Usage
from evaluation.electrician.worksheet import Inputs, Row, Worksheet, installed, work_out
from records.equipment import is_dc_only
from records.site import Site


def sizing_sheet(site: Site, usage: Usage) -> Worksheet:
    inputs = Inputs(site, usage)
    inverter = () if is_dc_only(site) else (_inverter, _surge, _inverter_on_bank)
    battery_side = () if is_dc_only(site) else (_battery_cable, _battery_fuse)
    wires = (_array_cable, _string_fuse, *battery_side, _dc_cable)
    sections = [
        work_out("load", inputs, _load),
        work_out("size", inputs, _bank, _array, *inverter),
        work_out("strings", inputs, _cold_string, _hot_string, _currents, _controller),
        work_out("wiring", inputs, *wires),
    ]
    return Worksheet("sizing", inputs, sections)


def bank_needed(inputs: Inputs, load_kwh: float) -> float:
    days, discharge = inputs.need("autonomy_days")[0], inputs.share("discharge_limit")
    return sizing.bank_ah(load_kwh * 1000, days, discharge, inputs.site.volts, inputs.inverter())


def solar_kwh(inputs: Inputs) -> float:
    """The daily load that the array carries in the worst month."""
    kwp, sun = inputs.need("kwp", "sun_hours")
    return sizing.array_wh(kwp, sun, inputs.share("system_efficiency"))


def _load(inputs: Inputs) -> Iterator[Row]:
    if metered := inputs.usage.daily.get("load"):
        yield Row("metered_load", metered, "kWh/d")
    if listed := inputs.listed:
        yield Row("listed_load", (listed.ac_wh + listed.dc_wh) / 1000, "kWh/d")
        yield Row("day_peak", listed.day_watts, "W")
        yield Row("night_peak", listed.night_watts, "W")
    inputs.need("load")


def _bank(inputs: Inputs) -> Iterator[Row]:
    load, _ = inputs.need("load", "bank_ah")
    yield from installed("bank_ah", bank_needed(inputs, load), inputs)


def _array(inputs: Inputs) -> Iterator[Row]:
    load, kwp, sun = inputs.need("load", "kwp", "sun_hours")
    needed = sizing.array_wp(load, sun, inputs.share("system_efficiency"))
    if kwp >= needed or not inputs.site.has_generator:
        yield Row("kwp", kwp, "kWp", at_least=needed)
        return
    # On a hybrid a small array is no failure: it is generator time.
    yield Row("kwp", kwp, "kWp")
    yield Row("kwp_for_all", needed, "kWp")
    yield Row("from_generator", load - solar_kwh(inputs), "kWh/d")
    yield Row("shortfall_hours", hours_for(inputs, load - solar_kwh(inputs)), "h/d")


def _inverter(inputs: Inputs) -> Iterator[Row]:
    _, peak = inputs.need("inverter_w", "peak_w")
    yield from installed("inverter_w", sizing.inverter_watts(peak), inputs)


def _surge(inputs: Inputs) -> Iterator[Row]:
    """Only where someone has measured a starting load: many sites have no motor."""
    inputs.get("inverter_surge_w")
    if surge := inputs.get("surge_w"):
        yield from installed("inverter_surge_w", surge, inputs)


def _inverter_on_bank(inputs: Inputs) -> Iterator[Row]:
    watts, volts = inputs.need("inverter_w", "bank_ah")[0], inputs.site.volts
    yield from installed("bank_ah", sizing.bank_for_inverter(watts, volts), inputs, label="bank_for_inverter")
    yield Row("inverter_amps", watts / volts, "A")


def _cold_string(inputs: Inputs) -> Iterator[Row]:
    *string, limit = inputs.need(
        "series", "module_voc", "volts_per_kelvin", "coldest_celsius", "controller_max_volts"
    )
    yield Row("cold_voc", wiring.at_temperature(*string), "V", at_most=limit)


def _hot_string(inputs: Inputs) -> Iterator[Row]:
    *string, limit = inputs.need(
        "series", "module_vmp", "volts_per_kelvin", "hottest_celsius", "controller_min_volts"
    )
    yield Row("hot_vmp", wiring.at_temperature(*string), "V", at_least=limit)


def _currents(inputs: Inputs) -> Iterator[Row]:
    strings, imp, per_kelvin, hottest, isc, limit = inputs.need(
        "strings", "module_imp", "amps_per_kelvin", "hottest_celsius", "module_isc", "controller_amps"
    )
    yield Row("hot_imp", wiring.at_temperature(strings, imp, per_kelvin, hottest), "A", at_most=limit)
    yield Row("array_isc", strings * isc, "A", at_most=limit)


def _controller(inputs: Inputs) -> Iterator[Row]:
    kwp, _ = inputs.need("kwp", "controller_w")
    yield from installed("controller_w", sizing.controller_watts(kwp * 1000), inputs)


def _cable(inputs: Inputs, run: str, watts: float, volts: float, loss: float) -> Iterator[Row]:
    length, fitted = inputs.need(f"{run}_cable_m", f"{run}_cable_mm2", "cable_metal")
    needed = wiring.cable_mm2(length, watts, volts, loss, inputs.choice("cable_metal"))
    size = wiring.next_size(needed, wiring.CABLE_SIZES)
    yield from installed(f"{run}_cable_mm2", min(size, fitted) if fitted >= needed else size, inputs)


def _array_cable(inputs: Inputs) -> Iterator[Row]:
    series, vmp, strings, imp, *_ = inputs.need(
        "series", "module_vmp", "strings", "module_imp", "array_cable_m", "array_cable_mm2", "cable_metal"
    )
    volts = inputs.site.volts if inputs.choice("coupling") == "pwm" else series * vmp
    yield from _cable(inputs, "array", volts * strings * imp, volts, wiring.ARRAY_DROP)


def _battery_cable(inputs: Inputs) -> Iterator[Row]:
    watts, *_ = inputs.need("inverter_w", "battery_cable_m", "battery_cable_mm2", "cable_metal")
    yield from _cable(inputs, "battery", watts, inputs.site.volts, wiring.BATTERY_DROP)


def _dc_cable(inputs: Inputs) -> Iterator[Row]:
    if inputs.listed and inputs.listed.dc_watts:
        yield from _cable(inputs, "dc", inputs.listed.dc_watts, inputs.site.volts, wiring.LOAD_DROP)


def _string_fuse(inputs: Inputs) -> Iterator[Row]:
    isc, series, voc, amps, _ = inputs.need(
        "module_isc", "series", "module_voc", "string_fuse_amps", "string_fuse_volts"
    )
    needed = wiring.string_fuse_amps(isc)
    size = wiring.next_size(needed, wiring.STRING_FUSES)
    yield from installed("string_fuse_amps", min(size, amps) if amps >= needed else size, inputs)
    yield from installed("string_fuse_volts", wiring.string_fuse_volts(series, voc), inputs)


def _battery_fuse(inputs: Inputs) -> Iterator[Row]:
    watts, fuse, cable = inputs.need("inverter_w", "battery_fuse_amps", "battery_cable_amps")
    yield Row("battery_fuse_amps", fuse, "A", wiring.battery_fuse_amps(watts, inputs.site.volts), cable)
