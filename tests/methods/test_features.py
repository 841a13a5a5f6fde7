"""Each paper's features, on glyphs small enough to work out on paper."""

import io

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from PIL import Image

from devcore.alphabets import ALPHABETS, ARABIC_INDIC
from devcore.data.synthetic.examples import example_picture
from devcore.imaging.glyph import Glyph, prepare_glyph
from devcore.imaging.halftone import KERNELS, diffuse, halftone
from devcore.methods import dct, grid, jpeg, segments, shadow_chain
from devcore.methods.skeleton import describe
from devcore.methods.terminal_rules import apply_rules
from devcore.model import load_model
from devcore.paths import SHIPPED_MODELS


def inked(*places):
    image = np.zeros((60, 60), dtype=bool)
    for place in places:
        image[place] = True
    return image


def textbook_halftone(levels, kernel):
    values, (height, width) = levels.copy(), levels.shape
    for y, x in np.ndindex(height, width):
        error = values[y, x] - (values[y, x] >= 0.5)
        for (down, across), weight in np.ndenumerate(kernel):
            column = x + across - kernel.shape[1] // 2
            if y + down < height and 0 <= column < width:
                values[y + down, column] += error * weight / kernel.sum()
    return values >= 0.5


@given(st.sampled_from(list(KERNELS)), st.integers(1, 9), st.integers(1, 9), st.integers(0, 99))
def test_halftone_equals_the_pixel_by_pixel_loop(kernel, height, width, seed):
    levels = np.random.default_rng(seed).random((height, width))
    assert (halftone(levels[None], kernel)[0] == textbook_halftone(levels, KERNELS[kernel])).all()


def test_the_first_error_is_shared_7_3_5_1():
    values = diffuse(np.array([[[0, 0.32, 0], [0, 0, 0]]]), KERNELS["Floyd-Steinberg"])[0]
    assert values[0] == pytest.approx([0, 0.32, 0.32 * 7 / 16])
    assert values[1, 0] == pytest.approx(0.32 * 3 / 16)
    assert values[1, 1] == pytest.approx(0.32 * 5 / 16 + 0.14 * 3 / 16 + 0.06 * 7 / 16)
    assert values[1, 2] == pytest.approx(0.32 * 1 / 16 + 0.14 * 5 / 16 + values[1, 1] * 7 / 16)


def test_halftone_keeps_the_mean_grey():
    assert halftone(np.full((1, 60, 60), 0.3)).mean() == pytest.approx(0.3, abs=0.01)


@pytest.mark.parametrize(
    ("place", "lit"),
    [
        (np.s_[:2, 8:52], "ab"),
        (np.s_[8:52, -2:], "cd"),
        (np.s_[8:52, 29:31], "jn"),
        (np.s_[29:31, 8:52], "lp"),
        ((range(8, 24), range(8, 24)), "i"),
    ],
)
def test_a_stroke_lights_its_own_segments(place, lit):
    bits = segments.lit_segments(segments.segment_counts(inked(place)[None]), np.full(16, 0.1))[0]
    assert "".join(np.array(list(segments.NAMES))[bits]) == lit


def test_a_cell_that_ink_covers_by_exactly_a_fifth_is_off():
    """Each of these is 20 pixels and 4 sevenths, in another order: rounding must not decide."""
    glyphs = np.zeros((50, 60, 60), dtype=bool)
    rng = np.random.default_rng(0)
    for glyph in glyphs:
        glyph[:8, :12] = rng.permutation(96).reshape(8, 12) < 20
        glyph[8, rng.integers(12)] = True
    assert np.all(grid.cell_coverage(glyphs)[:, 0, 0] == grid.INK_SHARE)
    assert not grid.grid_cells(glyphs).any()


def test_grid_cells_of_an_l():
    cells = grid.grid_cells(inked(np.s_[:, :6], np.s_[-6:, :])[None])[0]
    assert cells.astype(int).tolist() == [[1, 0, 0, 0, 0]] * 6 + [[1, 1, 1, 1, 1]]


def test_shadows_of_a_block_in_the_first_octant():
    shares = shadow_chain.shadows(inked(np.s_[2:8, 32:47])[None])[0].mean(axis=2)
    assert shares[0].tolist() == [15 / 30, 6 / 30]
    assert not shares[1:].any()


