import io
import struct
import zlib

import numpy as np
import pillow_heif
import pytest
from PIL import Image

from ocr.pages import MAX_BYTES, MAX_PAGES, open_pages
from ocr.results import Reason, Unreadable
from records.month import Month
from templates.sheet import blank_sheet_pdf
from tests.examples import make_site

pillow_heif.register_heif_opener()


def red_cornered(size=(240, 160)):
    image = Image.new("RGB", size, "white")
    image.paste("red", (0, 0, size[0] // 4, size[1] // 4))
    return image


def saved(image, kind, **options):
    file = io.BytesIO()
    image.save(file, kind, **options)
    return file.getvalue()


def refusal(data):
    with pytest.raises(Unreadable) as caught:
        list(open_pages(data))
    return caught.value.reason


@pytest.mark.parametrize(
    ("kind", "mode"),
    [
        ("JPEG", "RGB"),
        ("JPEG", "CMYK"),
        ("PNG", "P"),
        ("PNG", "RGBA"),
        ("WEBP", "RGB"),
        ("HEIF", "RGB"),
        ("PDF", "RGB"),
    ],
)
def test_each_format_gives_the_same_picture(kind, mode):
    (picture,) = open_pages(saved(red_cornered().convert(mode), kind))
    assert picture.shape[1] / picture.shape[0] == pytest.approx(1.5, abs=0.01)
    assert picture[10, 10].tolist() == pytest.approx([0, 0, 255], abs=12)
    assert picture[-10, -10].min() > 240


def test_exif_turns_the_picture():
    exif = Image.Exif()
    exif[0x0112] = 6  # to be shown a quarter turn clockwise
    (picture,) = open_pages(saved(red_cornered(), "JPEG", exif=exif))
    assert picture.shape[:2] == (240, 160)
    assert picture[10, -10, 0] < 20


def test_a_large_photo_is_shrunk_and_still_turned():
    exif = Image.Exif()
    exif[0x0112] = 6
    for kind in ("JPEG", "PNG"):
        (picture,) = open_pages(saved(red_cornered((4000, 400)), kind, exif=exif))
        assert picture.shape[:2] == (2000, 200)


def test_transparency_is_paper_and_sixteen_bits_keep_their_greys():
    assert next(open_pages(saved(Image.new("RGBA", (9, 9)), "PNG"))).min() == 255
    assert next(open_pages(saved(Image.fromarray(np.full((9, 9), 0x8000, np.uint16)), "PNG"))).max() == 128


def test_a_pdf_gives_each_page():
    assert (
        len(list(open_pages(saved(red_cornered(), "PDF", save_all=True, append_images=[red_cornered()] * 2))))
        == 3
    )


@pytest.mark.parametrize(
    "data", [b"", b"12.6 854.3", b"%PDF-1.7 broken", saved(red_cornered(), "JPEG")[:700]]
)
def test_what_is_no_picture_is_refused(data):
    assert refusal(data) is Reason.NOT_A_PICTURE


def test_a_photo_cut_short_is_refused_after_printing_too():
    blank_sheet_pdf(make_site(), Month(2026, 6))
    assert refusal(saved(red_cornered(), "JPEG")[:700]) is Reason.NOT_A_PICTURE


@pytest.mark.parametrize("side", [9000, 60000])
def test_too_many_pixels_are_refused_from_the_header(side):
    small = saved(red_cornered(), "PNG")
    header = b"IHDR" + struct.pack(">II", side, side) + small[24:29]
    assert (
        refusal(small[:12] + header + struct.pack(">I", zlib.crc32(header)) + small[33:]) is Reason.TOO_LARGE
    )


def test_too_many_bytes_or_pages_are_refused():
    assert refusal(bytes(MAX_BYTES + 1)) is Reason.TOO_LARGE
    dot = Image.new("RGB", (4, 4))
    assert refusal(saved(dot, "PDF", save_all=True, append_images=[dot] * MAX_PAGES)) is Reason.TOO_LARGE
