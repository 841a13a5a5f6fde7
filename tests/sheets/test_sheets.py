import csv
import io
import json

import numpy as np
import pytest
from PIL import Image
from scipy import ndimage

from devcore import SeveralGlyphsError
from devcore.alphabets import ARABIC_INDIC, DEVANAGARI
from devcore.data.sample_book import crops_zip
from devcore.data.synthetic.examples import PATHS, path_strokes
from devcore.data.synthetic.outsiders import SIGNS
from devcore.data.synthetic.sheet import EXAMPLE_ROWS, example_sheet
from devcore.imaging.marks import Box
from devcore.imaging.strokes import Stroke, render_strokes
from devcore.methods import METHODS
from devcore.sheets.paper.page import skew_angle
from tests.conftest import shipped
from tests.scenes import saved


def written(*rows, pitch=80, drift=0):
    strokes = [
        Stroke(
            stroke.points
            + np.array([60 + pitch * column, 70 + 170 * row + drift * column * (-1) ** row]),
            5,
        )
        for row, line in enumerate(rows)
        for column, label in enumerate(line)
        if label != " "
        for stroke in path_strokes(PATHS[label], size=100, pen=5)
    ]
    return render_strokes(strokes, 200 + pitch * max(map(len, rows)), 100 + 170 * len(rows)).copy()


@pytest.mark.parametrize("alphabet", [DEVANAGARI, ARABIC_INDIC], ids=lambda alphabet: alphabet.id)
@pytest.mark.parametrize("tilt", [0, 7, -12])
def test_the_example_sheet_at_a_tilt(alphabet, tilt):
    (page,) = shipped(alphabet.id).read_sheet(example_sheet(alphabet), rotate=-tilt).pages
    assert page.lines(ascii_digits=True) == list(EXAMPLE_ROWS)
    assert [glyph.sign for glyph in page.glyphs if glyph.label is None] == ["+"]


def test_skew_angle():
    rows = np.zeros((600, 900), np.uint8)
    rows[100:500:80, 100:800] = 255
    assert skew_angle(np.asarray(Image.fromarray(rows).rotate(-6)) > 0) == pytest.approx(6, abs=0.2)


def test_boxes_are_in_the_files_own_pixels():
    page = Image.fromarray(written("१२३४५६७")).rotate(6, expand=True, fillcolor=255)
    large = np.asarray(page.resize((page.width * 5, page.height * 5)))
    boxes = [glyph.box for glyph in shipped().read_sheet(large).glyphs]
    assert Box.around(boxes) == pytest.approx(Box.of_mask(large < 128), abs=8)


def test_broken_strokes_are_joined():
    page = written("२७०४ ६३")
    page[118:124] = page[:, 265:270] = 255
    assert shipped().read_sheet(page).text == "२७०४ ६३"


@pytest.mark.parametrize(("text", "pitch"), [("७००  ००", 60), ("२८४  ८२", 44)])
def test_touching_numerals_are_split(text, pitch):
    page = written(text, pitch=pitch)
    assert ndimage.label(page < 128)[1] < 5
    assert shipped().read_sheet(page).text.split() == text.split()


def test_uneven_rows():
    rows = "१२३४५६७८", "९०१२३४५६"
    assert shipped().read_sheet(written(*rows, drift=4)).text == "\n".join(rows)


def test_dot_zeros_are_kept_and_dust_is_not():
    rows = "١٠٠ ٢٠٥", "٠٠٠٠", "٧٠"
    page = written(*rows)
    page[20:23, 300:303] = page[120:122, 350:352] = 0
    assert shipped("arabic-indic").read_sheet(page).text == "\n".join(rows)


def test_a_table_and_a_stray_line_are_not_glyphs():
    page = np.pad(written("१२३", "४५६"), ((0, 50), (70, 0)), constant_values=40)
    page[:90, 480:484] = 0
    assert shipped().read_sheet(page).text == "१२३\n४५६"


@pytest.mark.parametrize("method", METHODS)
def test_any_method_can_be_the_reader(devcore, tmp_path, method):
    (tmp_path / "sheet.png").write_bytes(saved(written("०६ ६०")))
    assert devcore("read", tmp_path / "sheet.png", "--method", method).stdout == "०६ ६०\n"


@pytest.mark.parametrize(
    ("alphabet", "text"),
    [
        ("devanagari", "१२"),
        ("devanagari", "४  ५६"),
        ("arabic-indic", "١٠"),
        ("arabic-indic", "١١"),
        ("arabic-indic", "٢٢"),
        ("arabic-indic", "٢٠"),
        ("devanagari-characters", "क म"),
    ],
)
def test_several_glyphs_never_get_one_answer(alphabet, text):
    with pytest.raises(SeveralGlyphsError, match="sheet"):
        shipped(alphabet).recognize(written(text, pitch=60))


def test_pages_formats_and_a_blank_page(devcore, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    pages = [
        Image.new("L", (400, 300), 255),
        Image.fromarray(written("१२ ३")),
        Image.fromarray(written("४")),
    ]
    name = '=HYPERLINK("x"),१.pdf'
    (tmp_path / name).write_bytes(saved(pages[0], "PDF", save_all=True, append_images=pages[1:]))

    result = devcore("read", name, "gone.png")
    assert (result.stdout, result.exit_code) == ("१२ ३\n४\n", 1)
    assert "page 1: The picture is blank" in result.stderr

    content = devcore("read", name, "--format", "csv").stdout_bytes
    assert content.startswith(b"\xef\xbb\xbf")
    rows = list(csv.DictReader(io.StringIO(content.decode("utf-8-sig"))))
    assert {row["file"] for row in rows} == {"'" + name}
    assert [row["page"] + row["number"] + row["value"] for row in rows] == [
        "211",
        "212",
        "223",
        "314",
    ]

    lines = devcore("read", name, "--format", "json").stdout.splitlines()
    assert [json.loads(line)["ascii"] for line in lines] == [[], ["12 3"], ["4"]]


def test_crops_can_be_trained_on(devcore, tmp_path):
    glyphs = shipped().read_sheet(written("१२१२", "२१२१")).glyphs
    (tmp_path / "crops.zip").write_bytes(crops_zip((glyph.label, glyph.crop) for glyph in glyphs))
    result = devcore("train", tmp_path / "crops.zip", "--out", tmp_path, "--method", "dct")
    assert "dct: 100.0% of 2 held-out" in result.stdout


@pytest.mark.parametrize("alphabet", [DEVANAGARI, ARABIC_INDIC], ids=lambda alphabet: alphabet.id)
@pytest.mark.parametrize("size", [60, 100])
def test_operators_are_named(alphabet, size):
    signs = ("plus", "minus", "times", "divide", "equals")
    page = written("".join(f"{alphabet.labels[n]} " for n in range(2, 8)), pitch=110)
    strokes = [
        Stroke(stroke.points + np.array([220 + 220 * index, 120]) - size / 2, 5)
        for index, sign in enumerate(signs)
        for stroke in path_strokes(SIGNS[sign], size=size, pen=5)
    ]
    sheet = shipped(alphabet.id).read_sheet(
        np.minimum(page, render_strokes(strokes, *page.shape[::-1]))
    )
    assert [glyph.value for glyph in sheet.glyphs[::2]] == [2, 3, 4, 5, 6, 7]
    assert [glyph.text() for glyph in sheet.glyphs[1::2]] == list("+-×÷=")
    assert all(glyph.label is None and glyph.is_sign for glyph in sheet.glyphs[1::2])
    assert sheet.glyphs[7].sure
