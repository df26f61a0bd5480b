"""The words for each of a day's findings. They keep the guide's remedies and safety warnings (5.1, 5.2)."""

from evaluation.findings import Kind
from messaging.advice.wording import NEVER_TOUCH, Sentence, Wording
from messaging.language import N_

USE_LESS = Sentence(
    N_("Switch off what you can until the battery is good again."),
    N_("Switch off what you can, or run the generator this evening."),
)
CALL_ELECTRICIAN = N_("Call the electrician.")
_USE_LESS_UNTIL_THEN = N_("Until then, use as little power as you can.")
_DAYTIME = N_("Use big appliances while the sun shines.")
_EVENING = Sentence(
    with_generator=N_("One long generator run in the evening is better than many short ones.")
)
_CLEAN = N_("Clean the panels with water and a soft cloth, and clear any shade.")
_NOTHING_NEW = N_("Add no new appliances until the battery stays good.")
_BALANCE = N_("You made {generated}kWh a day and used {load}.")

DAY_WORDINGS = {
    Kind.BELOW_SCALE: Wording(
        N_("Battery dangerously low"),
        N_("DANGER: the battery is at {value}. This can ruin it."),
        fact=N_("DANGER: battery almost empty."),
        action=Sentence(
            N_("Switch everything off now and let the sun charge it."),
            N_("Switch everything off now and run the generator."),
        ),
        safety=N_("If the power did not cut out by itself, call the electrician."),
        short=Sentence(
            N_("DANGER: battery empty. Switch all off now."),
            N_("DANGER: battery empty. Switch all off now. Run the generator."),
        ),
        details=(
            N_("Was something big on? Read again 30 minutes after switching it off."),
            N_("Use very little power for the next few days."),
        ),
    ),
    Kind.NO_PV: Wording(
        N_("No solar power"),
        N_("The solar meter has hardly moved. Even a dark day gives some power."),
        fact=N_("The panels gave no power."),
        action=N_("Check the solar fuse and look for loose cables."),
        safety=NEVER_TOUCH,
        short=N_("No solar power. Check the fuse."),
        details=(
            N_("Replace a blown fuse with one of the same size. Never bypass it."),
            N_("Leave loose cables to the electrician, and call if you find no cause."),
        ),
    ),
    Kind.GENERATOR_NOT_DELIVERING: Wording(
        N_("Generator power not arriving"),
        N_("The generator ran, but its energy meter did not move."),
        fact=N_("The generator ran but gave no power."),
        action=N_("Check its fuse and look for loose cables."),
        safety=NEVER_TOUCH,
        short=N_("Generator gave no power. Check its fuse."),
        details=(N_("Start it and watch its meter. If the number stays still, call the electrician."),),
    ),
    Kind.BATTERY_LOW: Wording(
        N_("Battery low for days"),
        N_("The battery has been under {good_from} for {days} days. This wears it out."),
        fact=N_("Battery low {days} days."),
        action=USE_LESS,
        short=N_("Battery low {days} days. Use less power."),
        details=(_DAYTIME, _EVENING),
    ),
    Kind.BATTERY_FALLING: Wording(
        N_("Battery falling"),
        N_("The battery fell from {start} to {value} in {days} days."),
        fact=N_("Battery is falling day by day."),
        action=USE_LESS,
        short=N_("Battery falling. Use less power."),
        details=(_DAYTIME, _EVENING),
    ),
    Kind.FREQUENT_DIPS: Wording(
        N_("Battery low too often"),
        N_("The battery went low {dips} times in a month. So many dips shorten its life."),
        fact=N_("Battery low {dips} times in a month: too often."),
        action=USE_LESS,
        short=N_("Battery low too often. Use less power."),
        details=(_DAYTIME,),
    ),
    Kind.BATTERY_DIP: Wording(
        N_("Battery dipped"),
        N_("The battery is at {value}. Good is {good_from} or more."),
        fact=N_("Battery low today."),
        action=N_("Go easy on power and check again tomorrow."),
        short=N_("Battery low. Check again tomorrow."),
        details=(N_("A low day or two does no harm if the battery comes back up."),),
    ),
    Kind.ABOVE_SCALE: Wording(
        N_("Battery reading too high"),
        N_("{value} is too high for a resting battery, so it cannot be used."),
        fact=N_("Battery reading too high to use."),
        action=Sentence(
            N_("Read before sunrise tomorrow."), N_("Read before sunrise, with the generator off.")
        ),
        short=N_("Too high to use. Read before sunrise."),
        details=(
            N_("If nothing was charging, try a second voltmeter."),
            N_("If both read this high again tomorrow, call the electrician."),
        ),
    ),
    Kind.ENERGY_VANISHING: Wording(
        N_("Power is getting lost"),
        N_(
            "Use fell from {load_before} to {load}kWh a day and you made more, {generated}kWh, "
            "yet the battery falls. Power is getting lost."
        ),
        fact=N_("You make more and use less, so power is getting lost."),
        action=CALL_ELECTRICIAN,
        details=(_USE_LESS_UNTIL_THEN,),
    ),
    Kind.BAD_CELL: Wording(
        N_("Battery may be faulty"),
        N_("You made {generated}kWh a day and used only {load}, yet the battery does not fill."),
        fact=N_("You make far more than you use: a battery may be faulty."),
        action=CALL_ELECTRICIAN,
        details=(N_("One battery may have a bad cell. Ask for each one to be tested."), _USE_LESS_UNTIL_THEN),
    ),
    Kind.LOSSES_UP: Wording(
        N_("Losses have risen"),
        N_("{losses}% of the power you make is now lost, up from {losses_before}%."),
        fact=N_("Much more power is lost than before: a battery may be faulty."),
        action=CALL_ELECTRICIAN,
        short=N_("Power is getting lost."),
        details=(N_("One battery may have a bad cell. Ask for each one to be tested."), _USE_LESS_UNTIL_THEN),
    ),
    Kind.LOAD_UP: Wording(
        N_("Use has gone up"),
        N_("Use rose from {before} to {now}kWh a day."),
        fact=N_("Use is up from {before} to {now}kWh a day."),
        action=USE_LESS,
        details=(
            N_("Is something new, or left on? Unplug it for a day and see if use drops."),
            N_("If use stays high and you find no reason, call the electrician."),
        ),
    ),
    Kind.PANELS_WEAK: Wording(
        N_("Panels dirty or shaded"),
        N_("Solar made {now}kWh a day, though such weather used to give {before}."),
        fact=N_("Solar is {percent}% too low for the weather."),
        action=_CLEAN,
        short=N_("Solar is weak. Clean the panels."),
        details=(N_("If that does not help, ask the electrician to check the panels."),),
    ),
    Kind.POOR_WEATHER: Wording(
        N_("Little sun"),
        N_("Clouds cut solar from {before} to {now}kWh a day."),
        fact=N_("Clouds cut solar by {percent}%."),
        action=USE_LESS,
        details=(N_("Let big jobs wait for a sunny day."), N_("See that the panels are clean, too.")),
    ),
    Kind.PV_DOWN: Wording(
        N_("Less solar power"),
        N_("Solar fell from {before} to {now}kWh a day."),
        fact=N_("Solar is down {percent}%."),
        action=Sentence(
            N_("Use less power. If it was sunny, clean the panels."),
            N_("Use less or run the generator this evening. If it was sunny, clean the panels."),
        ),
        details=(
            N_("The cause is clouds, dirt or shade. Sending the weather every day helps to tell which."),
        ),
    ),
    Kind.LESS_GENERATOR: Wording(
        N_("Generator used less"),
        N_("The generator gave {now}kWh a day, down from {before}."),
        fact=N_("The generator gave less than before."),
        action=N_("Run it longer this evening, or switch off what you can."),
        details=(
            N_("If it did run, or should start by itself, check its fuse. Never touch bare wires."),
            N_("Start it and watch its meter. If the number stays still, call the electrician."),
        ),
    ),
    Kind.SUDDEN_LOSSES: Wording(
        N_("New losses"),
        N_("You still make {generated}kWh a day and use {load}, yet the battery has begun to fall."),
        fact=N_("The meters do not explain it, so power is getting lost."),
        action=CALL_ELECTRICIAN,
        details=(_USE_LESS_UNTIL_THEN,),
    ),
    Kind.BATTERY_WORN: Wording(
        N_("Battery may be worn out"),
        N_("After {days} low days, the battery may be worn out."),
        fact=N_("The battery may be worn out."),
        action=N_("If using less has not helped, ask the electrician to test it."),
        details=(N_("You can keep using it while it meets your needs."),),
    ),
    Kind.GENERATOR_IDLE: Wording(
        N_("Generator not used"),
        N_("The generator has given no power for {days} days."),
        fact=N_("The generator is not being used."),
        action=USE_LESS,
    ),
    Kind.SMALL_SURPLUS: Wording(
        N_("Too little to cover losses"),
        _BALANCE,
        fact=N_("You make too little to refill it."),
        action=USE_LESS,
        details=(
            N_("Some power is always lost, so you must make more than you use."),
            N_("If the battery still does not rise, call the electrician."),
        ),
    ),
    Kind.DEFICIT: Wording(
        N_("Using more than is made"),
        _BALANCE,
        fact=N_("You use all that you make, or more."),
        action=USE_LESS,
        details=(N_("Some power is always lost, so you must make more than you use."),),
    ),
    Kind.CAUSE_UNKNOWN: Wording(
        N_("Cause not clear"),
        N_("The meters show no clear reason yet."),
    ),
    Kind.ODD_TIME: Wording(
        N_("Read at an unusual time"),
        N_("This reading was more than 30 minutes from the usual time, {usual_minute}."),
        fact=N_("Try to read at {usual_minute} each day."),
        details=(N_("Days can only be compared if you read at the same time."),),
    ),
    Kind.BATTERY_RISING: Wording(
        N_("Battery rising"),
        N_("The battery rose from {start} to {value} in {days} days."),
        fact=N_("Battery good and rising."),
        action=N_("Carry on."),
        short=N_("Battery rising. Carry on."),
        details=(_NOTHING_NEW,),
    ),
    Kind.RECHARGING: Wording(
        N_("Battery recharging"), _BALANCE, details=(N_("The rest is refilling the battery."),)
    ),
    Kind.LOAD_DOWN: Wording(
        N_("Use has gone down"),
        N_("Use fell from {before} to {now}kWh a day."),
        fact=N_("Use is down {percent}%."),
        details=(
            N_("If you do not know why, look for a dead appliance or a blown fuse. Never touch bare wires."),
        ),
    ),
    Kind.MORE_SUN: Wording(
        N_("More solar power"),
        N_("With more solar power you made {now}kWh a day, up from {before}."),
        fact=N_("Solar is up."),
    ),
    Kind.MORE_GENERATOR: Wording(
        N_("Generator used more"),
        N_("The generator gave {now}kWh a day, up from {before}."),
        fact=N_("The generator is refilling it."),
        details=(N_("Using less power would do the same and save fuel."),),
    ),
    Kind.BATTERY_GOOD: Wording(
        N_("Battery good"),
        N_("The battery is good at {value}."),
        fact=N_("Battery good."),
        action=N_("Carry on."),
        short=N_("Battery good."),
    ),
    Kind.WELL_RUN: Wording(
        N_("Well run"),
        N_("The battery stays high because the generator covers the dull days. Well done."),
        fact=N_("The generator covers dull days well."),
        details=(N_("Using more power would need more fuel."),),
    ),
    Kind.GOOD_SEASON: Wording(
        N_("A good spell"),
        N_("The battery stays high now, but it was low some weeks ago."),
        fact=N_("The battery stays high for now."),
        details=(N_("Any spare power may end when the weather or the use changes."),),
    ),
    Kind.SPARE_ENERGY: Wording(
        N_("Power to spare"),
        N_("The battery stays high, so there may be power to spare in this season."),
        fact=N_("There may be power to spare."),
        details=(
            Sentence(
                N_("If you need to, use a little more. Go back if the battery falls."),
                N_("Try less generator, or use a little more. Go back if the battery falls."),
            ),
            N_("Ask the electrician before you buy a big appliance."),
        ),
    ),
    Kind.TOO_FEW_DAYS: Wording(
        N_("Too few days yet"), N_("Too few days yet to see a trend. It takes {needed} mornings.")
    ),
}
