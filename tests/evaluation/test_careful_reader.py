"""Short, clean series, with what a reader of the guide's chapter 5 would make of them by eye."""

import pytest

from evaluation.findings import Kind, Severity
from evaluation.short_term import evaluate_day
from messaging.advice import day_advice, explain
from messaging.language import language
from tests.series import mornings, plain_site, ramp

SITE = plain_site()
FALLING, RISING = ramp(12.7, 12.1, 7), ramp(12.1, 12.7, 7)
SINKING = [12.6] * 7 + ramp(12.5, 12.1, 7)


def step(before, after, first=3, then=4):
    return [before] * first + [after] * then


def judge(levels, site=SITE, skipped=(), **daily):
    readings = [each for day, each in enumerate(mornings(levels, **daily)) if day not in skipped]
    return evaluate_day(site, readings, readings[-1].day)


def causes(found):
    return [each.kind for each in found.findings if each.section == "5.2"]


def why(found):
    return " ".join(explain(language("en"), SITE, found))


@pytest.mark.parametrize(
    ("settings", "edges"),
    [
        ({"volts": 12}, {11.7: 6, 11.8: 2, 12.3: 2, 12.4: 1, 13.2: 1, 13.3: 7}),
        ({"volts": 24}, {23.5: 6, 23.6: 2, 24.7: 2, 24.8: 1, 26.4: 1, 26.5: 7}),
        ({"volts": 48}, {46.9: 6, 47.0: 2, 49.5: 2, 49.6: 1, 52.8: 1, 52.9: 7}),
        ({"gauge": "soc"}, {39: 6, 40: 2, 69: 2, 70: 1, 100: 1}),
    ],
)
def test_zone_edges(settings, edges):
    site = plain_site(**settings)
    assert {level: judge([level], site, gauge=site.gauge).battery for level in edges} == {
        level: [scenario] for level, scenario in edges.items()
    }


@pytest.mark.parametrize(
    ("settings", "high", "low"),
    [
        ({"volts": 12}, 12.7, 12.4),
        ({"volts": 12}, 13.0, 12.4),
        ({"volts": 24}, 25.3, 25.0),
        ({"volts": 48}, 50.8, 50.2),
        ({"gauge": "soc"}, 90, 78),
    ],
)
def test_a_week_of_gentle_slope(settings, high, low):
    site = plain_site(**settings)
    down = judge(ramp(high, low, 7, 2), site, gauge=site.gauge, ac=ramp(2, 4, 7))
    up = judge(ramp(low, high, 7, 2), site, gauge=site.gauge, ac=ramp(3, 2, 7))
    assert (down.battery, down.load_generation) == ([1, 4], ["1a"])
    assert (up.battery, up.load_generation) == ([1, 5], ["2a"])


HALVED = {"pv": step(4, 2), "ac": 3}
STILL = {"gen": step(2, 0), "ac": 4}


@pytest.mark.parametrize(
    ("levels", "daily", "battery", "scenarios", "first"),
    [
        (FALLING, {"ac": step(2, 3.5)}, [3, 4], ["1a"], Kind.LOAD_UP),
        (FALLING, HALVED, [3, 4], ["1b"], Kind.PV_DOWN),
        (FALLING, HALVED | {"weather": "sunny"}, [3, 4], ["1b"], Kind.PANELS_WEAK),
        (FALLING, HALVED | {"weather": "mixed"}, [3, 4], ["1b"], Kind.PANELS_WEAK),
        (FALLING, HALVED | {"weather": "cloudy"}, [3, 4], ["1b"], Kind.PANELS_WEAK),
        (FALLING, HALVED | {"weather": step("sunny", "cloudy")}, [3, 4], ["1b"], Kind.POOR_WEATHER),
        (FALLING, HALVED | {"weather": step(None, "rain")}, [3, 4], ["1b"], Kind.POOR_WEATHER),
        (FALLING, {"gen": step(2, 0.5), "ac": 4}, [3, 4], ["1b"], Kind.LESS_GENERATOR),
        (FALLING, STILL | {"gen_hours": 2}, [3, 4], ["1b"], Kind.GENERATOR_NOT_DELIVERING),
        (FALLING, STILL | {"fuel_meter": 1}, [3, 4], ["1b"], Kind.GENERATOR_NOT_DELIVERING),
        (FALLING, {"pv": ramp(3, 4.5, 7), "ac": ramp(3, 2, 7)}, [3, 4], ["1c", "1d"], Kind.ENERGY_VANISHING),
        ([12.6] * 10 + ramp(12.5, 12.2, 4), {}, [2, 4], ["1c", "1d"], Kind.SUDDEN_LOSSES),
        (RISING, {"pv": ramp(3, 4.5, 7)}, [1, 5], ["2b"], Kind.MORE_SUN),
        ([12.8] * 7, {}, [1], ["3"], Kind.SPARE_ENERGY),
        ([12.7, 12.7, 12.7, 14, 12.7, 12.7, 12.7], {}, [1], ["3"], Kind.SPARE_ENERGY),
        ([12.7, 12.6, 12.5, 14, 12.3, 12.2, 12.1], {"ac": ramp(2, 4, 7)}, [3, 4], ["1a"], Kind.LOAD_UP),
        (SINKING, {"ac": step(2.4, 4, 7, 7), "skipped": (8, 9, 11)}, [3, 4], ["1a"], Kind.LOAD_UP),
        (SINKING, {"site": plain_site("pv"), "pv": step(4, 2, 7, 7)}, [3, 4], ["1b"], Kind.PV_DOWN),
        (SINKING, {"site": plain_site("ac")}, [3, 4], ["1d"], Kind.CAUSE_UNKNOWN),
        (SINKING, {"site": plain_site("gen,ac"), "gen": 1}, [3, 4], ["1d"], Kind.CAUSE_UNKNOWN),
        ([12.6, 12.3], {}, [2], ["1c"], Kind.CAUSE_UNKNOWN),
        ([12.3] * 3, {"ac": 3.5}, [3], ["1d"], Kind.DEFICIT),
    ],
)
def test_scenarios_and_their_first_cause(levels, daily, battery, scenarios, first):
    found = judge(levels, **daily)
    assert (found.battery, found.load_generation, causes(found)[0]) == (battery, scenarios, first)


