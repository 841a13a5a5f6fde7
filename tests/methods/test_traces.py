"""What the lessons replay agrees with what the classifiers used."""

from functools import cache

import numpy as np
import pytest
from scipy import ndimage
from scipy.special import expit

from devcore.alphabets import ALPHABETS, ARABIC_INDIC, DEVANAGARI
from devcore.data.synthetic.examples import example_labels, example_picture
from devcore.imaging.glyph import Glyph, glyph_ink, normalize, prepare_glyph
from devcore.methods.cnn import Cnn
from devcore.methods.jpeg import ZIGZAG, quantisation_table
from devcore.methods.skeleton import describe, loop_holes
from devcore.methods.traces import convnet as cnn_traces
from devcore.methods.traces.confusion import find_confusion
from devcore.methods.traces.decisions import rule_forks, tree_forks
from devcore.methods.traces.loops import closed_gaps, filled_loops
from devcore.methods.traces.network import flips_towards, network_inputs, network_layers
from devcore.methods.traces.practice import Practice
from devcore.methods.traces.thinning import peels
from devcore.methods.traces.training import training_run
from devcore.methods.traces.walks import contour_walk, skeleton_walk
from devcore.methods.traces.waves import compressed, wave_amounts, wave_pictures
from devcore.model import load_model
from devcore.networks import convnet
from devcore.networks.mlp import Mlp
from devcore.paths import SHIPPED_MODELS

pytestmark = pytest.mark.slow


@cache
def methods(alphabet):
    return load_model(SHIPPED_MODELS, alphabet).methods


@cache
def examples(alphabet):
    return [prepare_glyph(example_picture(each), alphabet) for each in example_labels(alphabet)]


@cache
def practice(alphabet):
    return Practice(alphabet, {each: example_picture(each) for each in example_labels(alphabet)})


def blots(count):
    noise = np.random.default_rng(0).normal(size=(count, 60, 60))
    inked = ndimage.gaussian_filter(noise, (0, 5, 5)) > 0.02
    return [Glyph(image.astype(np.uint8) * 255) for image in inked]


def verdicts(method_id, alphabet=DEVANAGARI, extra=6):
    return methods(alphabet)[method_id].classify(examples(alphabet) + blots(extra))


@pytest.mark.parametrize("method_id", ["segments-binary", "segments-halftone", "grid"])
def test_the_units_add_up_to_what_the_classifier_had(method_id):
    for verdict in verdicts(method_id):
        inputs, *used = verdict.evidence.layers
        layers = network_layers(methods(DEVANAGARI)[method_id], "network", inputs)
        for layer, activations in zip(layers, used, strict=True):
            assert expit(layer.sums) == pytest.approx(activations)


def test_the_walker_takes_each_link_once_and_seldom_jumps():
    for verdict in verdicts("shadow-chain", extra=0):
        links = verdict.evidence.links
        walk = contour_walk(links)
        assert sorted(walk[:, :3].tolist()) == np.argwhere(links).tolist()
        assert np.mean(np.abs(np.diff(walk[:, 1:3], axis=0)).max(axis=1) > 2) < 0.1


def test_peeling_goes_from_the_ink_to_the_classifiers_skeleton():
    def pieces(mask):
        return ndimage.label(mask, np.ones((3, 3)))[1]

    for verdict in verdicts("terminals", extra=0):
        skeleton = verdict.evidence.skeleton
        gone = peels(skeleton)
        assert np.array_equal(gone > 0, skeleton.image & ~skeleton.thinned)
        assert np.mean(gone[gone > 0] == gone.max()) < 0.1
        for peel in range(1, gone.max()):
            ink = skeleton.thinned | (gone >= peel)
            assert not ndimage.binary_erosion(ink, np.ones((3, 3)))[gone == peel].any()
            assert pieces(ink) == pieces(skeleton.image)
        assert sorted(skeleton_walk(skeleton.types > 0).tolist()) == (
            np.argwhere(skeleton.types).tolist()
        )


def test_the_first_yes_of_the_flow_is_the_rules_answer():
    found = verdicts("terminals", ARABIC_INDIC, extra=60)
    assert {None, *ARABIC_INDIC.labels} == {verdict.label for verdict in found}
    for verdict in found:
        forks = rule_forks(verdict.evidence.skeleton)
        asked = next((i for i, fork in enumerate(forks) if fork.is_yes), len(forks))
        assert [line for line in verdict.evidence.path if line.startswith("Not this")] == [
            f"Not this: {fork.words}" for fork in forks[:asked]
        ]
        assert verdict.label == (forks[asked].if_yes[0] if asked < len(forks) else None)
        assert all(verdict.label in (*fork.if_no, None) for fork in forks[:asked])


