import sys

import pypdfium2
import pytest
from PIL import Image

from messaging.language import language
from records.errors import JualogError
from templates import pdf


def test_a_page_cannot_read_a_file(tmp_path, monkeypatch):
    Image.new("L", (9, 9)).save(tmp_path / "private.png")
    monkeypatch.setattr(pdf, "render_html", lambda *_: f'<img src="{(tmp_path / "private.png").as_uri()}">')
    page = pypdfium2.PdfDocument(pdf.render_pdf("any.html", language("en")))[0]
    assert not list(page.get_objects(filter=[pypdfium2.raw.FPDF_PAGEOBJ_IMAGE]))


def test_a_missing_pango_is_named(monkeypatch):
    class WithoutPango:
        def __getattr__(self, name):
            raise OSError("cannot load library")

    monkeypatch.setitem(sys.modules, "weasyprint", WithoutPango())
    with pytest.raises(JualogError, match="libpango"):
        pdf.render_pdf("any.html", language("en"))
