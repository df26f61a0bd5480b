"""The words for each finding of a month or a year (guide 6.3)."""

from evaluation.findings import Kind
from messaging.advice.wording import Sentence, Wording
from messaging.language import N_

_FELL = N_("The battery's average fell from {average_before} to {average}.")
_MORE_MADE = N_("You made {now}kWh a day, up from {before}.")
_LESS_MADE = N_("You made {now}kWh a day, down from {before}.")
_YIELD = N_("Each kWp of panels gave {now}kWh a day. From 1 to 7 is usual.")
_FUEL = N_("The generator burned {per_kwh} litres a kWh. Good is 0.3 to 0.4.")
_SHARE = N_("Solar gave {share}% of the power. The system was built for {design}%.")
_FIND_LOSSES = N_("Ask the electrician to find where it goes.")
_LONG_RUNS = N_("Start it less often, and run it when much is switched on.")
_SAVE_UP = N_("Start saving for new batteries.")

LONG_TERM_WORDINGS = {
    Kind.BATTERY_SPENT: Wording(
        N_("Batteries probably worn out"),
        N_("The battery has been very low for {months} months, now at {average}."),
        action=N_("Ask the electrician to test the batteries."),
        details=(_SAVE_UP, N_("You can keep using them while they meet your needs.")),
    ),
    Kind.BATTERY_SUDDEN_DROP: Wording(
        N_("Battery dropped suddenly"),
        _FELL,
        action=N_("Unless more use or less supply explains it, ask the electrician to test each battery."),
    ),
    Kind.BATTERY_EARLY_FADE: Wording(
        N_("New batteries fading early"),
        _FELL,
        action=N_("They are under two years old: ask the supplier about the guarantee."),
        details=(N_("Until then, treat them gently and follow the morning advice."),),
    ),
    Kind.BATTERY_NEAR_END: Wording(
        N_("Batteries near the end"),
        N_("The battery's average has sunk to {average}."),
        action=_SAVE_UP,
        details=(N_("Using less at night will make them last longer."),),
    ),
    Kind.BATTERY_AVERAGE_LOW: Wording(
        N_("Battery low on average"),
        N_("The battery averaged {average}. Good is {good_from} or more."),
        action=Sentence(
            N_("Use less power, above all at night."),
            N_("Use less power at night, or run the generator longer in the evening."),
        ),
        details=(N_("Let the battery fill up at least once a week."),),
    ),
    Kind.BATTERY_FADING: Wording(
        N_("Battery lower than before"),
        _FELL,
        action=N_("Use less at night, so that the batteries last longer."),
        details=(
            N_("Batteries last 5 to 10 years. If yours are under two, ask the supplier about the guarantee."),
        ),
    ),
    Kind.BATTERY_IMPROVING: Wording(
        N_("Battery improving"), N_("The battery's average rose from {average_before} to {average}.")
    ),
    Kind.BATTERY_STEADY: Wording(N_("Battery steady"), N_("The battery's average holds at about {average}.")),
    Kind.LOAD_GROWING: Wording(
        N_("Use is growing"),
        N_("Use rose from {before} to {now}kWh a day."),
        action=N_("Watch the battery, and ask the electrician before you add more."),
    ),
    Kind.LOAD_SHRINKING: Wording(
        N_("Use is shrinking"),
        N_("Use fell from {before} to {now}kWh a day."),
        details=(N_("If you do not know why, check that every appliance still works."),),
    ),
    Kind.LOAD_STEADY: Wording(N_("Use is steady"), N_("You use about {now}kWh a day, much as before.")),
    Kind.PV_SHRINKING: Wording(
        N_("Less from the panels"),
        _LESS_MADE,
        action=N_("Unless the season explains it, clean the panels and clear any shade."),
        details=(N_("If a panel has odd spots, show it to the electrician."),),
    ),
    Kind.PV_GROWING: Wording(N_("More from the panels"), _MORE_MADE),
    Kind.GENERATOR_GROWING: Wording(
        N_("More from the generator"),
        _MORE_MADE,
        details=(N_("Using big appliances in sunshine saves fuel."),),
    ),
    Kind.GENERATOR_SHRINKING: Wording(
        N_("Less from the generator"), _LESS_MADE, details=(N_("That is fine while the battery stays good."),)
    ),
    Kind.GENERATION_STEADY: Wording(
        N_("Supply is steady"), N_("You make about {now}kWh a day, much as before.")
    ),
    Kind.SHARE_BELOW_DESIGN: Wording(
        N_("More generator than planned"),
        _SHARE,
        action=N_("Unless the season was dull or busy, clean the panels and use big appliances in sunshine."),
    ),
    Kind.SHARE_MEETS_DESIGN: Wording(N_("Solar share as planned"), _SHARE),
    Kind.YIELD_LOW: Wording(
        N_("Panels give very little"),
        _YIELD,
        action=N_("Clean the panels with water and a soft cloth, and clear any shade."),
        details=(
            N_("If the battery is always full, the panels are only resting and you have power to spare."),
        ),
    ),
    Kind.YIELD_HIGH: Wording(
        N_("Solar figure too high"),
        _YIELD,
        action=N_("Check the solar meter, and the size of the panels in the site's details."),
    ),
    Kind.YIELD_NORMAL: Wording(N_("Panel yield normal"), _YIELD),
    Kind.LOSSES_HIGH: Wording(
        N_("Losses too high"),
        N_("{losses}% of the power you made was lost. Over {limit}% is too much."),
        action=_FIND_LOSSES,
    ),
    Kind.LOSSES_CLIMBING: Wording(
        N_("Losses climbing fast"), N_("Losses rose from {losses_before}% to {losses}%."), action=_FIND_LOSSES
    ),
    Kind.LOSSES_NORMAL: Wording(
        N_("Losses normal"), N_("{losses}% of the power you made was lost. Up to {limit}% is usual.")
    ),
    Kind.METERS_DISAGREE: Wording(
        N_("More used than made"),
        N_("The meters show {load}kWh a day used, but only {generated} made."),
        action=N_("Check the readings. If they are right, ask the electrician to check the meters."),
    ),
    Kind.FUEL_VERY_HIGH: Wording(
        N_("Generator wastes fuel"), _FUEL, action=N_("Have the generator serviced."), details=(_LONG_RUNS,)
    ),
    Kind.FUEL_HIGH: Wording(
        N_("Generator uses much fuel"),
        _FUEL,
        action=_LONG_RUNS,
        details=(N_("If that does not help, it may need a service."),),
    ),
    Kind.FUEL_NORMAL: Wording(N_("Fuel use normal"), _FUEL),
    Kind.FUEL_LOG_DOUBTFUL: Wording(
        N_("Fuel log does not add up"),
        N_("The fuel figures do not match what the generator gave."),
        action=N_("Note every fill, and the tank's level on the first of each month."),
    ),
    Kind.SYSTEM_FUEL_RISING: Wording(
        N_("More fuel for each kWh"),
        N_("Each kWh you used took {per_kwh} litres of fuel, up from {per_kwh_before}."),
        details=(N_("This is usual in a dull season, or when use grows."),),
    ),
    Kind.FEW_READINGS: Wording(
        N_("Few readings"),
        N_("The battery was read on {days} of {of} days, so these figures are unsure."),
        action=N_("Read the meters every morning."),
    ),
    Kind.TOO_FEW_MONTHS: Wording(
        N_("Too few months yet"), N_("There is no earlier month to compare with yet.")
    ),
}
