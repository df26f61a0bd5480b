import json

import pytest


@pytest.fixture
def file(tmp_path):
    def write(text):
        (tmp_path / "in.csv").write_text(text)
        return tmp_path / "in.csv"

    return write


def test_import_and_export(jualog, site, file):
    result = jualog("import", "KAP", file("date,volts,Sign\n2024-06-05,12.6,AK\n2024-06-06,low,AK\n"))
    assert result.exit_code == 0
    assert (
        result.stdout == "KAP, 2024-06-05. Values: 1 recorded, 0 unchanged, 0 corrected, 0 held, 1 refused.\n"
    )
    assert result.stderr.splitlines() == [
        "Column 'Sign' is ignored: not a known heading.",
        "Line 3, 'volts': 'low' refused. It is not a number.",
    ]
    assert [row["volts"] for row in json.loads(jualog("export", "KAP", "--format", "json").stdout)] == [12.6]
    assert jualog("export", "KAP", "--format", "json", "--from", "2024-06-06").stdout == "[]\n"


def test_a_preview_as_json_saves_nothing(jualog, site, file):
    result = jualog("import", "KAP", file("date,volts,x\n2024-06-05,12.6,1\n"), "--dry-run", "--json")
    assert json.loads(result.stdout)["recorded"][0]["value"] == 12.6
    assert len(jualog("export", "KAP").stdout.splitlines()) == 1


def test_a_question_names_its_flag(jualog, site, file):
    path = file("date,volts\n05/06/2024,12.6\n")
    result = jualog("import", "KAP", path)
    assert result.exit_code == 1
    assert "--date-order mdy   (month first: 6 May 2024)" in result.stderr
    assert "2024-05-06" in jualog("import", "KAP", path, "--date-order", "mdy").stdout


def test_a_file_without_a_readable_row_fails(jualog, site, file):
    result = jualog("import", "KAP", file("date,volts\nsoon,12.6\n"))
    assert (result.exit_code, result.stdout) == (1, "")
    assert "Line 2" in result.stderr


def test_xlsx_needs_a_file_whose_name_tells_the_format(jualog, site, tmp_path):
    assert "-o FILE" in jualog("export", "KAP", "--format", "xlsx").stderr
    jualog("export", "KAP", "-o", tmp_path / "out.xlsx")
    assert (tmp_path / "out.xlsx").read_bytes().startswith(b"PK")


def test_sites_in_and_out(jualog, file):
    path = file("code,volts,meters,timezone,country,phone\nMTO,48,pv,Africa/Nairobi,KE,0722000001\n")
    assert "1 created" in jualog("import-sites", path).stdout
    assert json.loads(jualog("export-sites", "--format", "json").stdout)[0]["phone"] == "+254722000001"
    assert jualog("import-sites", file("code,volts\nNEW,12\n")).exit_code == 1
