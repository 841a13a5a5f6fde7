"""What `recognize` and `read` take, and where they write."""

import io
import json
import os
import subprocess
import sys

import pytest
from click.testing import CliRunner
from openpyxl import load_workbook

from devcore.cli import main
from devcore.data.synthetic.examples import example_picture
from tests.scenes import saved

FILES = {"scan1.png": "२", "scan[1].png": "४", "scan10.png": "७", "scan2.png": "५", "more/x": "८"}
QUICK = {"recognize": ["--json", "--method=cnn"], "read": ["--format=json", "--rotate=0"]}


@pytest.fixture(autouse=True)
def scans(tmp_path, monkeypatch):
    (tmp_path / "scans/more").mkdir(parents=True)
    monkeypatch.chdir(tmp_path / "scans")
    for name, label in FILES.items():
        (tmp_path / "scans" / name).write_bytes(saved(example_picture(label)))
    (tmp_path / "scans/labels.tsv").write_text("file\ttext\n")
    return tmp_path / "scans"


def answers(output):
    lines = map(json.loads, output.splitlines())
    return [line.get("error") or line.get("label") or line["rows"][0] for line in lines]


@pytest.mark.parametrize("command", QUICK)
@pytest.mark.parametrize(
    ("argument", "expected"),
    [
        (".", "८२५७४"),
        ("scan?.png", "२५"),
        ("*", "८२५७४"),
        ("../**/scan1*", "२७"),
        ("scan[1].png", "४"),
        ("scan[1]*", "४"),
        ("*.jpg", ["No picture matches this pattern."]),
        ("scan[2].png", ["The file cannot be opened: No such file or directory."]),
    ],
)
def test_folders_and_wildcards(devcore, command, argument, expected):
    result = devcore(command, argument, *QUICK[command])
    assert answers(result.stdout) == list(expected)
    assert result.exit_code == isinstance(expected, list)
    assert ("left out labels.tsv: not a picture" in result.stderr) == (argument in ".*")


@pytest.mark.parametrize("command", QUICK)
def test_standard_input(command):
    arguments = [command, "scan1.png", "-", "-", *QUICK[command]]
    result = CliRunner().invoke(main, arguments, input=saved(example_picture("३"), "PDF"))
    assert answers(result.stdout) == ["२", "३", "The file is empty (0 bytes)."]


def test_click_expands_nothing_on_windows(monkeypatch, capsys):
    monkeypatch.setattr("click.core.os", type("Windows", (), vars(os) | {"name": "nt"}))
    monkeypatch.setattr(sys, "argv", ["devcore", "recognize", "scan[1].png", *QUICK["recognize"]])
    with pytest.raises(SystemExit):
        main()
    assert answers(capsys.readouterr().out) == ["४"]


def test_a_wildcard_names_collections_too(devcore, scans):
    (scans / "more/x").rename((scans / "more/8").mkdir() or scans / "more/8/x")
    result = devcore("evaluate", "mo*", "more", "--method", "dct", "--json")
    assert list(json.loads(result.stdout)["methods"]["dct"]["collections"]) == ["more"]


def test_tables_go_to_a_file_or_a_pipe(devcore, scans):
    flags = ("scan?.png", "--rotate", 0, "--format")
    assert devcore("read", *flags, "table").stdout_bytes.decode() == '\ufeff"2"\r\n\r\n"5"\r\n'
    assert devcore("read", *flags, "xlsx", "--output", "out.xlsx").stdout == ""
    for content in (
        (scans / "out.xlsx").read_bytes(),
        devcore("read", *flags, "xlsx").stdout_bytes,
    ):
        assert [sheet["A1"].value for sheet in load_workbook(io.BytesIO(content))] == ["2", "5"]


@pytest.mark.parametrize(("source", "output"), [("gone.png", "labels.tsv"), ("more", "scan1.png")])
def test_output_costs_no_scan_and_no_earlier_result(devcore, scans, source, output):
    before = (scans / output).read_bytes()
    assert devcore("read", source, "--output", output).exit_code != 0
    assert (scans / output).read_bytes() == before


def test_no_library_prints_and_a_legacy_code_page_does_no_harm(scans):
    content = bytearray(saved(example_picture("१"), "TIFF", compression="tiff_lzw"))
    content[20:200] = b"\xff" * 180
    (scans / "bad.tif").write_bytes(content)
    (scans / "cut.tif").write_bytes(content[:-20])
    result = subprocess.run(
        [sys.executable, "-m", "devcore", "recognize", "*.tif", "-", *QUICK["recognize"]],
        input=saved(example_picture("३")),
        capture_output=True,
        env=os.environ | {"PYTHONIOENCODING": "cp1252"},
    )
    damaged = "The TIFF file is truncated or damaged. Save or send it again."
    assert (answers(result.stdout), result.stderr) == ([damaged, damaged, "३"], b"")
