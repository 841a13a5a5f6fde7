"""What the Recognize and Compare pages say must follow from the evidence."""

import re
from dataclasses import replace

import numpy as np
import pytest

from devcore import Recognizer
from devcore.alphabets import ARABIC_INDIC, DEVANAGARI
from devcore.data.synthetic.examples import example_picture
from devcore.methods.misreading import twin_note, why_not
from devcore.methods.segments import NAMES
from devcore.model import load_model
from devcore.networks.mlp import Mlp
from devcore.studies.experiments import Experiment
from devcore.studies.experiments.writers import NEW_PEOPLE, OWN, SAME_PEOPLE
from tests.conftest import STORED
from ui.compare.findings import paired_finding
from ui.compare.reruns import PAPERS, rerun_words
from ui.figures.answer import answer_panel
from ui.visit.reading import Reading

FROZEN = STORED / "format-1"


@pytest.fixture(scope="module")
def model():
    return load_model(FROZEN, DEVANAGARI)


@pytest.fixture(scope="module")
def results(model):
    rng = np.random.default_rng(0)
    pictures = [example_picture(label, rng) for label in DEVANAGARI.labels * 6]
    return [each for each in Recognizer(model).recognize_many(pictures) if getattr(each, "sure", 0)]


def test_the_segment_that_is_blamed_does_change_the_answer(model, results):
    method, blamed = model.methods["segments-binary"], 0
    network = Mlp.from_arrays(method.arrays, "network")
    for result in results:
        reason = why_not(result.label, method, result.verdicts)
        verdict = result.verdicts[method.id]
        assert not (reason and verdict.label == result.label)
        if found := re.search(r"Segment “(\w)” (on|off)", reason):
            bits = verdict.evidence.bits.copy()
            bits[NAMES.index(found[1])] = found[2] == "on"
            assert DEVANAGARI.labels[network.outputs(bits[None]).argmax()] == result.label
            blamed += 1
    assert blamed


def test_the_same_display_with_two_answers_is_put_down_to_two_networks(results):
    binary = results[0].verdicts["segments-binary"]
    assert not twin_note({"segments-binary": binary, "segments-halftone": binary})
    other = replace(binary, label="९" if binary.label != "९" else "०")
    assert "own network" in twin_note({"segments-binary": binary, "segments-halftone": other})


def test_an_ambiguous_glyph_shows_both_candidates(results):
    verdict = results[0].verdicts["cnn"]
    torn = replace(
        verdict,
        ranking=(("٢", 0.55), ("٣", 0.44)),
        evidence=replace(verdict.evidence, outside=0.01),
        doubt="It could be ٢ or ٣.",
    )
    result = replace(results[0], doubt=torn.doubt, verdicts={"cnn": torn})
    markup = answer_panel(Reading("A test", result=result), ARABIC_INDIC)
    assert re.findall('class="glyph">(.)<', markup) == ["٢", "٣"]
    assert "Not sure: 2 or 3" in markup


@pytest.mark.parametrize(
    ("own", "new", "words"),
    [
        ([1, 0.99], [0.6, 0.7], "only when testing on the samples it learnt from, in 1 of 2"),
        ([1, 1], [1, 1], "holds even for new people"),
        ([0.9, 0.9], [0.6, 0.7], "No draw reaches"),
    ],
)
def test_a_rerun_is_judged_whichever_way_it_falls(own, new, words):
    runs = {OWN: own, SAME_PEOPLE: [0.8, 0.8], NEW_PEOPLE: new}
    accuracies = {whom: [[score] for score in scores] for whom, scores in runs.items()}
    assert words in rerun_words(PAPERS[0], Experiment(["10"], accuracies, 500, [100]))


@pytest.mark.parametrize(
    ("gains", "words"),
    [
        ([0.005, 0.008, 0.0115], "<b>No clear difference</b> (likely between +0.0 and +1.6"),
        ([0.01, 0.011, 0.012], "<b>Yes, slightly</b>, by 1.1 points"),
        ([-0.05, -0.054, -0.046], "<b>No, it is worse</b>, by 5.0 points (likely 4.0 to 6.0)"),
    ],
)
def test_a_gain_is_not_claimed_where_the_printed_interval_holds_zero(gains, words):
    accuracies = {"new": [[0.5 + gain] for gain in gains], "old": [[0.5]] * 3}
    assert words in paired_finding(Experiment(["clean"], accuracies, 500), "new", "old")
