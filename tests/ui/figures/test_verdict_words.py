"""What the Recognize and Compare pages say must follow from the evidence."""

import re
from dataclasses import replace
from html import unescape

import numpy as np
import pytest

from devcore import Recognizer
from devcore.alphabets import ARABIC_INDIC, DEVANAGARI, new_alphabet
from devcore.data.synthetic.examples import example_picture
from devcore.methods.misreading import twin_note, why_not
from devcore.methods.segments import NAMES
from devcore.model import Model, load_model
from devcore.networks.mlp import Mlp
from devcore.studies.experiments import Experiment
from devcore.studies.experiments.writers import NEW_PEOPLE, OWN, SAME_PEOPLE
from tests.conftest import STORED
from ui.compare.findings import paired_finding
from ui.compare.reruns import PAPERS, rerun_words
from ui.figures.answer import agreement, answer_panel
from ui.figures.cards import card_body, verdict_cards, verdict_row
from ui.recognize.provisional import provisional_slots
from ui.visit.drawing import example_strokes
from ui.visit.reading import Reading
from ui.visit.shipped import shipped_model, shipped_reports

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


@pytest.mark.parametrize(
    ("wrong", "words"),
    [
        ("", "All 5 published methods agree."),
        ("grid dct", "3 of the 5 published methods agree."),
        ("segments-binary", "4 of the 5 published methods agree, and so does version 1b."),
        (
            "segments-binary segments-halftone grid dct terminals",
            "1 of the 5 published methods agrees.",
        ),
        ("segments-halftone grid dct terminals shadow-chain", "only version 1a agrees."),
    ],
)
def test_the_two_versions_of_a_method_count_as_one(results, wrong, words):
    verdicts = {
        name: replace(verdict, label="१" if name in wrong.split() else "२")
        for name, verdict in results[0].verdicts.items()
    }
    assert agreement(verdicts, "२").endswith(words)


def test_the_cnn_has_one_confidence_in_the_answer_on_its_card_and_when_read_aloud(model, results):
    for result in results:
        panel = answer_panel(Reading("A test", result=result), DEVANAGARI)
        card = verdict_cards(result, model, {}, None).split("lesson:cnn")[1]
        (figure,) = re.findall(r"CNN is (\d+%) sure", panel)
        assert re.findall(r"(\d+%) sure", card) == [figure]
        assert re.search(r"finds: \S+ \d (\d+%)", unescape(card))[1] == figure


def test_the_score_of_our_tree_is_not_given_as_the_papers():
    for alphabet, is_ours in ((DEVANAGARI, True), (ARABIC_INDIC, False)):
        cards = verdict_cards(None, shipped_model(alphabet), shipped_reports(alphabet), None)
        assert ("by our tree" in cards) == is_ours


def test_a_users_labels_stay_text_in_the_answer_and_on_the_cards(model):
    alphabet = new_alphabet("<u>Mine", [f"<u>{value}" for value in range(10)])
    methods = {name: type(each)(alphabet, each.arrays) for name, each in model.methods.items()}
    own = Model(alphabet, methods, model.records)
    result = Recognizer(own).recognize(example_picture("४"))
    markup = "".join(
        [
            answer_panel(Reading("A test", result=result), alphabet),
            verdict_cards(result, own, {}, None),
            verdict_row(result.verdicts, result.label),
            *provisional_slots(own, example_strokes("४")).values(),
        ]
    )
    assert "&lt;u&gt;4" in markup
    assert "<u>" not in markup


@pytest.mark.parametrize(("best", "outside", "words"), [(0.75, 0.2, "75%"), (0.2, 0.75, "None")])
def test_the_cnn_card_names_its_longest_bar(results, best, outside, words):
    verdict = results[0].verdicts["cnn"]
    doubted = replace(
        verdict,
        confidence=best,
        ranking=((verdict.label, best), ("९", 0.05)),
        evidence=replace(verdict.evidence, outside=outside),
        doubt="It may not be in this alphabet.",
    )
    body = card_body(doubted, "", "unsure")
    assert words in body and "75% sure" in body
    assert ("None of these" in body) == (outside > best)
