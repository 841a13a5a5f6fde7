"""Files as people save them give the same answer as a clean PNG."""

import json
import zipfile

import numpy as np
import pytest
from PIL import Image
from PIL.PngImagePlugin import PngInfo

from devcore import ImageError
from devcore.data.synthetic.examples import example_picture
from devcore.files.decode import load_pages, load_picture
from tests.conftest import shipped
from tests.crafted import SMALL, pdf, pdf_form, retagged, tiff_of
from tests.scenes import FORMATS, SCENES, saved

GLYPHS = [("devanagari", label) for label in "०२५७"] + [("arabic-indic", label) for label in "٠١٦"]
GLYPHS += [("devanagari-characters", label) for label in ("ग", "अं")]


@pytest.mark.slow
@pytest.mark.parametrize("variant", FORMATS | SCENES)
def test_a_variant_reads_as_the_clean_picture_does(variant):
    make = (FORMATS | SCENES)[variant]
    answers = [
        shipped(alphabet, "cnn").recognize(make(Image.fromarray(example_picture(label)))).label
        for alphabet, label in GLYPHS
    ]
    assert answers == [label for _, label in GLYPHS]


def test_the_format_is_told_by_content_whatever_the_name(devcore, tmp_path):
    names = ["my scan.PNG", "तीन.jpeg", "no extension", "wrong.pdf"]
    for name, kind in zip(names, ("JPEG", "PDF", "TIFF", "GIF"), strict=True):
        (tmp_path / name).write_bytes(saved(example_picture("३"), kind))
    result = devcore("recognize", "--json", *(tmp_path / name for name in names))
    lines = [json.loads(line) for line in result.stdout.splitlines()]
    assert [(line["file"], line["label"]) for line in lines] == [
        (str(tmp_path / n), "३") for n in names
    ]


def test_iphone_heic(data):
    with zipfile.ZipFile(data / "field/arabic-indic-photos.zip") as photos:
        names = [name for name in photos.namelist() if photos.read(name)[4:8] == b"ftyp"]
        answers = [shipped("arabic-indic").recognize(photos.read(name)).label for name in names]
    assert names
    assert answers == [name.split("/")[1] for name in names]


@pytest.mark.parametrize("kind", ["TIFF", "PDF"])
def test_every_page_is_loaded_in_order(kind):
    first, *rest = (Image.fromarray(example_picture(label)) for label in "१२३")
    pages = load_pages(saved(first, kind, save_all=True, append_images=rest))
    assert [shipped().recognize(page).label for page in pages] == list("१२३")


@pytest.mark.parametrize(
    "convert",
    [
        lambda a: a / 255,
        lambda a: a < 128,
        lambda a: a.astype(float),
        lambda a: np.dstack([a] * 3),
        lambda a: a.astype(np.uint16) * 257,
    ],
)
def test_arrays(convert):
    assert shipped().recognize(convert(example_picture("६"))).value == 6


def test_a_sideways_picture_can_be_turned():
    assert shipped().recognize(np.rot90(example_picture("४")), rotate=90).value == 4


@pytest.mark.parametrize(("size", "kind"), [((12_000, 9000), "JPEG"), ((4961, 7016), "PNG")])
def test_the_largest_pictures_that_people_bring(size, kind):
    page = Image.new("L", size, 255)
    page.paste(Image.fromarray(example_picture("८")).resize((900, 900)), (2000, 3000))
    picture = load_picture(saved(page, kind, compress_level=1))
    assert shipped().recognize(picture).value == 8
    assert picture.pixels.shape[1] * picture.scale == pytest.approx(size[0], rel=0.01)


def with_text(image, text):
    (info := PngInfo()).add_itxt("XML:com.adobe.xmp", text, zip=True)
    return saved(image, pnginfo=info)


def sixteen_bit_ppm(image):
    values = np.asarray(image.convert("RGB")).astype(">u2") * 257
    return b"P6 %d %d 65535\n" % image.size + values.astype(">u2").tobytes()


def spoilt_exif(image, kind):
    (exif := Image.Exif())[0x010F] = "maker"
    content = saved(image, kind, exif=exif)
    assert b"MM\0*" in content
    return content.replace(b"MM\0*", bytes(4))


