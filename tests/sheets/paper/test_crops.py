"""Paper on a desk. Every scene is synthetic."""

import numpy as np
import pytest
from PIL import Image, ImageDraw

from devcore.alphabets import DEVANAGARI
from devcore.files.picture import Picture
from devcore.imaging.marks import Box
from devcore.sheets.paper.crops import propose_crops
from tests import page_scenes as scenes
from tests.conftest import shipped
from tests.sheets.paper.desks import DESKS, lying_on

pytestmark = pytest.mark.slow

INK = np.pad(scenes.writing(scenes.drawn_digits(DEVANAGARI))[:, :700], 60)
PAGE = Image.fromarray(scenes.on_page(INK))


def text_of(photo):
    (page,) = shipped("devanagari", "cnn").read_pages(photo)
    return tuple(page.lines(ascii_digits=True))


@pytest.mark.parametrize(("desk", "angle"), list(zip(DESKS, (3, 44, -70, 155), strict=True)))
@pytest.mark.parametrize("runs_off", [False, True])
def test_paper_is_read_on_any_desk_at_any_angle(desk, angle, runs_off):
    photo = lying_on(PAGE, desk, np.random.default_rng(0), angle=angle, runs_off=runs_off)
    assert text_of(photo) == scenes.ROWS


@pytest.mark.parametrize("desk", ["wood", "cloth"])
@pytest.mark.parametrize("seed", range(2))
def test_the_part_in_shadow_is_read_too(desk, seed):
    photo = lying_on(PAGE, desk, np.random.default_rng(seed), angle=25, is_shaded=True)
    assert text_of(photo) == scenes.ROWS


@pytest.mark.parametrize("desk", DESKS)
def test_writing_close_to_the_edge_is_read_whole(desk):
    close = Image.fromarray(scenes.on_page(np.pad(INK[Box.of_mask(INK > 0).slices], 6)))
    assert text_of(lying_on(close, desk, np.random.default_rng(0), angle=-12)) == scenes.ROWS


def test_a_glyph_that_the_edge_cuts_is_unsure():
    top, bottom = np.flatnonzero(INK.any(axis=1))[[0, -1]]
    cut = PAGE.crop((0, 0, PAGE.width, bottom - (bottom - top) // 30))
    photo = lying_on(cut, "wood", np.random.default_rng(0), angle=5)
    (page,) = shipped("devanagari", "cnn").read_pages(photo)
    doubted = {glyph.row for glyph in page.glyphs if "edge of the paper" in (glyph.doubt or "")}
    assert doubted == {len(scenes.ROWS)}


def test_the_shadow_under_an_edge_is_no_writing():
    shaded = PAGE.copy()
    ImageDraw.Draw(shaded).line((7, 70, 7, 115), 60, 3)
    assert text_of(lying_on(shaded, "wood", np.random.default_rng(0), angle=5)) == scenes.ROWS


def test_a_board_on_a_wall_is_read():
    photo = lying_on(PAGE, "wood", np.random.default_rng(0), angle=30)
    assert text_of(~photo) == scenes.ROWS


def test_the_whole_picture_is_always_offered_in_both_polarities():
    photo = lying_on(PAGE, "cloth", np.random.default_rng(0), angle=20)
    first, *others = propose_crops(Picture(photo))
    whole, inverse = (crop.grey for crop in others if crop.zones is None)
    assert first.zones is not None and np.array_equal(whole, ~inverse)
