"""How much input is accepted. Each limit is checked from a header, before anything is decoded."""

from devcore.errors import ImageError

MEGABYTE = 2**20

MAX_FILE_BYTES = 256 * MEGABYTE  # an uncompressed 16-bit colour A4 scan at 600 dpi is 200 MB
MAX_PIXELS = 120_000_000
MAX_SIDE = 200_000  # every row costs memory, however few pixels it has
MAX_DECODING_BYTES = 800 * MEGABYTE  # for all threads together; it sets each format's own limit
MAX_PAGES = 200
MAX_SHEET_MARKS = 20_000

MAX_DATASET_FILES = 250_000
MAX_DATASET_BYTES = 2048 * MEGABYTE
MAX_MODEL_BYTES = 32 * MEGABYTE

# One visitor of the web app shares the server with a class.
MAX_SERVER_WORK_BYTES = 1024 * MEGABYTE
MAX_VISITOR_SAMPLES = 3000
MAX_VISITOR_ZIP_BYTES = 128 * MEGABYTE


def check_file_size(size: int) -> None:
    if size > MAX_FILE_BYTES:
        raise ImageError(f"The file is too large: the limit is {MAX_FILE_BYTES // MEGABYTE} MB.")


def check_page_count(count: int) -> None:
    if count > MAX_PAGES:
        raise ImageError(f"The file has too many pages: the limit is {MAX_PAGES}. Split it.")


def check_pixels(width: int, height: int) -> None:
    if width * height > MAX_PIXELS:
        raise ImageError(
            f"The picture is too large: {width} x {height} pixels, and the limit is "
            f"{MAX_PIXELS // 10**6} megapixels. Save it at a lower resolution."
        )
    if max(width, height) > MAX_SIDE:
        raise ImageError(
            f"The picture is too long: {width} x {height} pixels, and the limit is "
            f"{MAX_SIDE:,} a side. Cut it into pieces."
        )
