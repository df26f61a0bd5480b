import csv
import io
import re
import zipfile
from concurrent.futures import ThreadPoolExecutor

import pytest

from ocr.results import Doubt
from tests.reviewing import cell, changes, give, held, reader_finds, recorded, run_jobs, upload
from tests.signing_in import signed_in, words


def answer(client, entry_id, **form):
    return client.post(f"/review/values/{entry_id}", data=form, follow_redirects=True)


def order(response):
    return re.findall(r'<label class="unseen"[^>]*>([^,]+), (\d+)', response.text)


@pytest.fixture
def photographed(app, admin, monkeypatch):
    def photograph(site, *cells):
        reader_finds(monkeypatch, (site, *cells))
        upload(admin)
        run_jobs(app)

    return photograph


def test_the_worst_come_first_and_only_from_ones_own_sites(
    supervisor, database, site, other_site, photographed
):
    photographed(
        site,
        cell(1, "ac", "5", Doubt.UNCLEAR, confidence=0.8),
        cell(2, "ac", "6", Doubt.UNCLEAR, confidence=0.25),
    )
    give(database, site, "pv", {3: "850", 4: "85"})
    give(database, site, "volts", {5: "126"})
    give(database, other_site, "volts", {1: "126"})
    page = supervisor.get("/review")
    assert order(page) == [("Battery (V)", "5"), ("Solar meter", "4"), ("AC meter", "2"), ("AC meter", "1")]
    assert "4 waiting" in words(page) and "FAR" not in page.text
    assert len(order(supervisor.get("/review?channel=photo"))) == 2
    assert order(supervisor.get("/review?q=faraway")) == []
    assert supervisor.get("/review?site=FAR").status_code == 404


def test_a_long_queue_comes_in_pages(supervisor, database, site):
    give(database, site, "volts", dict.fromkeys(range(-14, 6), "126"))
    first, second = order(supervisor.get("/review")), order(supervisor.get("/review?start=15"))
    assert (len(first), len(second), len({*first, *second})) == (15, 5, 20)


def test_a_text_is_quoted_with_its_reason_and_the_days_around_it(supervisor, database, site, phone):
    give(database, site, "pv", {1: "840.0", 3: "846.4"})
    phone.send("PV 84.9")
    said = words(supervisor.get("/review"))
    assert "PV 84.9" in said and "It is less than 846.4 of 3 Jun 2026" in said
    assert "1 Jun 840.0 3 Jun 846.4 +3.2 5 Jun 84.9 -380.8" in said  # 6.4 and -761.5, each over two days
    assert "Recorded now for this day: nothing" in said


def test_accepting_takes_the_suggested_point(supervisor, database, site):
    give(database, site, "volts", {5: "126"})
    assert 'value="12.6"' in supervisor.get("/review").text
    answer(supervisor, held(database, site)[0].id, value="12.6")
    assert recorded(database, site, "volts") == {5: "12.6"} and held(database, site) == []


def test_accepting_releases_the_days_that_now_fit(supervisor, database, site):
    give(database, site, "pv", {1: "850", 2: "1850", 3: "1853", 4: "1856"})
    assert "released 2 other values" in words(answer(supervisor, held(database, site)[0].id, value="1850"))
    assert recorded(database, site, "pv") == {1: "850", 2: "1850", 3: "1853", 4: "1856"}
    assert changes(database) == ["Accepted a value"]


def test_a_doubtful_correction_is_asked_about_once_more(supervisor, database, site):
    give(database, site, "pv", {1: "850", 2: "85"})
    entry_id = held(database, site)[0].id
    assert "Is 800.5 right?" in words(answer(supervisor, entry_id, value="800,5"))
    assert "Is 801 right?" in words(answer(supervisor, entry_id, value="801", sure="800,5"))
    assert recorded(database, site, "pv") == {1: "850"}
    answer(supervisor, entry_id, value="801", sure="801")
    assert recorded(database, site, "pv") == {1: "850", 2: "801"}


def test_a_guess_at_unclear_ink_that_breaks_the_series_takes_a_second_yes(
    supervisor, database, site, photographed
):
    photographed(site, cell(1, "pv", "103"), cell(2, "pv", "44402", Doubt.CROSSED_OUT))
    assert "Is 44402 right? It is far above 103" in words(
        answer(supervisor, held(database, site)[0].id, value="44402")
    )
    assert recorded(database, site, "pv") == {1: "103"}


def test_a_new_meter_stays_one_through_a_second_yes(supervisor, database, site):
    give(database, site, "pv", {1: "850", 2: "0.5", 3: "856"})
    entry_id = held(database, site)[0].id
    asked = answer(supervisor, entry_id, value="0.7", action="new_meter")
    hidden = dict(re.findall(r'type="hidden" name="(sure\w*)" value="([^"]*)"', asked.text))
    assert "starts a new meter" in words(answer(supervisor, entry_id, value="0.7", **hidden))


