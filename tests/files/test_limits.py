"""Each limit holds before the work that it guards. Take a guard out, and a test here fails."""

import io
import json
import subprocess
import sys
import threading
import zipfile
from collections import namedtuple
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from PIL import Image

from devcore import ImageError, ModelError, Recognizer
from devcore.commands import reading
from devcore.data.synthetic.examples import example_picture
from devcore.errors import DataError
from devcore.files import memory
from devcore.files.archives import open_archive, zip_bytes
from devcore.files.decode import load_pages, load_picture, read_stream
from devcore.files.picture import Picture
from devcore.limits import MAX_DECODING_BYTES, MAX_FILE_BYTES, MAX_MODEL_BYTES, MAX_PAGES, MEGABYTE
from tests.conftest import require
from tests.crafted import FULL_PAGE, claiming, pdf, pdf_form, pdf_image, photo_page, tiff_of
from tests.scenes import saved

PHONE = (12_000, 9000)
STAMP = b"/Annots [<< /Subtype /Stamp /Rect [0 0 200 200] /AP << /N 5 0 R >> >>]"
HUGE_BY_REFERENCE = (pdf_image("7 0 R", "7 0 R"), b"30000")
# Caps the address space a number of megabytes above what the imports took.
UNDER_A_CAP = """
import resource, sys
import devcore.files.pdf
from devcore.files.decode import ImageError, load_picture
used = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
for spare, path in zip(sys.argv[1::2], sys.argv[2::2]):
    resource.setrlimit(resource.RLIMIT_AS, (used + int(spare) * 2**20, resource.RLIM_INFINITY))
    try:
        print("lightest", load_picture(path).pixels[5:-5, 5:-5].max())
    except ImageError as error:
        print(error)
"""

TOO_LARGE = {
    **{
        kind: (claiming(kind, 11_000, 11_000), "11000 x 11000 pixels.* 120 megapixels")
        for kind in ("PNG", "JPEG", "GIF", "BMP", "TIFF")
    },
    "far too large": (claiming("PNG", 50_000, 50_000), "50000 x 50000 pixels"),
    "a thread": (claiming("PNG", 1, 100_000_000), "too long"),
    "WebP": (claiming("WEBP", *PHONE), "WebP file is 52 megapixels"),
    "lossless WebP": (claiming("WEBP", *PHONE, lossless=True), "12000 x 9000.*WebP"),
    "extended WebP": (claiming("WEBP", *PHONE, xmp=b"x"), "12000 x 9000.*WebP"),
    "AVIF": (claiming("AVIF", *PHONE), "AVIF file is 59 megapixels"),
    "JPEG 2000": (claiming("JPEG2000", *PHONE), "JPEG 2000 file is 38 megapixels"),
    "progressive JPEG": (
        claiming("JPEG", 12_000, 9990, progressive=True, subsampling=0),
        "JPEG file is 119 megapixels",
    ),
    "TIFF in one strip": (claiming("TIFF", *PHONE, compression="tiff_lzw"), "TIFF file is 104"),
    "TIFF to be turned": (claiming("TIFF", *PHONE, tiffinfo={274: 6}), "TIFF file is 104"),
    "PNM as text": (b"P2 4000 3000 255 0", "PNM file is 10 megapixels"),
    "on a PDF page": (
        pdf(b"null", *HUGE_BY_REFERENCE, content=FULL_PAGE, images=b"/I 6 0 R"),
        "30000 x 30000",
    ),
    "in a PDF annotation": (
        pdf(pdf_form(FULL_PAGE), *HUGE_BY_REFERENCE, page=STAMP),
        "30000 x 30000",
    ),
    "as a PDF mask": (
        pdf(pdf_image(1, 1, b"/SMask 6 0 R"), pdf_image(30_000, 30_000), content=FULL_PAGE),
        "30000 x 30000",
    ),
    "JPEG 2000 in a PDF": (
        pdf(pdf_image(*PHONE, b"/Filter /JPXDecode"), content=FULL_PAGE),
        "PDF file is 44 megapixels",
    ),
    "a group of photos in a PDF": (
        pdf(pdf_form(b"/I Do " * 30), pdf_image(4000, 3000), content=FULL_PAGE),
        "too many large pictures",
    ),
}


@pytest.mark.parametrize("name", TOO_LARGE)
def test_too_many_pixels(name):
    content, cause = TOO_LARGE[name]
    with pytest.raises(ImageError, match=cause):
        load_picture(content)


@pytest.mark.parametrize(
    "source", [np.broadcast_to(np.uint8(9), (11_000, 11_000)), Image.new("1", (11_000, 11_000))]
)
def test_too_many_pixels_in_memory(source):
    with pytest.raises(ImageError, match="11000 x 11000"):
        load_picture(source)


def test_a_file_too_large_is_never_opened(tmp_path, monkeypatch):
    with (tmp_path / "huge.png").open("wb") as file:
        file.truncate(MAX_FILE_BYTES + 1)
    with monkeypatch.context() as patch, pytest.raises(ImageError, match="256 MB"):
        patch.setattr("pathlib.Path.open", None)
        load_picture(tmp_path / "huge.png")


def test_too_many_bytes_in_memory_or_from_a_pipe(monkeypatch):
    monkeypatch.setattr("devcore.limits.MAX_FILE_BYTES", 2 * MEGABYTE)
    pipe = io.BytesIO(bytes(9 * MEGABYTE))
    for read, source in ((read_stream, pipe), (load_picture, pipe.getvalue())):
        with pytest.raises(ImageError, match="limit is 2 MB"):
            read(source)
    assert pipe.tell() == 3 * MEGABYTE


