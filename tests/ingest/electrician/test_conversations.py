from pathlib import Path

import pytest

from jualog.electrician import change_equipment
from tests.transcript import Player


class EquippingPlayer(Player):
    """Adds the line `equip bank_ah=400 ...`."""

    def do_equip(self, rest):
        with self.database.write() as connection:
            self.site = change_equipment(connection, self.site, dict(p.split("=") for p in rest.split()))


@pytest.mark.parametrize("path", sorted(Path(__file__).parent.glob("*.txt")), ids=lambda path: path.stem)
def test_transcript(path, database, clock):
    EquippingPlayer(database, clock).play(path)


def test_no_spelling_of_add_records_anything(phone):
    understood = [
        "ADD 100W 5H",
        "add100w5h",
        "ADD: 100 W, 5 HRS",
        "Add-0,1kW 300min",
        "KAP ADD 2x50W 5 hours",
    ]
    understood += ["ADD 12V 100W 5H DC", "add solar fridge 100W 5h.", "ADD .1KW 5H", "ADD\n100W\n5H"]
    for text in understood:
        assert phone.send(text).startswith("100W for 5h uses 0.5kWh a day."), text
    for text in ["ADD", "ADD 5 HRS", "ADD 12.6 1 2 3 4", "ADD DIESEL PUMP 500", "ADD FUEL 500W", "ADD5H"]:
        assert phone.send(text).startswith("Nothing saved."), text
    assert phone.readings() == [] and phone.held() == []
