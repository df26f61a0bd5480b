"""A deployment corrects a language, or adds one, with a file in JUALOG_HOME/locale."""

import pytest

from messaging.extraction import extract
from messaging.language import language, use_catalogues

HEADER = 'msgid ""\nmsgstr ""\n"Content-Type: text/plain; charset=UTF-8\\n"\n\n'
CORRECTION = 'msgid "Battery good."\nmsgstr "Batterie en bon état."\n'


@pytest.fixture
def drop(installation):
    folder = installation.settings.home / "locale"
    folder.mkdir()

    def write(name, content):
        (folder / name).write_bytes(content if isinstance(content, bytes) else content.encode())
        use_catalogues(folder)
        return folder / name

    yield write
    use_catalogues(None)


@pytest.mark.parametrize(
    "content",
    [
        CORRECTION,
        (HEADER + CORRECTION).replace("\n", "\r\n").encode("utf-8-sig"),
        (HEADER + CORRECTION).replace("\n", "\r\n").encode("utf-16"),
        (HEADER.replace("UTF-8", "ISO-8859-1") + CORRECTION).encode("latin-1"),
        HEADER.replace("UTF-8", "CHARSET") + CORRECTION,
        HEADER + '#, python-brace-format\nmsgid ""\n"Battery good."\nmsgstr ""\n"Batterie en "\n"bon état."',
    ],
    ids=["no header", "Notepad", "Notepad Unicode", "Latin-1", "from a template", "wrapped by Poedit"],
)
def test_one_correction_leaves_the_rest_as_shipped(content, drop):
    drop("fr.po", content)
    assert [language("fr").say(text) for text in ("Battery good.", "Yes")] == ["Batterie en bon état.", "Oui"]


def test_a_region_builds_on_its_language(drop):
    drop("fr_SN.PO", CORRECTION)
    assert [language("fr_sn").say(text) for text in ("Battery good.", "No")] == [
        "Batterie en bon état.",
        "Non",
    ]


def test_a_language_is_added_from_the_template(jualog, drop, phone, tmp_path):
    assert jualog("language", "template", "ha", "-o", tmp_path / "ha.po").exit_code == 0
    text = (tmp_path / "ha.po").read_text(encoding="utf-8")
    hausa = {
        "{day} saved: {values}.": "An ajiye {day}: {values}.",
        "YESTERDAY, YDAY, YESTRDAY, YESTADAY": "JIYA",
        "LANG, LANGUAGE": "HARSHE",
        "STATUS, STATE": "YANAYI",
        "Battery good.": "Batir yana da ƙarfi.",
    }
    for english, translated in hausa.items():
        text = text.replace(f'msgid "{english}"\nmsgstr ""', f'msgid "{english}"\nmsgstr "{translated}"')
    drop("ha.po", text)
    checked = jualog("language", "check", "ha")
    assert checked.exit_code == 0 and "ha (Hausa): 5 of" in checked.output and "ƙ as 'k'" in checked.output
    assert phone.send("harshe hausa").startswith("Language: Hausa.")
    assert phone.send("jiya V 12.6") == "An ajiye 4 Jun: 12.6V. Batir yana da karfi. Carry on."
    assert "4 Jun: 12.6V" in phone.send("yanayi")
    assert "3 Hausa" in phone.dial("6")


def test_blank_plurals_do_not_hide_the_shipped_ones(drop):
    drop(
        "sw.po", 'msgid "{count} open task."\nmsgid_plural "{count} open tasks."\nmsgstr[0] ""\nmsgstr[1] ""'
    )
    assert language("sw").say_count("{count} open task.", "{count} open tasks.", 2) == "Kazi 2 zimebaki."


@pytest.mark.parametrize(
    ("content", "complaint"),
    [
        ('msgid "Yes"\nmsgstr Ouais', "line 2 is not like"),
        ('msgid "Yes"\nmsgstr “Ouais”', "straight quotes"),
        ((HEADER + CORRECTION).encode("cp1252"), "Save it as UTF-8"),
        ('msgid ""\nmsgstr "Plural-Forms: nplurals=2; plural=(n >);\\n"', "Plural-Forms"),
        ('msgid "Batery good."\nmsgstr "Bonne."', "is not a message of this version"),
        ('#, fuzzy\nmsgid "Yes"\nmsgstr "Ouais"', "marked fuzzy"),
        ('msgid "Call {phone}."\nmsgstr "Appelez {numero}."', "wrong {placeholders}"),
        ('msgid "Call {phone}."\nmsgstr "Appelez."', "leaves out {phone}"),
        ('msgid "WHY"\nmsgstr "COMMENT"', "does not name a keyword for WHY"),
        ('msgid "MONTH"\nmsgstr "MOIS, MAI"', "MAI has several meanings"),
        ('msgid "MONTH"\nmsgstr "MOIS, OUT"', "OUT has several meanings"),
        ('msgid "UNDO"\nmsgstr "EFFACER, ARRÊT"', "ARRET is reserved"),
        ('msgid "TODAY"\nmsgstr "EN CE JOUR"', "EN CE JOUR is not read"),
        (f'msgid "No"\nmsgstr "{"Non " * 50}"', "longer than 160"),
    ],
    ids=lambda value: value if isinstance(value, str) and "msgid" not in value else "",
)
def test_a_slip_is_named_and_replies_go_on(content, complaint, jualog, drop, extracted_once):
    drop("fr.po", content)
    checked = jualog("language", "check", "fr")
    assert checked.exit_code == 1 and complaint in checked.output
    assert language("fr").say("Yes") == "Oui"
    assert language("fr").say("Call {phone}.", phone=1).startswith("Appelez")


@pytest.fixture(scope="module")
def all_phrases():
    return extract()


@pytest.fixture
def extracted_once(all_phrases, monkeypatch):
    monkeypatch.setattr("messaging.extraction.extract", lambda: all_phrases)


def test_update_keeps_translations_and_then_changes_nothing(jualog, drop, extracted_once):
    path = drop("fr.po", f'# Ours\n{HEADER}# Checked\n{CORRECTION}\nmsgid "Old"\nmsgstr "Vieux \\"mot\\""\n')
    jualog("language", "update", path)
    text = path.read_text(encoding="utf-8")
    assert CORRECTION in text and text.startswith("# Ours\n") and "# Checked\n" in text
    assert 'msgid "Yes"\nmsgstr ""' in text and '#~ msgstr "Vieux \\"mot\\""' in text
    jualog("language", "update", path)
    assert path.read_text(encoding="utf-8") == text
    jualog("language", "update", "--prune", path)
    assert "Vieux" not in path.read_text(encoding="utf-8")


def test_a_template_holds_the_translations_in_force_and_overwrites_nothing(
    jualog, drop, extracted_once, tmp_path
):
    drop("fr.po", CORRECTION)
    jualog("language", "template", "FR", "-o", tmp_path / "fr.po")
    text = (tmp_path / "fr.po").read_text(encoding="utf-8")
    assert CORRECTION in text and 'msgid "Yes"\nmsgstr "Oui"' in text and "nplurals=2" in text
    assert "exists already" in jualog("language", "template", "fr", "-o", tmp_path / "fr.po").output
    assert "not a language code" in jualog("language", "template", "French").output


def test_notepads_hidden_txt_is_pointed_out(jualog, drop, extracted_once):
    drop("fr.po.txt", CORRECTION)
    assert "must end in .po" in jualog("language", "check", "fr").output
