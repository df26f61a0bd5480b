"""A file's bytes become pictures: BGR arrays, the right way up by their EXIF, of a bounded size."""

import io
import threading
import warnings
from collections.abc import Iterator

import cv2
import numpy as np
from PIL import Image, ImageOps

from ocr.results import Reason, Unreadable

MAX_BYTES = 30_000_000
MAX_PIXELS = 64_000_000
MAX_PAGES = 50
LONGEST_SIDE = 3000  # larger pictures are shrunk: more detail reads no better
_PDF_SIDE = 2200

PDFIUM_LOCK = threading.Lock()  # PDFium may be used by one thread at a time


def open_pages(data: bytes) -> Iterator[np.ndarray]:
    """The pages of a JPEG, PNG, WebP, HEIC or PDF. A file past a limit is refused before it is decoded."""
    if len(data) > MAX_BYTES:
        raise Unreadable(Reason.TOO_LARGE, f"The file is larger than {MAX_BYTES // 1_000_000} MB.")
    if b"%PDF-" in data[:1024] and not data.startswith((b"\xff\xd8", b"\x89PNG", b"RIFF")):
        return _pdf_pages(data)
    return iter([_photo(data)])


def _photo(data: bytes) -> np.ndarray:
    formats = ["JPEG", "PNG", "WEBP"]
    if data[4:8] == b"ftyp":
        import pillow_heif

        pillow_heif.register_heif_opener()
        formats = ["HEIF"]
    too_large = Unreadable(
        Reason.TOO_LARGE, f"The picture has more than {MAX_PIXELS // 1_000_000} megapixels."
    )
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # of odd EXIF, and of sizes that are refused just below
            image = Image.open(io.BytesIO(data), formats=formats)
            if image.width * image.height > MAX_PIXELS:
                raise too_large
            return _decoded(image)
    except Image.DecompressionBombError:
        raise too_large from None
    except Image.UnidentifiedImageError:
        raise Unreadable(Reason.NOT_A_PICTURE, "The file is not a JPEG, PNG, WebP, HEIC or PDF.") from None
    except (OSError, ValueError, SyntaxError, EOFError, RuntimeError) as error:
        raise Unreadable(Reason.NOT_A_PICTURE, "The picture is damaged or was cut short.") from error


def _decoded(image: Image.Image) -> np.ndarray:
    if image.mode.startswith("I"):  # a scanner's 16-bit grey, which Pillow would clip
        image = Image.fromarray((np.asarray(image) >> 8).astype(np.uint8))
    elif image.mode in ("1", "P"):
        image = image.convert("RGBA" if image.has_transparency_data else "RGB")
    factor = -(-max(image.size) // LONGEST_SIDE)
    if factor > 1:
        image.draft(None, (max(1, image.width // factor), max(1, image.height // factor)))
        image = image.reduce(-(-max(image.size) // LONGEST_SIDE))
    ImageOps.exif_transpose(image, in_place=True)
    if image.has_transparency_data:
        image = Image.alpha_composite(Image.new("RGBA", image.size, "white"), image.convert("RGBA"))
    return cv2.cvtColor(np.asarray(image if image.mode == "RGB" else image.convert("RGB")), cv2.COLOR_RGB2BGR)


def _pdf_pages(data: bytes) -> Iterator[np.ndarray]:
    import pypdfium2

    try:
        with PDFIUM_LOCK:
            document = pypdfium2.PdfDocument(data)
            count = len(document)
        try:
            if count > MAX_PAGES:
                raise Unreadable(Reason.TOO_LARGE, f"The PDF has more than {MAX_PAGES} pages.")
            for number in range(count):
                with PDFIUM_LOCK:
                    page = document[number]
                    bitmap = page.render(scale=_PDF_SIDE / max(*page.get_size(), 1))
                    picture = bitmap.to_numpy()[..., :3].copy()
                    bitmap.close()
                    page.close()
                yield picture
        finally:
            with PDFIUM_LOCK:
                document.close()
    except pypdfium2.PdfiumError as error:
        raise Unreadable(Reason.NOT_A_PICTURE, "The PDF is damaged or needs a password.") from error
