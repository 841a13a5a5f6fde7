"""What released versions promised to programs, and what users stored with them.

Add to these tests; never loosen one. The stored pictures and samples are synthetic.
"""

import csv
import io
import json
import shutil

import numpy as np
import pytest
from PIL import Image

import devcore as package
from devcore.alphabets import DEVANAGARI
from devcore.data.sample_book import SampleBook
from devcore.studies.evaluation import load_reports
from devcore.studies.experiments import load_experiments
from tests.conftest import STORED

SAMPLES = STORED / "samples-layout-1.zip"
FOUR = STORED / "pictures/4.png"
METHODS = [
    "segments-binary",
    "segments-halftone",
    "grid",
    "shadow-chain",
    "terminals",
    "dct",
    "cnn",
]
GLYPH_KEYS = ["row", "number", "box", "label", "value", "confidence", "sure"]
FLAGS = {
    "app": "--port --host",
    "recognize": "--alphabet --method --models --json",
    "read": "--alphabet --method --rotate --format --models",
    "train": "--out --alphabet --method --seed",
    "evaluate": "--alphabet --method --models --json --save",
    "experiments": "--models --alphabet",
}


@pytest.fixture
def sheet(tmp_path):
    row = np.hstack(
        [np.asarray(Image.open(STORED / f"pictures/{n}.png"))[:, 25:115] for n in "470"]
    )
    Image.fromarray(np.pad(row, 60, constant_values=255)).save(path := tmp_path / "sheet.png")
    return path


def test_a_program_that_uses_every_public_name(sheet):
    from devcore import (
        DevcoreError,
        ImageError,
        ModelError,
        NoInkError,
        Recognition,
        Recognizer,
        SeveralGlyphsError,
        Sheet,
        SheetGlyph,
        SheetPage,
        Verdict,
    )

    assert {name for name in locals() if name[0].isupper()} <= set(package.__all__)
    recognizer = Recognizer.load(alphabet="devanagari", models=None, methods=["grid", "cnn"])
    result = recognizer.recognize(source=FOUR, rotate=0)
    assert isinstance(result, Recognition)
    assert (result.label, result.value, result.name) == ("४", 4, "chaar")
    assert (result.sure, result.doubt, result.confidence > 0.5) == (True, None, True)
    verdict = result.verdicts["cnn"]
    assert isinstance(verdict, Verdict)
    assert (verdict.method, verdict.sure, verdict.doubt) == ("cnn", True, None)
    assert verdict.ranking[0] == (verdict.label, verdict.confidence)

    blank = np.full((50, 50), 255, np.uint8)
    many = recognizer.recognize_many(sources=[FOUR.read_bytes(), blank, sheet, b"text"])
    assert list(map(type, many)) == [Recognition, NoInkError, SeveralGlyphsError, ImageError]
    assert issubclass(NoInkError, ImageError) and issubclass(SeveralGlyphsError, ImageError)
    assert issubclass(ImageError, DevcoreError) and issubclass(DevcoreError, ValueError)
    with pytest.raises(ModelError):
        Recognizer.load(models=sheet)

    read = recognizer.read_sheet(source=sheet, method="cnn", rotate=0)
    (page,) = recognizer.read_pages(source=sheet, method=None, rotate=0)
    assert isinstance(read, Sheet) and isinstance(page, SheetPage)
    assert (read.text, len(read.pages), len(read.glyphs)) == ("४७०", 1, 3)
    assert (page.number, page.problem, page.lines(ascii_digits=True)) == (1, None, ["470"])
    glyph = page.glyphs[0]
    assert isinstance(glyph, SheetGlyph)
    assert (glyph.row, glyph.number, glyph.label, glyph.value) == (1, 1, "४", 4)
    assert (glyph.sure, glyph.doubt, glyph.confidence > 0.5) == (True, None, True)
    assert (glyph.is_sign, glyph.follows_gap, glyph.crop.dtype) == (False, True, np.uint8)
    left, top, right, bottom = glyph.box
    assert 60 <= left < right <= 150 and 60 <= top < bottom <= 200

    rebuilt = SheetGlyph(1, 1, glyph.box, "४", 4, 0.9, None, glyph.crop, True, False)
    assert Sheet((SheetPage(1, (rebuilt,), None),)).text == "४"