def test_the_flow_follows_the_tree_to_its_answer():
    for verdict in verdicts("terminals"):
        forks = tree_forks(methods(DEVANAGARI)["terminals"], verdict.evidence.skeleton)
        for fork, line in zip(forks, verdict.evidence.path, strict=True):
            (outcome,) = fork.outcomes
            assert line.lower().startswith(outcome.check.measure)
            assert fork.is_yes == (np.float32(outcome.value) > outcome.check.limit)
        assert (forks[-1].if_yes if forks[-1].is_yes else forks[-1].if_no)[0] == verdict.label


def test_the_waves_add_up_to_the_blocks_and_round_to_the_vector():
    evidence = verdicts("dct")[3].evidence
    amounts = wave_amounts(evidence.image)
    blocks = np.tensordot(amounts, wave_pictures(), 1).reshape(8, 8, 8, 8)
    assert blocks.swapaxes(1, 2).reshape(64, 64) + 128 == pytest.approx(
        255 * np.pad(evidence.image, 2), abs=0.01
    )
    assert np.array_equal(
        np.rint(amounts / quantisation_table(50).ravel()[ZIGZAG]), evidence.vector
    )
    lengths = [compressed(evidence.image, quality).lengths.sum() for quality in (5, 50, 95)]
    assert lengths[0] < lengths[1] == evidence.length < lengths[2]


def tiny_cnn():
    """Other sizes than the shipped network's, with the poolings elsewhere."""
    rng, sizes = np.random.default_rng(0), (1, 3, 4, 5, 6, 7)
    shapes = {f"conv{i}": (3, 3, sizes[i], sizes[i + 1]) for i in range(5)}
    arrays = {"pools": np.array([0, 1, 1, 0, 1]), "temperature": np.array(9), "threshold": 0.5}
    for name, shape in (shapes | {"hidden": (4 * 4 * 7, 9), "output": (9, 10)}).items():
        arrays[f"{name}.weight"] = rng.normal(0, 0.3, shape)
        arrays[f"{name}.bias"] = rng.normal(0, 0.1, shape[-1])
    return Cnn(DEVANAGARI, {name: np.asarray(array) for name, array in arrays.items()})


@pytest.mark.parametrize("is_shipped", [True, False])
def test_the_cnns_stages_add_up_to_its_verdict(is_shipped):
    method = methods(DEVANAGARI)["cnn"] if is_shipped else tiny_cnn()
    (verdict,) = method.classify(examples(DEVANAGARI)[3:4])
    image = verdict.evidence.image
    *layers, output = cnn_traces.stages(method, image)
    chances = convnet.probabilities(output.maps.reshape(1, -1), float(method.arrays["temperature"]))
    expected = pytest.approx([dict(verdict.ranking)[each] for each in DEVANAGARI.labels], abs=1e-4)
    assert chances[0].tolist() == expected
    assert cnn_traces.hiding(method, image).chances[0].tolist() == expected
    for stage in layers:
        sums = stage.parts.sum(axis=1) + stage.biases
        assert sums.clip(0) == pytest.approx(stage.maps.max(axis=(1, 2)), abs=1e-3)
    responses = cnn_traces.filter_responses(method, image)
    assert responses.max(axis=(1, 2)).clip(0) == pytest.approx(layers[0].maps.max(axis=(1, 2)))


def test_a_maps_strongest_place_depends_on_its_frame_alone():
    method, image = tiny_cnn(), np.random.default_rng(1).random((32, 32), dtype=np.float32)
    for depth, stage in enumerate(cnn_traces.stages(method, image)[:4]):
        unit = int(stage.maps.max(axis=(1, 2)).argmax())
        top, left, side = stage.fields[unit]
        frame = np.s_[max(top, 0) : top + side, max(left, 0) : left + side]
        framed = np.zeros_like(image)
        framed[frame] = image[frame]
        assert framed.sum() < 0.6 * image.sum()
        again = cnn_traces.stages(method, framed)[depth].maps[unit]
        assert again.flat[stage.maps[unit].argmax()] >= stage.maps[unit].max() - 1e-4


def test_hiding_a_square_is_asking_the_network_without_it():
    method = methods(DEVANAGARI)["cnn"]
    image = verdicts("cnn", extra=0)[3].evidence.image
    hiding = cnn_traces.hiding(method, image)
    (top, left), hidden = hiding.corners[5], image.copy()
    hidden[top : top + cnn_traces.COVER, left : left + cnn_traces.COVER] = 0
    scores = convnet.logits(hidden[None, :, :, None], method.weights)[0]
    assert hiding.scores[6] == pytest.approx(scores, abs=1e-3)
    assert hiding.importance.max() == 1
    top, left = hiding.corners[hiding.scores[1:, hiding.scores[0].argmax()].argmin()]
    assert (
        hiding.importance[top : top + cnn_traces.COVER, left : left + cnn_traces.COVER].min() == 1
    )


