"""PDF pages as pictures."""

import math
import threading
from collections.abc import Iterator
from contextlib import closing

import numpy as np
import pypdfium2 as pdfium

from devcore.errors import ImageError
from devcore.files.picture import WORKING_PIXELS, Picture
from devcore.limits import check_page_count, check_pixels

# PDFium is not thread-safe, even across documents. Every call holds this lock, closing included:
# an object left to the garbage collector would be closed on whichever thread runs next.
_PDFIUM = threading.RLock()
_DOTS_PER_POINT = 200 / 72


def render_pages(data: bytes, skip: int) -> Iterator[Picture]:
    with _PDFIUM:
        try:
            document = pdfium.PdfDocument(data)
        except pdfium.PdfiumError as error:
            if error.err_code == pdfium.raw.FPDF_ERR_PASSWORD:
                raise ImageError("The PDF needs a password. Save a copy without one.") from error
            raise
        count = len(document)
    try:
        check_page_count(count)
        for index in range(skip, count):
            with _PDFIUM, closing(document[index]) as page:
                picture = _render(page)
            yield picture
    finally:
        with _PDFIUM:
            document.close()


def _render(page: pdfium.PdfPage) -> Picture:
    for scan in page.get_objects(filter=[pdfium.raw.FPDF_PAGEOBJ_IMAGE]):
        check_pixels(*scan.get_px_size())
    width, height = page.get_size()
    scale = min(_DOTS_PER_POINT, math.sqrt(WORKING_PIXELS / (width * height)))
    with closing(page.render(scale=scale, rev_byteorder=True)) as bitmap:
        return Picture(np.array(bitmap.to_numpy()[..., :3]), _DOTS_PER_POINT / scale)
