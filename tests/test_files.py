"""Files as people save them give the same answer as a clean PNG."""

import json
import zipfile

import numpy as np
import pytest
from PIL import Image

from devcore.data.synthetic.examples import example_picture
from devcore.files.decode import load_pages, load_picture
from tests.conftest import shipped
from tests.scenes import FORMATS, SCENES, saved

GLYPHS = [("devanagari", label) for label in "०२५७"] + [("arabic-indic", label) for label in "٠١٦"]
GLYPHS += [("devanagari-characters", label) for label in ("ग", "अं")]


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