@pytest.mark.parametrize("alphabet", ["devanagari", "arabic-indic", "devanagari-characters"])
def test_every_alphabet_has_every_method(alphabet):
    assert set(package.Recognizer.load(alphabet).recognize(FOUR).verdicts) >= set(METHODS)


@pytest.mark.parametrize("command", FLAGS)
def test_every_flag_is_still_offered(devcore, command):
    assert set(FLAGS[command].split()) <= set(devcore(command, "--help").stdout.split())


def test_the_keys_of_recognize(devcore):
    flags = ["--alphabet", "devanagari", "--method", "grid", "--method", "cnn", "--json"]
    result = devcore("recognize", FOUR, "gone.png", "--models", STORED / "format-1", *flags)
    good, bad = map(json.loads, result.stdout.splitlines())
    assert list(good)[:6] == ["file", "label", "value", "confidence", "sure", "methods"]
    assert list(good["methods"]["grid"])[:2] == ["label", "confidence"]
    assert (good["value"], list(bad), result.exit_code) == (4, ["file", "error"], 1)


def test_the_keys_and_columns_of_read(devcore, sheet):
    flags = ["--alphabet", "devanagari", "--method", "cnn", "--rotate", "0", "--format"]
    assert devcore("read", sheet, *flags, "text").stdout == "४७०\n"
    page = json.loads(devcore("read", sheet, *flags, "json").stdout)
    assert list(page)[:5] == ["file", "page", "rows", "ascii", "glyphs"]
    assert (page["rows"], page["ascii"]) == (["४७०"], ["470"])
    assert list(page["glyphs"][0])[:7] == GLYPH_KEYS
    content = devcore("read", sheet, *flags, "csv").stdout_bytes
    head, first, *_ = csv.reader(io.StringIO(content.decode("utf-8")))
    assert head[:9] == ["\ufefffile", "page", *GLYPH_KEYS]
    assert first[1:4] + first[5:7] + first[8:9] == ["1", "1", "1", "४", "4", "True"]


def test_train_and_the_keys_of_evaluate(devcore, tmp_path):
    flags = ["--alphabet", "devanagari", "--method", "dct"]
    assert devcore("train", SAMPLES, "--out", tmp_path, "--seed", 1, *flags).exit_code == 0
    result = devcore("evaluate", SAMPLES, "--models", tmp_path, "--json", "--save", *flags)
    report = json.loads(result.stdout)
    assert set(report) >= {"alphabet", "format", "methods"}
    method = report["methods"]["dct"]
    assert set(method) >= {"accuracy", "sha256", "bytes", "milliseconds", "collections"}
    score = method["collections"]["samples-layout-1"]
    assert set(score) >= {"accuracy", "interval", "count", "correct", "unsure", "confusion"}
    assert score["count"] == 17
    assert (tmp_path / "devanagari/scores.json").is_file()


def test_a_sample_zip_of_layout_1_opens_whole():
    book = SampleBook(DEVANAGARI)
    assert book.add_zip(SAMPLES.read_bytes()) == (17, [])
    found = [(sample.label, sample.is_synthetic) for sample in book.samples.values()]
    assert sorted(found) == [(label, False) for label in "१११२२२४४४"] + [("७", True)] * 8


@pytest.mark.parametrize("as_zip", [False, True])
def test_a_model_of_format_1_keeps_its_answers(tmp_path, as_zip):
    folder = STORED / "format-1"
    source = shutil.make_archive(tmp_path / "model", "zip", folder) if as_zip else folder
    recognizer = package.Recognizer.load(models=source)
    for name, answers in json.loads((STORED / "format-1-answers.json").read_bytes()).items():
        verdicts = recognizer.recognize(STORED / "pictures" / name).verdicts
        for method, (label, confidence) in answers.items():
            assert verdicts[method].label == label
            assert verdicts[method].confidence == pytest.approx(confidence, abs=0.02)


def test_measurements_of_format_1_open_whole():
    reports = load_reports(STORED / "measurements-1")
    assert list(reports) == METHODS
    assert reports["cnn"].scores["adbase"].correct == 1932
    experiments = load_experiments(STORED / "measurements-1")
    assert list(experiments) == ["halftone", "grid-noise", "combining", "rotation", "transfer"]