@pytest.mark.parametrize("typed", ["", "12.x", "-3", "NaN", "9999", "126", "1" * 99])
def test_no_yes_saves_what_cannot_be(supervisor, database, site, typed):
    give(database, site, "volts", {5: "5"})
    assert answer(supervisor, held(database, site)[0].id, value=typed, sure=typed).status_code == 400
    assert recorded(database, site, "volts") == {} and len(held(database, site)) == 1


def test_a_replaced_meter_is_one_button(supervisor, database, site):
    give(database, site, "pv", {1: "850", 2: "0.5", 3: "3.5"})
    said = words(answer(supervisor, held(database, site)[0].id, value="0.5", action="new_meter"))
    assert "0.5 starts a new meter" in said and held(database, site) == []
    assert recorded(database, site, "pv") == {1: "850", 3: "3.5"}


def test_striking_out_paper_keeps_the_text(supervisor, database, site, photographed):
    give(database, site, "volts", {4: "12.6"}, "sms")
    photographed(site, cell(4, "volts", "12.1"))
    assert "Strike out, keep 12.6" in words(supervisor.get("/review"))
    answer(supervisor, held(database, site)[0].id, action="strike")
    assert recorded(database, site, "volts") == {4: "12.6"} and held(database, site) == []


def test_of_two_reviewers_at_once_only_one_counts(app, supervisor, admin_user, database, site):
    give(database, site, "volts", {5: "126"})
    entry_id, answers = held(database, site)[0].id, {"12.5": supervisor, "12.7": signed_in(app, "admin")}
    with ThreadPoolExecutor() as pool:
        said = pool.map(lambda text: words(answer(answers[text], entry_id, value=text)), answers)
    winners = [text for text, page in zip(answers, said, strict=True) if "changed nothing" not in page]
    assert [recorded(database, site, "volts")[5]] == winners and changes(database) == ["Corrected a value"]


def test_an_accepted_value_is_corrected_from_its_page_but_only_once(supervisor, database, site, photographed):
    photographed(site, cell(4, "volts", "12.1"))
    page = supervisor.get("/review/pages/1")
    link = re.search(r'href="(/review/values/[^"]+)"', page.text)[1]
    assert "Logbook" in page.text and supervisor.get("/review/crops/1.jpg").data == b"crop 4 volts"
    assert supervisor.post(link, data={"value": "12.7"}).location == "/review/pages/1"
    supervisor.post(link, data={"value": "12.2"})
    assert recorded(database, site, "volts") == {4: "12.7"}
    assert supervisor.post("/review/values/1?back=//example.org", data={"value": "1"}).location == "/review"


def test_only_crops_that_a_person_looked_at_are_exported(
    supervisor, admin, database, site, other_site, photographed, clock, jualog, tmp_path
):
    assert "no reviewed crops yet" in words(supervisor.get("/files/crops.zip"))
    photographed(
        site,
        cell(1, "pv", "850"),
        cell(2, "pv", "1850"),
        cell(3, "pv", "1853"),
        cell(2, "volts", "12.1", Doubt.UNCLEAR, ["12.7"]),
        cell(3, "volts", "12.2", Doubt.UNCLEAR),
        cell(4, "volts", "12.3", Doubt.UNCLEAR),
        cell(5, "volts", "12.4", Doubt.UNCLEAR),
    )
    photographed(other_site, cell(1, "volts", "12.5", Doubt.UNCLEAR))
    waiting = {(entry.day.day, entry.field): entry.id for entry in held(database, site)}
    clock.advance(minutes=1)
    answer(supervisor, waiting[2, "pv"], value="1850")  # releases day 3, which nobody sees
    answer(supervisor, waiting[2, "volts"], value="12.1", pick="12.7")
    answer(supervisor, waiting[3, "volts"], action="strike")
    supervisor.post(f"/sites/KAP/values/{waiting[4, 'volts']}/accept")
    answer(admin, held(database, other_site)[0].id, value="12.5")
    archive = zipfile.ZipFile(io.BytesIO(supervisor.get("/files/crops.zip").data))
    rows = list(csv.DictReader(io.StringIO(archive.read("labels.csv").decode())))
    assert [(archive.read(r["file"]), r["label"], r["read_as"], r["outcome"], r["route"]) for r in rows] == [
        (b"crop 2 pv", "1850", "1850", "confirmed", "review"),
        (b"crop 2 volts", "12.7", "12.1", "corrected", "review"),
        (b"crop 4 volts", "12.3", "12.3", "confirmed", "console"),
    ]
    assert len(archive.namelist()) == 4 and changes(database)[-1] == "Exported reviewed crops"
    assert "with 4 crops" in jualog("export-crops", "-o", tmp_path / "all.zip").stderr
    assert "with 1 crop." in jualog("export-crops", "-o", tmp_path / "far.zip", "--site", "far").stderr