@pytest.mark.parametrize("kind", ["TIFF", "PDF"])
def test_too_many_pages(kind):
    page = Image.new("L", (8, 8))
    with pytest.raises(ImageError, match="too many pages"):
        next(load_pages(saved(page, kind, save_all=True, append_images=[page] * MAX_PAGES)))


def test_previews_without_end(monkeypatch):
    monkeypatch.setattr("devcore.limits.MAX_PAGES", 2)
    with pytest.raises(ImageError, match="too many pages"):
        load_picture(tiff_of(*[(Image.new("L", (8, 8)), 1)] * 20))


def test_a_long_strip_shrinks_to_be_turned():
    turned = Picture(np.full((240, 16_000), 255, np.uint8)).turned(30)
    assert turned.pixels.size < 10_100_000
    assert turned.pixels.shape[1] * turned.scale == pytest.approx(13_976, rel=0.01)


def test_a_pdf_page_as_thin_as_a_hair():
    assert load_picture(pdf(box=b"0 0 9000000 0.01")).pixels.size < 10**6


def test_short_of_memory_nothing_is_lost_or_called_damaged(tmp_path):
    require(sys.platform == "linux", "Linux, to cap memory")
    (photos := tmp_path / "photos.pdf").write_bytes(photo_page(30, 2400))
    (webp := tmp_path / "a.webp").write_bytes(saved(Image.new("L", (3000, 2000)), "WEBP", method=0))
    runs = map(str, (20, webp, 40, photos, 260, photos))
    lines = subprocess.check_output([sys.executable, "-c", UNDER_A_CAP, *runs], text=True)
    assert [line[:14] for line in lines.splitlines()] == ["Memory ran out"] * 2 + ["lightest 0"]


NamedPicture = namedtuple("NamedPicture", "picture name")


def test_read_goes_on_when_memory_runs_out(devcore, tmp_path, monkeypatch):
    def load_pages(source):
        for picture in original_load(source):
            yield NamedPicture(picture, source)

    def read_pages(self, source, **options):
        if source.name.endswith("1.png"):
            raise MemoryError
        return original(self, source.picture, **options)

    original, original_load = Recognizer.read_pages, reading.load_pages
    monkeypatch.setattr(Recognizer, "read_pages", read_pages)
    monkeypatch.setattr(reading, "load_pages", load_pages)
    for name in ("1.png", "2.png"):
        (tmp_path / name).write_bytes(saved(example_picture("४")))
    result = devcore("read", tmp_path, "--format", "json", "--rotate", 0)
    first, second = map(json.loads, result.stdout.splitlines())
    assert (first["error"][:14], second["ascii"], result.exit_code) == ("Memory ran out", ["4"], 1)


@pytest.mark.parametrize("kind", ["PNG", "PDF"])
def test_decoding_waits_for_memory_that_another_upload_holds(kind, monkeypatch):
    content, is_waiting = saved(Image.new("L", (900, 900)), kind), threading.Event()
    wait = memory._freed.wait
    monkeypatch.setattr(memory._freed, "wait", lambda *args: is_waiting.set() or wait(*args))
    with ThreadPoolExecutor(1) as pool:
        with memory.reserved(MAX_DECODING_BYTES - 100_000):
            large = pool.submit(load_picture, content)
            assert is_waiting.wait(10)
            assert load_picture(saved(Image.new("L", (9, 9)))).pixels.size == 81  # no queue
            assert not large.done()
        assert large.result().pixels.max() < 9


def opened(source):
    with open_archive(source, most_files=10, most_bytes=MEGABYTE) as members:
        return [member.read() for member in members]


def bzip2_zip():
    with zipfile.ZipFile(buffer := io.BytesIO(), "w", zipfile.ZIP_BZIP2) as archive:
        archive.writestr("1/a.png", b"x")
    return buffer.getvalue()


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (zip_bytes({f"1/{n}.png": b"" for n in range(11)}), "too many files"),
        (zip_bytes({"1/a.png": bytes(2 * MEGABYTE)}), "too large"),
        (zip_bytes({"1/a.png": b"x"})[:-30], "damaged"),
        (bzip2_zip(), "unusual compression"),
    ],
    ids=["files", "bytes", "cut", "compression"],
)
def test_zip_limits(content, cause):
    with pytest.raises(DataError, match=cause):
        opened(content)


@pytest.mark.parametrize("names", [map(str, range(31)), ["n" * 5000]], ids=["entries", "bytes"])
def test_a_long_zip_directory_is_never_parsed(names, monkeypatch):
    content = zip_bytes(dict.fromkeys(names, b""))
    monkeypatch.setattr(zipfile, "ZipFile", None)
    with pytest.raises(DataError, match="too many files"):
        opened(content)


def test_folder_limits(tmp_path, monkeypatch):
    (tmp_path / "0").write_bytes(bytes(101))
    monkeypatch.setattr("devcore.files.archives.MAX_FILE_BYTES", 100)
    with pytest.raises(DataError, match="A file in it is too large"):
        opened(tmp_path)
    for number in range(11):
        (tmp_path / str(number)).write_bytes(b"")
    with pytest.raises(DataError, match="too many files"):
        opened(tmp_path)


def test_a_model_file_too_large(tmp_path):
    with (tmp_path / "model.json").open("wb") as file:
        file.truncate(MAX_MODEL_BYTES + 1)
    with pytest.raises(ModelError, match="too large"):
        Recognizer.load(models=tmp_path)
