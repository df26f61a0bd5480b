import json

import pypdfium2
import pytest

from records.db.sites import add_site
from records.equipment import with_equipment
from tests.examples import make_site
from tests.logs import by_day, log_file


@pytest.fixture
def draw(jualog, tmp_path):
    def run(content, *arguments):
        (tmp_path / "log.csv").write_bytes(content)
        result = jualog("logger", tmp_path / "log.csv", "-o", tmp_path / "out.pdf", *arguments)
        document = [] if result.exit_code else pypdfium2.PdfDocument(tmp_path / "out.pdf")
        return result.output, [" ".join(page.get_textpage().get_text_range().split()) for page in document]

    return run


def test_all_pages_of_a_known_bank_and_its_readings(draw, jualog, database):
    with database.write() as connection:
        add_site(connection, with_equipment(make_site(), {"bank_ah": "100"}))
    columns = {"U": by_day(13.8, 12.3), "I": by_day(7, -3.125), "T": 30, "Gauge": by_day(90, 70)}
    content = log_file(columns, minutes=1)
    told, pages = draw(content, "--site", "KAP", "--column", "soc=Gauge", "--record")
    assert len(pages) == 7 and "Left out" not in told
    assert "0.56 Ah/Ah went into the battery and 0.5 Ah/Ah came out" in pages[0] and "about 50%" in pages[0]
    assert "from 2.05 to 2.3" in pages[1] and "State of charge against voltage" in pages[2]
    assert all(title in pages[3] for title in ("Profile", "Heat map", "Distribution of swings"))
    assert "Mornings filled, at 06:00: volts 4." in told
    assert json.loads(jualog("evaluate", "KAP", "--month", "2026-05", "--json").output)["volts"] == 12.3


def test_without_a_site_it_says_what_is_missing(draw):
    told, pages = draw(log_file({"U": 25, r"$\odd^$ 温度": 1}, 2))
    assert "this needs the nominal voltage" in told and "needs the column Battery current (amps)" in pages[0]
    assert r"$\odd^$" in pages[-1]


def test_a_question_names_its_flag_and_writes_nothing(draw, tmp_path):
    told, _ = draw(b"t,U\n05/06/2026 10:00,12\n05/06/2026 11:00,12")
    assert "--date-order dmy" in told and not (tmp_path / "out.pdf").exists()
    assert "--record needs --site" in draw(b"", "--record")[0]
