"""The Sheet page's state, without a browser."""

from dataclasses import replace

import numpy as np
import pytest
from PIL import Image

from devcore.alphabets import DEVANAGARI
from tests.scenes import saved
from tests.test_sheets import written
from ui.visit import sheet_desk
from ui.visit.sheet_desk import DROPPED, SheetDesk


@pytest.fixture
def desk():
    first, *rest = map(
        Image.fromarray, (written("१", "३१४१५"), np.rot90(written("२४")), written("७"))
    )
    (desk := SheetDesk()).add("three.tif", saved(first, "TIFF", save_all=True, append_images=rest))
    return desk


def read(desk):
    return [number for _, number in desk.read(DEVANAGARI)]


def test_an_interrupted_reading_goes_on_where_it_stopped(desk):
    next(desk.read(DEVANAGARI))
    assert read(desk) == [2, 3]
    assert read(desk) == []


def test_one_page_can_be_turned(desk):
    read(desk)
    desk.files[desk.shown[0]].turn(2)
    assert read(desk) == [2]
    assert [page.final().lines()[-1] for page in desk.pages.values()] == ["३१४१५", "२४", "७"]


def test_corrections_rejoin_numbers_and_renumber_rows(desk):
    read(desk)
    page = desk.pages[desk.shown]
    glyphs = list(page.as_read.glyphs)
    glyphs[3] = replace(glyphs[3], label=None, is_sign=True)
    page = replace(page, as_read=replace(page.as_read, glyphs=tuple(glyphs)))
    assert page.final().lines() == ["१", "३१ ? १५"]
    page.corrections.update({glyphs[0].box: DROPPED, glyphs[3].box: "९"})
    assert page.final().lines() == ["३१९१५"]
    assert {glyph.row for glyph in page.final().glyphs} == {1}

    desk.method_id = "shadow-chain"
    read(desk)
    assert desk.pages[desk.shown].final().glyphs[2].label == "९"


def test_a_visitors_pages_are_bounded(desk, monkeypatch):
    monkeypatch.setattr(sheet_desk, "MAX_PAGES", 2)
    assert read(desk) + read(desk) == [1, 2]
    assert len(desk.refusals) == 1
    assert "2 pages at most" in desk.refusals[0]
