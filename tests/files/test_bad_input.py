import io
import json

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from PIL import Image
from scipy import ndimage

from devcore import ImageError, NoInkError, Recognition
from devcore.data.synthetic.examples import example_picture
from tests.conftest import shipped
from tests.scenes import saved

KINDS = ("PNG", "JPEG", "BMP", "GIF", "WEBP", "TIFF", "PDF", "AVIF", "JPEG2000", "PPM")


def paper(noise, side=600, grain=0.0):
    values = ndimage.gaussian_filter(np.random.default_rng(0).normal(size=(side, side)), grain)
    return (205 + noise * values / values.std()).clip(0, 255).astype(np.uint8)


def lit(light, side=600):
    down, across = np.indices((side, side)) / side
    return saved((paper(2, side) * light(across, down)).astype(np.uint8), "JPEG")


def empty_cell():
    return saved(np.pad(np.pad(np.full((200, 200), 255, np.uint8), 3), 15, constant_values=255))


BAD = {
    "small shaded paper": (lit(lambda x, y: 0.7 + 0.3 * x, side=40), "blank|noise"),
    "vignette": (lit(lambda x, y: 1 - (x - 0.5) ** 2 - (y - 0.5) ** 2), "blank|noise"),
    "shadow in a corner": (
        lit(lambda x, y: 0.8 + 0.2 * np.tanh(30 * (x + y - 0.3))),
        "blank|noise",
    ),
    "shadow across": (lit(lambda x, y: 0.8 + 0.2 * np.tanh(30 * (x + y / 3 - 0.6))), "blank|noise"),
    "empty form cell": (empty_cell(), "blank"),
    "empty": (b"", "empty"),
    "text": (b"name,value\n", "not an image"),
    "white": (saved(np.full((200, 200), 255, np.uint8)), "blank"),
    "black": (saved(np.zeros((200, 200), np.uint8)), "blank"),
    "one pixel": (saved(np.zeros((1, 1), np.uint8)), "blank"),
    "transparent": (saved(Image.new("RGBA", (50, 50))), "blank"),
    "shaded paper": (
        saved((paper(2) * np.linspace(0.5, 1, 600)).astype(np.uint8), "JPEG"),
        "blank|noise",
    ),
    **{f"noise {n}": (saved(paper(n)), "blank|noise") for n in (3, 10, 25)},
    "small noise": (saved(paper(8, side=32)), "blank|noise"),
    "coarse noise": (saved(paper(6, grain=2), "JPEG"), "blank|noise"),
    "static": (saved(np.random.default_rng(0).random((200, 200)) < 0.5), "noise"),
    "dust": (saved(np.random.default_rng(0).random((400, 400)) > 0.003), "noise"),
    **{
        f"half a {k}": ((whole := saved(example_picture("१"), k))[: len(whole) // 2], "truncated")
        for k in KINDS
    },
}


@pytest.mark.parametrize("alphabet", ["devanagari", "arabic-indic"])
@pytest.mark.parametrize("name", BAD)
def test_the_cause_is_named(name, alphabet):
    content, cause = BAD[name]
    for read in (shipped(alphabet).recognize, shipped(alphabet).read_sheet):
        with pytest.raises(ImageError, match=cause):
            read(content)


def test_blank_ruled_paper_has_no_glyphs():
    page = np.full((900, 700), 250, np.uint8)
    page[50::80] = page[51::80] = 140
    for read in (shipped().recognize, shipped().read_sheet):
        with pytest.raises(NoInkError):
            read(page)


@pytest.mark.parametrize(
    "source",
    [np.zeros(5), np.zeros((0, 4)), np.full((9, 9), np.nan), np.zeros((9, 9, 7)), 42, None, "a\0b"],
)
def test_things_that_are_not_pictures(source):
    with pytest.raises(ImageError, match="Expected"):
        shipped().recognize(source)


@given(
    st.sampled_from(KINDS),
    st.lists(st.tuples(st.integers(0, 300), st.integers(0, 255)), max_size=4),
)
def test_damaged_bytes_give_an_answer_or_a_message(kind, changes):
    content = bytearray(saved(example_picture("२"), kind))
    for place, value in changes:
        content[place] = value
    (result,) = shipped("devanagari", "cnn").recognize_many([bytes(content)])
    assert isinstance(result, Recognition | ImageError)


def test_a_truncated_pillow_image():
    with pytest.raises(ImageError, match="PNG file is truncated"):
        shipped().recognize(Image.open(io.BytesIO(BAD["half a PNG"][0])))


def test_a_batch_goes_on_past_bad_files(devcore, tmp_path):
    (tmp_path / "good.png").write_bytes(saved(example_picture("७")))
    (tmp_path / "empty.png").touch()
    (tmp_path / "bare").mkdir()
    result = devcore(
        "recognize",
        "--json",
        *(tmp_path / name for name in ("empty.png", "gone.png", "bare", "good.png")),
    )
    *bad, good = map(json.loads, result.stdout.splitlines())
    assert result.exit_code == 1
    assert [set(line) for line in bad] == [{"file", "error"}] * 3
    assert good["value"] == 7
