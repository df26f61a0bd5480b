import datetime as dt
from decimal import Decimal

import pytest

from ingest.recording import Proposal, record
from ingest.tables.import_readings import import_rows
from ingest.tables.table import FileQuestion
from records.db.entries import entries_between
from records.entry import Source

TEMPLATE = """Year: 2026\tMonth: June
Day\tTime [hh:mm]\tVBatt [V]\tEPV [kWh]\tDaily EPV [kWh/day]\tEGen [kWh]\tTotal Daily EGenerated [kWh/day]\t\
ELoadAC [kWh]\tE LoadDC [kWh]\tShare of PV [%]\tLogbook\tSign
1\t04:52\t12.60\t123.36\t4.02\t20\t4.02\t100\t10\t100\tSunny, panels cleaned\tAK
2\t04:58\t12.48\t127.54\t4.18\t20\t4.18\t103\t11\t100
3
31
"""


def column(field, *values):
    rows = [f"{dt.date(2026, 6, 1) + dt.timedelta(n)};{value}" for n, value in enumerate(values)]
    return "\n".join([f"date;{field}", *rows])


def all_entries(database, site):
    with database.read() as connection:
        return entries_between(connection, site.id, dt.date.min, dt.date.max)


def test_the_guides_table(take, stored):
    report = take(TEMPLATE)
    first = stored()[0]
    assert first.values == {"volts": Decimal("12.6"), "pv": Decimal("123.36"), "gen": 20, "ac": 100, "dc": 10}
    assert (first.day, first.time, first.weather) == (dt.date(2026, 6, 1), dt.time(4, 52), "sunny")
    assert (len(stored()), report.refused) == (2, [])
    assert [heading.split()[0] for heading in report.ignored_columns] == ["Daily", "Total", "Share", "Sign"]


@pytest.mark.parametrize("heading", ["Daily EPV", "PV (daily)", "EPV [kWh/day]", "PV kW", "PV total", "PV %"])
def test_a_calculated_column_is_never_a_meter(take, stored, heading):
    assert list(take(f"date,volts,{heading}\n2026-06-05,12.6,4").ignored_columns) == [heading]
    assert stored("pv") == {}


def test_day_numbers_need_a_month(take, stored):
    with pytest.raises(FileQuestion) as asked:
        take("Day,V\n30,12.5\n")
    assert asked.value.option == "month"
    report = take("Day,V\n30,12.5\n1,12.4\nJuly 2026\nDay,V\n2,12.3\n", month="2026-06")
    assert stored("volts") == {"2026-06-30": "12.5", "2026-07-02": "12.3"}
    assert "start again" in report.refused[0].reason


def test_year_month_and_day_in_columns_of_their_own(take, stored):
    take("Year,Month,Day,V\n2026,5,31,12.5\n2026,June,1,12.4\n")
    assert stored("volts") == {"2026-05-31": "12.5", "2026-06-01": "12.4"}


def test_good_values_are_saved_beside_bad_ones(take, stored):
    rows = "2026-06-01,12.6,850\nsoon,12.5,853\n2026-06-03,low,856\n2026-06-04,126,-3\n2027-01-01,12.5,900"
    report = take("date,volts,pv\n" + rows)
    assert stored("pv") == {"2026-06-01": "850", "2026-06-03": "856"}
    assert [(r.line, r.value) for r in report.refused] == [
        (3, "soon"),
        (4, "low"),
        (5, "-3"),
        (6, "2027-01-01"),
    ]
    assert [str(item) for item in report.held] == ["Line 5: 2026-06-04 volts 126 held. Is it 12.6?"]


def test_a_preview_tells_the_same_and_a_second_import_adds_nothing(take, database, site):
    text = column("pv", 850, 853, 85, 859, 5, 8, 11, 14)
    preview = take(text, dry_run=True)
    assert all_entries(database, site) == []
    assert take(text).as_json() == preview.as_json() | {"dry_run": False}
    entries = all_entries(database, site)
    assert take(text).counts == {"recorded": 0, "unchanged": 6, "corrected": 0, "held": 2, "refused": 0}
    assert all_entries(database, site) == entries
    assert (entries[0].source.channel, entries[0].source.author) == ("import", "file")


