"""PDF pages as pictures."""

import math
import re
import threading
from collections.abc import Iterator
from contextlib import closing

import numpy as np
import pypdfium2 as pdfium
from pypdfium2 import raw

from devcore.errors import ImageError
from devcore.files import memory
from devcore.files.picture import WORKING_PIXELS, Picture
from devcore.limits import MAX_DECODING_BYTES, MEGABYTE, check_page_count

# PDFium is not thread-safe, even across documents. Every call holds this lock, closing included:
# an object left to the garbage collector would be closed on whichever thread runs next.
_PDFIUM = threading.RLock()
_DOTS_PER_POINT = 200 / 72

# Bytes per pixel while an image is decoded, by its filter, and while it is kept afterwards.
_DECODING_BYTES = {"JPXDecode": 1 + 3 * memory.JPEG_2000_BYTES_PER_BAND, "DCTDecode": 7}
_KEPT_BYTES = 4
_CACHE_BYTES = 100 * MEGABYTE  # PDFium trims its cache to this, between a page's own objects

_IMAGE = re.compile(rb"/Subtype\s*/Image\b")
_SIDES = [re.compile(rb"/%s\s+(\d{1,10})\b(?!\s+\d+\s+R)" % key) for key in (b"Width", b"Height")]
_LONGEST_DICTIONARY = 4096


def render_pages(data: bytes, skip: int) -> Iterator[Picture]:
    unlisted = max((_need(*image, data) for image in _declared_images(data)), default=0)
    with _PDFIUM:
        document = _open(data)
        count = len(document)
    try:
        check_page_count(count)
        for index in range(skip, count):
            with _PDFIUM, closing(document[index]) as page:
                need = _page_need(page, unlisted, data)
                with memory.reserved(need):
                    memory.check_available(need)
                    picture = _render(page)
            yield picture
    finally:
        with _PDFIUM:
            document.close()


def _open(data: bytes) -> pdfium.PdfDocument:
    try:
        document = pdfium.PdfDocument(data)
    except pdfium.PdfiumError as error:
        if error.err_code == raw.FPDF_ERR_PASSWORD:
            raise ImageError("The PDF needs a password. Save a copy without one.") from error
        if error.err_code == raw.FPDF_ERR_SECURITY:
            raise ImageError("The PDF's encryption is not supported. Print it to a PDF.") from error
        raise
    if document.init_forms():  # or form fields are not drawn
        raw.FPDF_RemoveFormFieldHighlight(document.formenv)
    return document


def _render(page: pdfium.PdfPage) -> Picture:
    width, height = page.get_size()
    scale = min(_DOTS_PER_POINT, math.sqrt(WORKING_PIXELS / (width * height)))
    scale = min(scale, math.sqrt(WORKING_PIXELS) * 10 / max(width, height))  # a hair-thin page
    flags = raw.FPDF_RENDER_LIMITEDIMAGECACHE  # or every photo on the page stays decoded
    with closing(page.render(scale=scale, rev_byteorder=True, extra_flags=flags)) as bitmap:
        return Picture(np.array(bitmap.to_numpy()[..., :3]), _DOTS_PER_POINT / scale)


def _page_need(page: pdfium.PdfPage, unlisted: int, data: bytes) -> int:
    """The bytes that drawing the page takes: its costliest image, and those that are kept."""
    costliest, own, grouped = max(unlisted, len(data)), 0, 0
    for image, is_grouped in _images(page):
        width, height = image.get_px_size()
        costliest = max(costliest, _need((width, height), " ".join(image.get_filters()), data))
        kept = min(_KEPT_BYTES * width * height, _CACHE_BYTES)
        own, grouped = (own, grouped + kept) if is_grouped else (own + kept, grouped)
    if grouped > MAX_DECODING_BYTES // 2 and costliest + grouped > MAX_DECODING_BYTES:
        raise ImageError(
            "The page is too large: it holds too many large pictures. Save it with pictures of a "
            "lower resolution."
        )
    return costliest + min(own, _CACHE_BYTES) + grouped + _KEPT_BYTES * WORKING_PIXELS


def _need(size: tuple[int, int], filters: str, data: bytes) -> int:
    costs = [cost for name, cost in _DECODING_BYTES.items() if name in filters]
    return memory.checked_need("PDF", size, max(costs, default=_KEPT_BYTES), len(data))


def _images(page: pdfium.PdfPage) -> Iterator[tuple[pdfium.PdfImage, bool]]:
    """Each image of the page and its annotations, and whether it lies in a group."""
    wanted = {"filter": [raw.FPDF_PAGEOBJ_IMAGE], "max_depth": 100}
    yield from ((image, image.level > 0) for image in page.get_objects(**wanted))
    for index in range(raw.FPDFPage_GetAnnotCount(page)):
        annotation = raw.FPDFPage_GetAnnot(page, index)
        try:
            for place in range(raw.FPDFAnnot_GetObjectCount(annotation)):
                part = pdfium.PdfObject(raw.FPDFAnnot_GetObject(annotation, place), page=page)
                if part.type == raw.FPDF_PAGEOBJ_IMAGE:
                    yield part, True
                elif part.type == raw.FPDF_PAGEOBJ_FORM:
                    yield from ((image, True) for image in page.get_objects(form=part, **wanted))
        finally:
            raw.FPDFPage_CloseAnnot(annotation)


def _declared_images(data: bytes) -> Iterator[tuple[tuple[int, int], str]]:
    """Sizes and filters from the file's text: PDFium lists no masks, nor images in patterns.

    An image's dictionary is never compressed or encrypted.
    """
    for found in _IMAGE.finditer(data):
        before = data[max(0, found.start() - _LONGEST_DICTIONARY) : found.start()]
        after = data[found.end() : found.end() + _LONGEST_DICTIONARY]
        dictionary = before.rpartition(b" obj")[2] + after.partition(b"stream")[0]
        width, height = (side.search(dictionary) for side in _SIDES)
        if width and height:
            yield (int(width[1]), int(height[1])), dictionary.decode("latin-1")