@pytest.mark.parametrize(
    ("method_id", "name"),
    [
        ("segments-halftone", "network"),
        ("grid", "network"),
        ("shadow-chain", "shadow"),
        ("shadow-chain", "chain"),
    ],
)
def test_a_recorded_run_trains_a_network_of_the_methods_own_shape(method_id, name):
    method, samples = methods(DEVANAGARI)[method_id], practice(DEVANAGARI).varied
    run = training_run(method, name, samples)
    shipped = Mlp.from_arrays(method.arrays, name)
    assert [w.shape for w in run.networks[0].weights] == [w.shape for w in shipped.weights]
    assert len(run.networks) == len(run.right) == 21
    assert run.right[0] < 0.4 * len(samples) < 0.8 * len(samples) < run.right[-1]
    assert np.mean(run.errors[-5:]) < np.mean(run.errors[:5]) / 2
    answers = [
        run.outputs(network_inputs(verdict)[name])[-1].argmax()
        for verdict in method.classify(samples.glyphs)
    ]
    assert (answers == samples.classes).sum() == run.right[-1]


def test_the_grids_run_is_fed_noise_in_just_the_rounds_that_it_names(monkeypatch):
    is_noisy, gradients = [], Mlp.gradients

    def watched(network, inputs, targets):
        is_noisy.append(not np.isin(inputs, (0, 1)).all())
        return gradients(network, inputs, targets)

    monkeypatch.setattr(Mlp, "gradients", watched)
    run = training_run(methods(DEVANAGARI)["grid"], "network", practice(DEVANAGARI).varied)
    assert len(run.noisy_rounds) == 10
    assert is_noisy == [step // run.batches in run.noisy_rounds for step in range(20 * run.batches)]


@pytest.mark.parametrize("alphabet", ALPHABETS.values(), ids=ALPHABETS)
def test_every_method_really_confuses_the_pair_that_is_found_for_it(alphabet):
    for method in methods(alphabet).values():
        found = find_confusion(method, methods(alphabet)["cnn"], practice(alphabet))
        assert found.right.label != found.wrong.label
        assert found.right.verdict.label == found.wrong.verdict.label == found.right.label
        assert found.wrong.verdict.method == method.id


def test_the_flips_that_are_offered_give_the_answer_that_was_wanted():
    method, offered = methods(DEVANAGARI)["grid"], 0
    for verdict in verdicts("grid", extra=0):
        cells = verdict.evidence.cells
        assert flips_towards(method, cells, verdict.label) == []
        for label in DEVANAGARI.labels:
            if flips := flips_towards(method, cells, label):
                flipped = cells ^ np.isin(np.arange(35), flips).reshape(7, 5)
                assert method.classify_cells(flipped[None], [None])[0].label == label
                offered += 1
    assert offered > 80


def test_a_closed_gap_runs_from_ink_to_ink_across_the_mouth():
    ring = np.abs(np.hypot(*(np.indices((60, 60)) - 29.5)) - 24) < 3
    assert closed_gaps(describe(ring * np.uint8(255))) == []
    ring[24:36, 30:] = False
    (gap,) = closed_gaps(describe(ring * np.uint8(255)))
    assert sorted([gap.start.y, gap.end.y]) == pytest.approx([23.5 / 60, 36.5 / 60], abs=0.02)
    assert min(gap.start.x, gap.end.x) > 0.8

    skeletons = [describe(glyph.grey) for glyph in practice(DEVANAGARI).varied.glyphs[:60]]
    opened = [each for each in skeletons if loop_holes(each.image)[1]]
    assert len(opened) > 5
    for skeleton in opened:
        for gap, _ in zip(closed_gaps(skeleton), skeleton.loops, strict=True):
            ends = np.array([gap.start, gap.end, np.mean([gap.start, gap.end], axis=0)])
            columns, rows = (60 * ends).astype(int).T
            assert skeleton.image[rows, columns].tolist() == [True, True, False]


@pytest.mark.parametrize(("label", "count"), [("३", 1), ("०", 0), ("४", 0), ("८", 0)])
def test_a_drawn_loop_is_called_filled_only_if_it_was(label, count):
    ink = glyph_ink(example_picture(label), DEVANAGARI)
    filled = filled_loops(ink, describe(normalize(ink, DEVANAGARI).grey))
    assert [point.region for point in filled] == ["middle left"] * count