def test_a_changed_file_corrects(take):
    take(column("volts", "12.6"))
    assert [str(item) for item in take(column("volts", "12.4")).corrected] == [
        "Line 2: 2026-06-01 volts 12.4 replaces 12.6."
    ]


@pytest.mark.parametrize("wrong", ["12.6", "126"])
def test_importing_again_does_not_undo_a_persons_correction(take, stored, database, site, source, wrong):
    take(column("volts", wrong))
    with database.write() as connection:
        correction = Proposal(dt.date(2026, 6, 1), "volts", Decimal("12.2"))
        record(connection, site, [correction], Source("console", source.at))
    report = take(column("volts", wrong))
    assert (stored("volts"), report.held) == ({"2026-06-01": "12.2"}, [])
    assert "put right" in report.remarks[0]


def test_the_later_of_two_rows_stands(take, stored):
    report = take("date,volts\n2026-06-01,12.1\n2026-06-01,12.6\n")
    assert stored("volts") == {"2026-06-01": "12.6"}
    assert report.remarks == ["2026-06-01 has more than one row (lines 2, 3). The later values stand."]


def test_rows_of_other_sites_are_left_out(take, stored):
    take("site,date,volts\nkap,2026-06-01,12.1\nMTO,2026-06-01,12.6\n")
    assert stored("volts") == {"2026-06-01": "12.1"}


@pytest.mark.parametrize(
    ("cells", "expected"),
    [
        (["1,205", "1,208.5"], ["1205", "1208.5"]),
        (["1,205", "4,5"], ["1.205", "4.5"]),
        (["1.205", "1.208,5"], ["1205", "1208.5"]),
        (["998", "1,001", "1,004", "1,008"], ["998", "1001", "1004", "1008"]),
    ],
)
def test_the_column_or_the_history_settles_a_mark(take, stored, cells, expected):
    take(column("pv", *cells))
    assert list(stored("pv").values()) == expected


def test_a_mark_that_stays_open_is_asked_about_even_with_trust(take, stored):
    text = column("pv", "1,205", "1,208", "1,211")
    with pytest.raises(FileQuestion) as asked:
        take(text, trust=True)
    assert asked.value.choices == {"comma": "1.205, with decimals", "point": "1205, a whole number"}
    assert stored() == []
    take(text, decimal_mark="point")
    assert list(stored("pv").values()) == ["1205", "1208", "1211"]


def test_an_unmarked_new_meter_holds_one_value(take, stored):
    report = take(column("pv", 850, 853, 2, 5, 8, 11, 14))
    assert [(item.value, "replaced?" in item.reason) for item in report.held] == [(2, True)]
    assert list(stored("pv").values()) == ["850", "853", "5", "8", "11", "14"]


def test_a_drop_that_too_few_rows_follow_is_held_whole(take):
    assert [item.value for item in take(column("pv", 850, 853, 2, 5, 8, 865)).held] == [2, 5, 8]


def test_another_sites_file_does_not_pass_for_a_new_meter(take, stored):
    take(column("pv", 850, 853, 856, 859, 862, 865))
    assert len(take(column("pv", "", 2, 5, 8, 11, 14)).held) == 5
    assert list(stored("pv").values()) == ["850", "853", "856", "859", "862", "865"]


def test_trust_confirms_a_leap_but_not_a_missing_point(take, stored):
    report = take("date,volts,pv\n2026-06-01,12.6,850\n2026-06-02,126,990\n", trust=True)
    assert stored("pv")["2026-06-02"] == "990"
    assert [item.field for item in report.held] == ["volts"]


def test_posted_rows(database, site, source, stored):
    rows = [{"date": "2026-06-01", "pv": 1.205, "volts": None}, {"date": "2026-06-02", "pv": [4, 5]}, 7]
    with database.write() as connection:
        report = import_rows(connection, site, rows, source)
    assert stored("pv") == {"2026-06-01": "1.205"}
    assert [refusal.line for refusal in report.refused] == [2, 3]
