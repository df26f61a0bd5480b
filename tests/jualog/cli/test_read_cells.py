import json

import cv2
from PIL import Image

from tests.written_cells import written_cell


def save(path, text):
    cv2.imwrite(str(path), written_cell(text))
    return path


def test_each_image_has_its_line_and_a_bad_one_stops_no_other(jualog, tmp_path):
    good, empty = save(tmp_path / "a.jpg", "36,2"), save(tmp_path / "b.png", "")
    (tmp_path / "cut.jpg").write_bytes(good.read_bytes()[:900])
    (tmp_path / "notes.png").write_text("36.2")
    page = Image.open(good)
    page.save(tmp_path / "two.pdf", save_all=True, append_images=[page.copy()])
    bad = [tmp_path / name for name in ("cut.jpg", "notes.png", "missing.jpg", "two.pdf", "")]
    result = jualog("read-cells", *bad, good, empty, "--json")
    lines = [json.loads(line) for line in result.stdout.splitlines()]
    assert [line["file"] for line in lines] == [str(path) for path in (*bad, good, empty)]
    assert [(line["text"], line["status"]) for line in lines] == [
        *[(None, "review")] * 5,
        ("36.2", "accepted"),
        ("", "review"),
    ]
    causes = ("cut short", "not a JPEG", "No such file", "one page", "Is a directory")
    assert all(cause in line["error"] for cause, line in zip(causes, lines, strict=False))
    assert result.exit_code == 1 and lines[5]["error"] is None


def test_times_are_read_when_asked_for(jualog, tmp_path):
    path = save(tmp_path / "time.png", "5:30")
    result = jualog("read-cells", path, "--form", "time", "--fast")
    assert (result.exit_code, result.stdout) == (0, f"{path}: 05:30 (accepted)\n")