def flattened(image, kind, **options):
    return saved(image.resize((image.width, image.height // 2)), kind, dpi=(200, 100), **options)


SAME_PIXELS = {
    "AVIF": lambda image: saved(image, "AVIF"),
    "JPEG 2000": lambda image: saved(image, "JPEG2000"),
    "JPEG 2000 codestream": lambda image: saved(image, "JPEG2000", no_jp2=True),
    "PBM": lambda image: saved(image.convert("1", dither=Image.Dither.NONE), "PPM"),
    "PGM": lambda image: saved(image, "PPM"),
    "PGM as text": lambda image: (
        b"P2\n# scan\n%d %d 255\n" % image.size + b" ".join(b"%d" % v for v in image.tobytes())
    ),
    "PPM": lambda image: saved(image.convert("RGB"), "PPM"),
    "16-bit PPM": sixteen_bit_ppm,
    **{
        f"broken EXIF {kind}": lambda image, kind=kind: spoilt_exif(image, kind)
        for kind in ("JPEG", "PNG", "WEBP", "AVIF")
    },
    "broken JFIF": lambda image: b"\xff\xd8\xff\xe0\0\x06JFIF" + saved(image, "JPEG")[2:],
    "large XMP": lambda image: with_text(image, "x" * 3_000_000),
    "preview first": lambda image: tiff_of((image.reduce(4), 1), (image, 0)),
    "preview last": lambda image: tiff_of((image, 2), (image.reduce(4), 1)),
    **{
        f"flat pixels {kind}": lambda image, kind=kind: flattened(image, kind)
        for kind in ("TIFF", "PNG", "JPEG", "BMP")
    },
    **{
        f"flat pixels, turned {kind}": lambda image, kind=kind: flattened(
            image.rotate(90), kind, exif=TURNED
        )
        for kind in ("TIFF", "JPEG")
    },
    "a resolution that is nonsense": lambda image: saved(image, dpi=(1, 300)),
}
(TURNED := Image.Exif())[0x0112] = 6


@pytest.mark.parametrize("variant", SAME_PIXELS)
def test_a_variant_gives_one_page_of_the_same_pixels(variant):
    clean = example_picture("३")
    (picture,) = load_pages(SAME_PIXELS[variant](Image.fromarray(clean)))
    grey = np.asarray(Image.fromarray(picture.pixels).convert("L"))
    assert np.abs(grey.astype(int) - clean).mean() < 3


def test_a_fax_keeps_the_scale_of_each_axis():
    picture = load_picture(flattened(Image.new("1", (200, 200)), "TIFF"))
    assert (picture.scales, picture.turned(90).scales) == ((1, 0.5), (0.5, 1))


def test_a_pdf_form_field_is_drawn_without_a_highlight():
    field = b"<< /Subtype /Widget /FT /Tx /T (n) /Rect [0 0 200 200] /AP << /N 6 0 R >> >>"
    content = pdf(
        field,
        pdf_form(b"0 0 100 200 re f", images=b""),
        page=b"/Annots [5 0 R]",
        catalog=b"/AcroForm << /Fields [5 0 R] >>",
    )
    pixels = load_picture(content).pixels
    assert (pixels[250, 100].tolist(), pixels[250, 450].tolist()) == ([0] * 3, [255] * 3)


@pytest.mark.parametrize(
    "content",
    [
        saved(SMALL, "JPEG").replace(b"\xff\xc0\0\x11\x08", b"\xff\xc0\0\x11\x0c"),
        retagged(saved(SMALL, "TIFF"), {259: 34712}),
        retagged(saved(SMALL, "TIFF"), {262: 32803}),
        saved(SMALL, "BMP")[:30] + b"\4" + saved(SMALL, "BMP")[31:],
        b"\xff\x0a" + bytes(99),
        b'<?xml version="1.0"?>\n<svg/>',
    ],
    ids=["12-bit JPEG", "TIFF compression", "TIFF colours", "BMP compression", "JPEG XL", "SVG"],
)
def test_an_unsupported_form_is_not_called_damaged(content):
    with pytest.raises(ImageError, match="not supported"):
        load_picture(content)