def test_the_evidence_of_a_first_week_is_what_the_graph_shows():
    words = why(judge(FALLING, ac=step(2, 3.5)))
    assert "from 12.7V to 12.1V in 6 days" in words
    assert "from 2.0 to 3.5kWh" in words


def test_clouds_are_not_blamed_where_it_was_always_cloudy():
    assert "Clouds" not in why(judge(SINKING, pv=step(4, 2, 7, 7), ac=3, weather="cloudy"))


def test_clouds_and_dirt_each_get_their_own_share():
    found = judge(
        [12.6] * 7 + SINKING,
        pv=[4, 4, 2] * 4 + [4, 4] + step(2, 1, 4, 3),
        ac=2.8,
        weather=["sunny", "sunny", "cloudy"] * 4 + step("sunny", "cloudy", 6, 3),
    )
    assert found.load_generation == ["1b"]
    assert "Clouds cut solar from 4.0 to 2.0kWh" in why(found)
    assert "Solar made 1.0kWh a day, though such weather used to give 2.0" in why(found)


def test_dirt_shows_on_dull_days_before_the_battery_suffers():
    weather = ["sunny", "sunny", "cloudy"] * 10
    found = judge([12.6] * 30, pv=[3, 3, 2] * 5 + [3, 3, 1.4] * 5, weather=weather)
    assert (causes(found)[0], found.severity) == (Kind.PANELS_WEAK, Severity.NOTE)
    assert judge([12.6] * 30, pv=[3, 3, 2] * 10, weather=weather).severity is Severity.OK


def test_use_that_rose_weeks_ago_is_named_when_clouds_expose_it():
    found = judge(
        [12.6] * 36 + ramp(12.5, 12.2, 4),
        pv=[2.5] * 10 + step(4, 2, 26, 4),
        ac=step(2, 3.2, 10, 30),
        weather=step("sunny", "cloudy", 36, 4),
    )
    assert (found.load_generation, causes(found)[:2]) == (["1a", "1b"], [Kind.LOAD_UP, Kind.POOR_WEATHER])


@pytest.mark.parametrize(("lately", "first"), [(0, Kind.LESS_GENERATOR), (2, Kind.POOR_WEATHER)])
def test_a_generator_that_used_to_cover_dull_days_comes_before_the_clouds(lately, first):
    found = judge(
        [12.6] * 21 + [12.5, 12.4, 12.3],
        pv=[4, 4, 2, 4, 4, 4, 4] * 3 + [2] * 3,
        gen=[0, 0, 2, 0, 0, 0, 0] * 3 + [lately] * 3,
        ac=3.5,
        weather=(["sunny", "sunny", "cloudy"] + ["sunny"] * 4) * 3 + ["cloudy"] * 3,
    )
    assert causes(found)[0] is first


def test_lost_power_is_not_also_called_too_little_made():
    words = why(judge(SINKING))
    assert "Call the electrician." in words
    assert "must make more" not in words and "generator has given no power" not in words


def test_a_resting_generator_is_no_fault_while_the_battery_is_high():
    assert not judge(ramp(13.0, 12.7, 7)).find(Kind.GENERATOR_IDLE)


@pytest.mark.parametrize(
    ("level", "said", "unsaid"), [(12.3, "Go easy", "Switch"), (12.1, "Switch", "Go easy")]
)
def test_why_asks_for_the_same_as_the_reply(level, said, unsaid):
    found = judge([12.6] * 7 + [level], ac=step(2.5, 5, 7, 1))
    for words in (day_advice(language("en"), SITE, found)[0], why(found)):
        assert said in words and unsaid not in words


def test_use_is_not_called_both_up_and_down():
    found = judge([12.6] * 21 + ramp(11.9, 12.3, 5), pv=4, ac=[2] * 10 + [4] * 13 + [3] * 3)
    assert "Use rose" in why(found) and "Use fell" not in why(found)