@pytest.mark.parametrize(
    ("image", "direction"),
    [
        (inked(np.s_[20:26]), 0),
        (inked(np.s_[:, 20:26]), 2),
        (np.tri(60, k=4, dtype=bool) ^ np.tri(60, k=-4, dtype=bool), 3),
        ((np.tri(60, k=4, dtype=bool) ^ np.tri(60, k=-4, dtype=bool))[::-1], 1),
    ],
)
def test_chain_code_follows_a_bar(image, direction):
    histograms = shadow_chain.chain_histograms(shadow_chain.contour_links(image[None]))[0]
    assert histograms.max() == 1
    assert histograms.sum(axis=(0, 1)).argmax() == direction


def test_dct_of_flat_blocks():
    vector = dct.jpeg_vectors(inked(np.s_[6:14, 6:14])[None])
    assert vector[0, [0, 9], 0].tolist() == pytest.approx([-128 * 8 / 16, 127 * 8 / 16], abs=0.5)
    assert dct.vector_lengths(vector).tolist() == [64]
    assert jpeg.ZIGZAG[:10].tolist() == [0, 1, 8, 16, 9, 2, 3, 10, 17, 24]


@pytest.mark.parametrize("quality", [10, 50, 90])
def test_dct_reconstruction_equals_a_real_jpeg(quality):
    binary = prepare_glyph(example_picture("٤"), ARABIC_INDIC).binary
    Image.fromarray(np.pad(binary, 2).astype(np.uint8) * 255).save(
        file := io.BytesIO(), "JPEG", quality=quality
    )
    ours = jpeg.reconstruct(dct.jpeg_vectors(binary[None], quality)[0], quality)
    assert np.abs(ours - np.asarray(Image.open(file)) / 255).mean() < 0.005


@pytest.mark.parametrize(
    ("image", "terminals", "junctions", "loops"),
    [
        (inked(np.s_[:, 27:33]), ["top centre", "bottom centre"], [], 0),
        (
            inked(np.s_[:6], np.s_[:, 27:33]),
            ["top left", "top right", "bottom centre"],
            ["top centre"],
            0,
        ),
        (
            inked(np.s_[27:33], np.s_[:, 27:33]),
            ["top centre", "middle left", "middle right", "bottom centre"],
            ["middle centre"],
            0,
        ),
        (~inked(np.s_[6:54, 6:54]), [], [], 1),
        (inked(np.s_[:, 27:33], np.s_[28:32, 33:37]), ["top centre", "bottom centre"], [], 0),
    ],
    ids=["bar", "T", "cross", "ring", "bar with a spur"],
)
def test_skeleton_points(image, terminals, junctions, loops):
    shape = describe(image.astype(np.uint8) * 255)
    assert sorted(point.region for point in shape.terminals) == sorted(terminals)
    assert [point.region for point in shape.junctions] == junctions
    assert len(shape.loops) == loops


@pytest.mark.parametrize("label", ARABIC_INDIC.labels)
def test_the_rules_read_the_chart(label):
    answer, path = apply_rules(describe(prepare_glyph(example_picture(label), ARABIC_INDIC).grey))
    assert answer == label
    assert label in path[-1]


def test_no_rule_fits_a_comb():
    comb = inked(np.s_[27:33], np.s_[:, 5:11], np.s_[:, 27:33], np.s_[:, 49:55])
    (verdict,) = (
        load_model(SHIPPED_MODELS, ARABIC_INDIC, ["terminals"])
        .methods["terminals"]
        .classify([Glyph(comb.astype(np.uint8) * 255)])
    )
    assert (verdict.label, verdict.confidence, verdict.sure) == (None, None, False)


@pytest.mark.parametrize("alphabet", ALPHABETS.values(), ids=ALPHABETS)
def test_a_batch_equals_its_glyphs_one_by_one(alphabet):
    extremes = [inked(), ~inked(), inked((30, 30))]
    glyphs = [Glyph(image.astype(np.uint8) * 255) for image in extremes]
    glyphs += [prepare_glyph(example_picture(label), alphabet) for label in alphabet.labels[:4]]
    for method in load_model(SHIPPED_MODELS, alphabet).methods.values():
        for together, glyph in zip(method.classify(glyphs), glyphs, strict=True):
            (alone,) = method.classify([glyph])
            assert dict(alone.ranking) == pytest.approx(dict(together.ranking), abs=1e-4)
