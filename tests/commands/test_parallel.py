"""Reading on every core gives what one core gives, and holds only a few pages."""

import io
import os
import pickle
import time

import pytest
from click.testing import CliRunner
from openpyxl import load_workbook

from devcore.cli import main
from devcore.commands import reading
from devcore.commands.parallel import map_in_order
from devcore.errors import DevcoreError
from tests.conftest import shipped
from tests.sheet_pages import page_of, tiff_of


def slower_at_first(item):
    time.sleep(0.1 * (item == 0))
    return item, os.getpid()


def test_results_come_in_order_and_few_items_are_taken_ahead():
    taken = []
    results = map_in_order(slower_at_first, (taken.append(n) or n for n in range(30)), jobs=2)
    for expected, (item, process) in zip(range(30), results, strict=True):
        assert item == expected and process != os.getpid()
        assert len(taken) <= expected + 4


def test_one_item_starts_no_process():
    assert list(map_in_order(slower_at_first, [1], jobs=8)) == [(1, os.getpid())]


def test_a_process_that_dies_is_explained():
    with pytest.raises(DevcoreError, match="--jobs 1"):
        list(map_in_order(os._exit, [1, 1], jobs=2))


def test_a_recognizer_can_be_sent_to_a_new_process_as_on_windows():
    recognizer = pickle.loads(pickle.dumps(shipped("devanagari", "cnn")))
    assert recognizer.read_sheet(page_of("456")).text == "४५६"


def test_pages_errors_and_notes_are_those_of_one_core(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(reading, "core_count", lambda: 2)
    blank = page_of(" ")
    (tmp_path / "a.tif").write_bytes(tiff_of(blank, page_of("456"), page_of("78")))
    (tmp_path / "blank.tif").write_bytes(tiff_of(blank))
    command = ["read", "a.tif", "gone.png", "blank.tif", "a.tif", "--rotate=0"]
    one, two = (CliRunner().invoke(main, [*command, f"--jobs={jobs}"]) for jobs in (1, 2))
    assert (two.stdout, two.stderr, two.exit_code) == ("४५६\n७८\n" * 2, one.stderr, 1)
    assert [line.split(":")[0] for line in two.stderr.splitlines()] == [
        *("a.tif, page 1", "gone.png", "blank.tif", "a.tif, page 1")
    ]


def test_numbers_are_for_excel_alone():
    content = tiff_of(page_of("456  007"))
    result = CliRunner().invoke(main, ["read", "-", "--format=xlsx", "--numbers"], content)
    assert list(load_workbook(io.BytesIO(result.stdout_bytes)).active.values) == [(456, "007")]
    refused = CliRunner().invoke(main, ["read", "-", "--numbers"], content)
    assert refused.exit_code == 2 and "--format xlsx" in refused.stderr
