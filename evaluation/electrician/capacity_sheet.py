"""How much battery is left?"""

from collections.abc import Iterator, Sequence
from functools import partial

from evaluation.electrician import capacity
from evaluation.electrician.usage import Usage
from evaluation.electrician.worksheet import Inputs, Missing, Row, Worksheet, work_out
from records.capacity_test import CapacityTest
from records.site import Site


def usable_ah(inputs: Inputs, test: CapacityTest) -> float:
    """From the best that was measured: counted Ah, the load meters, or hours times amps."""
    if "drawn_ah" in test.values:
        return test.values["drawn_ah"]
    ac, dc = test.metered_kwh("ac"), test.metered_kwh("dc")
    if ac + dc > 0:
        return capacity.metered_ah(
            ac, dc, inputs.site.volts, inputs.share("inverter_efficiency") if ac else 1
        )
    return capacity.timed_ah(test.hours, test.values["load_amps"])


def tests_of_this_bank(site: Site, tests: Sequence[CapacityTest]) -> list[CapacityTest]:
    """The finished ones. New batteries start a new baseline."""
    since = site.batteries_installed
    return [t for t in tests if t.ended_at and not (since and site.local(t.started_at).date() < since)]


def capacity_sheet(site: Site, usage: Usage, tests: Sequence[CapacityTest]) -> Worksheet:
    inputs, done = Inputs(site, usage), tests_of_this_bank(site, tests)
    latest = done[-1] if done else None
    sections = [work_out("capacity", inputs, _no_test)]
    if latest:
        results = (partial(check, latest) for check in (_result, _against_rating, _autonomy))
        sections = [
            work_out("capacity", inputs, next(results), partial(_change, done), *results),
            work_out("recovery", inputs, partial(_recovery, latest)),
        ]
    sections.append(
        work_out("charging", inputs, partial(_charge_volts, latest), _actual_ratio, _expected_ratio)
    )
    return Worksheet("capacity", inputs, sections)


def _no_test(inputs: Inputs) -> Iterator[Row]:
    inputs.get("bank_ah")
    raise Missing("test")


def _result(test: CapacityTest, inputs: Inputs) -> Iterator[Row]:
    usable = usable_ah(inputs, test)
    yield Row("drawn_ah", usable, "Ah")
    yield Row("usable_kwh", usable * inputs.site.volts / 1000, "kWh")
    amps = test.values.get("load_amps") or usable / test.hours
    yield Row("test_autonomy", capacity.autonomy_hours(usable, amps), "h")
    if "cutoff_volts" in test.values:
        yield Row("cutoff_volts", test.values["cutoff_volts"], "V")
    if "celsius" in test.values:
        yield Row("celsius", test.values["celsius"], "°C", *capacity.TEST_CELSIUS)


def _change(tests: Sequence[CapacityTest], inputs: Inputs) -> Iterator[Row]:
    alarm = inputs.get("capacity_alarm")
    if len(tests) > 1:
        first, latest = usable_ah(inputs, tests[0]), usable_ah(inputs, tests[-1])
        yield Row("of_first_test", capacity.percent_of(latest, first), "%", at_least=alarm)
        yield Row("capacity_change", -capacity.capacity_loss(first, latest), "Ah")


def _against_rating(test: CapacityTest, inputs: Inputs) -> Iterator[Row]:
    """No limit: a rating is taken to a lower voltage than any cut-off, so new batteries give about 70%."""
    yield Row("of_rating", capacity.percent_of(usable_ah(inputs, test), inputs.need("bank_ah")[0]), "%")


def _autonomy(test: CapacityTest, inputs: Inputs) -> Iterator[Row]:
    (load,) = inputs.need("load")
    listed_dc = inputs.listed.dc_wh / 1000 if inputs.listed else 0
    dc = inputs.usage.daily.get("dc", 0) if inputs.usage.daily.get("load") else listed_dc
    amps = capacity.metered_ah(load - dc, dc, inputs.site.volts, inputs.inverter()) / 24
    yield Row("autonomy", capacity.autonomy_hours(usable_ah(inputs, test), amps), "h")


def _recovery(test: CapacityTest, inputs: Inputs) -> Iterator[Row]:
    if not (test.recovered_at and test.ended_at):
        raise Missing("recovery")
    yield Row("recovery_hours", (test.recovered_at - test.ended_at).total_seconds() / 3600, "h")
    if "recharged_ah" in test.values:
        yield Row("recharged_ah", test.values["recharged_ah"], "Ah", at_least=usable_ah(inputs, test))
    if sun := test.values.get("recovery_sun_hours"):
        yield Row("recovery_days", capacity.days_to_recover(sun, inputs.need("sun_hours")[0]), "d")


def _charge_volts(test: CapacityTest | None, inputs: Inputs) -> Iterator[Row]:
    """What a test measured comes before the set point."""
    kind, set_point = inputs.choice("battery_type"), inputs.get("charge_volts")
    volts = (test.values.get("charge_volts") if test else None) or set_point
    if volts:
        limits = capacity.charge_volts_range(kind, inputs.site.volts) or (None, None)
        yield Row("charge_volts", volts, "V", *limits)
    inputs.need("battery_type", *([] if volts else ["charge_volts"]))


def _actual_ratio(inputs: Inputs) -> Iterator[Row]:
    made, load = inputs.need("pv", "load")
    at_least = None if inputs.site.has_generator else 1
    yield Row("actual_ratio", capacity.actual_array_to_load(made, load), at_least=at_least)


def _expected_ratio(inputs: Inputs) -> Iterator[Row]:
    if inputs.choice("coupling") == "pwm":
        imp, strings, sun, load = inputs.need("module_imp", "strings", "sun_hours", "load")
        kw = imp * strings * inputs.site.volts / 1000
    else:
        kw, sun, load = inputs.need("kwp", "sun_hours", "load")
    yield Row("expected_ratio", capacity.expected_array_to_load(kw, sun, load))
