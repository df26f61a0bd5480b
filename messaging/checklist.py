"""The monthly checklist (guide 2.4): what to look for, and what to do about it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from messaging.language import N_, Language
from records.maintenance import Task
from records.person import Contact
from records.site import Site

GROUPS = {
    "battery": N_("Batteries"),
    "panels": N_("Panels"),
    "generator": N_("Generator"),
    "devices": N_("Inverter, chargers"),
    "wiring": N_("Wiring"),
}
GROUPS_WITH_WIRES = frozenset({"panels", "wiring"})
BURNT_BATTERY = "battery_burnt"
BURNT_DEVICE = "devices_burnt"
BARE_WIRES = N_("Never touch bare wires.")


@dataclass(frozen=True, slots=True)
class Item:
    key: str  # stored, so it never changes
    label: str  # the fault, in the few words that follow its group's name
    remedy: str
    applies: Callable[[Site], bool] = lambda site: True

    @property
    def group(self) -> str:
        return self.key.partition("_")[0]

    def title(self, language: Language) -> str:
        group, fault = language.say(GROUPS[self.group]), language.say(self.label)
        return language.say("{group}: {fault}", group=group, fault=fault)


def _has_generator(site: Site) -> bool:
    return site.has_generator


_ITEMS = (
    Item(
        BURNT_BATTERY,
        N_("burnt or melted"),
        N_("DANGER: switch off the inverter and chargers now, or the battery switch. Call the electrician."),
    ),
    Item("battery_dirty", N_("dirty"), N_("Clean the batteries with a brush that has no metal.")),
    Item(
        "battery_corroded",
        N_("terminals corroded"),
        N_("Have a skilled person clean the terminals with baking soda, in rubber gloves and goggles."),
    ),
    Item("battery_covered", N_("things on top"), N_("Take everything off the batteries.")),
    Item(
        "battery_airless",
        N_("no fresh air"),
        N_("Let more air into the battery room: heat harms them, and their gas can burn."),
    ),
    Item(
        "battery_water",
        N_("water low"),
        N_("Top up the batteries with distilled water only, as their manual says."),
        lambda site: site.open_batteries,
    ),
    Item("battery_never_full", N_("not full weekly"), N_("Charge the batteries full at least once a week.")),
    Item(
        "battery_uneven",
        N_("volts not all alike"),
        N_("One battery may be failing. Ask the electrician to test each one."),
    ),
    Item("panels_dirty", N_("dirty"), N_("Clean the panels with water and a soft cloth.")),
    Item(
        "panels_shaded",
        N_("shade at any hour"),
        N_("Cut or remove what shades the panels, or ask the electrician to move them."),
    ),
    Item("panels_damaged", N_("damaged"), N_("Ask the electrician to test the damaged panel.")),
    Item("panels_wire_off", N_("wire off"), N_("Have the electrician put the panel's wire back.")),
    Item(
        "panels_no_energy",
        N_("a day with no PV"),
        N_("Check the fuses and connections from the panels."),
        lambda site: "pv" in site.meters,
    ),
    Item(
        "generator_rough", N_("runs roughly"), N_("Ask a mechanic to look at the generator."), _has_generator
    ),
    Item("generator_oil_low", N_("oil low"), N_("Top up the generator's oil."), _has_generator),
    Item(
        "generator_service_due",
        N_("oil or filter change due"),
        N_("Change the generator's oil and filters as its manual says."),
        _has_generator,
    ),
    Item(
        "devices_covered",
        N_("dirty or covered"),
        N_("Uncover the inverter and chargers, and wipe off the dust gently."),
    ),
    Item("devices_fins_dusty", N_("fins dusty"), N_("Gently clear the dust from the cooling fins.")),
    Item(BURNT_DEVICE, N_("burnt or melted"), N_("Call the electrician to examine the burnt device.")),
    Item(
        "devices_display_dark",
        N_("display dark"),
        N_("If the dark device still works, show the electrician next time. If not, send OUT."),
    ),
    Item(
        "wiring_loose",
        N_("loose"),
        N_("Have the electrician fix the loose wire. Never touch bare wire: it can kill."),
    ),
    Item(
        "wiring_fuse_blown",
        N_("fuse blown"),
        N_("Reset the fuse or fit one of the same size. Never bridge it. If it blows again, send OUT."),
    ),
    Item(
        "wiring_switch_stays_on",
        N_("switch won't go off"),
        N_("Ask the electrician to check that switch: it is broken or bypassed."),
    ),
    Item(
        "wiring_switch_stays_off",
        N_("switch won't go on"),
        N_("Try a good bulb on that switch. If it stays dark, call the electrician."),
    ),
)
ITEMS = {item.key: item for item in _ITEMS}


def items_of(site: Site) -> list[Item]:
    return [item for item in _ITEMS if item.applies(site)]


def task_title(language: Language, task: Task) -> str:
    return f"{task.number} {ITEMS[task.item].title(language)}"


def task_in_full(language: Language, task: Task) -> str:
    return f"{task_title(language, task)}. {language.say(ITEMS[task.item].remedy)}"


def open_tasks_wordings(language: Language, tasks: Sequence[Task], *, remedies: bool = False) -> list[str]:
    """For an SMS, from the fullest to the shortest."""
    if not tasks:
        return [language.say("No open tasks.")]
    number = tasks[0].number
    close = language.say("When one is done, send DONE {number}.", number=number)
    look_up = language.say("What to do: TASKS {number}.", number=number)
    titles = [task_title(language, task) + "." for task in tasks]
    count = language.say_count("{count} open task.", "{count} open tasks.", len(tasks))
    in_full = [task_in_full(language, task) for task in tasks]
    return [
        *([" ".join([count, *in_full, close])] if remedies else []),
        *(" ".join([count, *titles[:shown], look_up, close]) for shown in range(len(tasks), 0, -1)),
        f"{count} {language.say('Send TASKS to see them.')}",
    ]


def alert(language: Language, item: Item, reporter: str) -> list[str]:
    """To the electrician."""
    if item.key == BURNT_BATTERY:
        text = language.say(
            "DANGER: a battery is reported burnt or melted. The system must stay off. Please go."
        )
    else:
        text = language.say("The inverter or a charger is reported burnt or melted. Please examine it.")
    return [f"{text} {language.say('Call {phone}.', phone=reporter)}", text] if reporter else [text]


def who_was_told(language: Language, told: Sequence[Contact]) -> str:
    if any(contact.role == "electrician" for contact in told):
        return language.say("We are texting the electrician.")
    return language.say("We are texting your supervisor.") if told else ""
