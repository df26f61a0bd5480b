from pathlib import Path

import pytest

from tests.transcript import Player

TRANSCRIPTS = sorted((Path(__file__).parent / "transcripts").glob("*.txt"))


@pytest.mark.parametrize("path", TRANSCRIPTS, ids=lambda path: path.stem)
def test_transcript(path, database, clock):
    Player(database, clock).play(path)


@pytest.mark.parametrize(
    ("ending", "complaint"), [("", "surplus reply"), ("< 5 Jun saved: 12.7V...", "got: 5 Jun saved: 12.6V")]
)
def test_a_surplus_or_different_reply_fails_a_transcript(ending, complaint, database, clock, site, tmp_path):
    (tmp_path / "t.txt").write_text(f"> V 12.6\n{ending}")
    with pytest.raises(AssertionError, match=complaint):
        Player(database, clock).play(tmp_path / "t.txt")
