"""Each paper under its own conditions: why its figure and ours differ."""

from dataclasses import dataclass, replace

import numpy as np

from devcore.alphabets import DEVANAGARI, DEVANAGARI_CHARACTERS, LATIN, Alphabet
from devcore.studies.experiments import Experiment
from devcore.studies.experiments.writers import NEW_PEOPLE, OWN, SAME_PEOPLE
from ui.compare.curves import SERIES, writers_curve
from ui.compare.sections import collection_title, finding, saved_experiments
from ui.figures.words import counted, percent
from ui.visit.visitor import Visitor
from ui.widgets.basics import html, notice


@dataclass(frozen=True)
class Paper:
    title: str
    alphabet: Alphabet
    reader: str  # names its experiment
    conditions: str
    claims: dict[str, float]  # the first is the one that it makes most of
    writers: tuple[int, ...]  # the sizes to put in words; the nearest that was run stands in


PAPERS = (
    Paper(
        "7 × 5 grid",
        DEVANAGARI,
        "grid",
        "100% on 100 numerals by 10 people. It describes no separate test set.",
        {"claim": 1.0},
        (10,),
    ),
    Paper(
        "Segments, halftone",
        DEVANAGARI,
        "segments-halftone",
        "98% in its abstract and 93.8% in its table. It does not say how many samples or writers.",
        {"claim": 0.98, "table": 0.938},
        (1, 30),
    ),
    Paper(
        "JPEG (DCT)",
        DEVANAGARI,
        "dct",
        "55%, with a codebook made from 400 numerals by 40 people.",
        {"claim": 0.55},
        (40,),
    ),
    Paper(
        "Chain code",
        DEVANAGARI_CHARACTERS,
        "chain code",
        "73.4% for chain code alone, with about 1,084 letters by an unstated number of people.",
        {"claim": 0.734},
        (30,),
    ),
    Paper(
        "Shadows",
        DEVANAGARI_CHARACTERS,
        "shadow",
        "43.3% for shadows alone, on the same letters.",
        {"claim": 0.433},
        (30,),
    ),
    Paper(
        "Shadow + chain code",
        DEVANAGARI_CHARACTERS,
        "combined",
        "98% in its conclusion. We add the two networks with the paper’s own weights.",
        {"claim": 0.98},
        (30,),
    ),
)
# Which script the reruns use, and what there is to say of their collection.
_ON_DEVANAGARI = (
    "The writing is the Devanagari that it studied; choose Latin to see the same on 0 to 9.",
    ": of our Devanagari collections only its file names tell writers apart, and that they do is "
    "our inference. Its training split has fewer than 40 people.",
)
_ON_LATIN = (
    "The writing is Latin digits. The papers studied Devanagari, so their claims are only a guide.",
    ", the Latin collection with the most writers.",
)


def show_reruns(visitor: Visitor) -> None:
    """On Latin where that is chosen; else each paper on the script that it studied."""
    papers = [replace(p, alphabet=LATIN) for p in PAPERS] if visitor.alphabet == LATIN else PAPERS
    saved = {alphabet: saved_experiments(alphabet) for alphabet in {p.alphabet for p in papers}}
    found = [
        (paper, experiment)
        for paper in papers
        if (experiment := saved[paper.alphabet].get(f"writers: {paper.reader}"))
    ]
    if not found:
        notice("The papers have not been rerun yet. `devcore experiments` does that.")
        return
    script, source = _ON_LATIN if visitor.alphabet == LATIN else _ON_DEVANAGARI
    names = " and ".join(sorted({collection_title(each.collection) for _, each in found}))
    sections = "".join(
        finding(
            paper.title,
            rerun_words(paper, each),
            writers_curve(each, paper.claims, _quoted_places(paper, each)),
        )
        for paper, each in found
    )
    html(
        '<p class="lead">A score depends on whose writing is tested. Here each paper’s method is '
        f"trained at the paper’s own small size, and tested three ways. {script}</p>{sections}"
        f'<p class="small-print">The writing is from {names}{source} “New people” are its test '
        "split. Lines are means over draws of writers, and bars run from the worst draw to the "
        "best. We lack the papers’ own data, so a match shows how a figure could arise, not how it "
        "did. The terminal-point paper gives no figure, and its rules learn nothing from writers."
        "</p>"
    )


def _quoted_places(paper: Paper, experiment: Experiment) -> list[int]:
    counts = np.array(experiment.conditions, dtype=int)
    return [int(np.abs(counts - wanted).argmin()) for wanted in paper.writers]


def rerun_words(paper: Paper, experiment: Experiment) -> str:
    places = _quoted_places(paper, experiment)
    rows = []
    for place in places:
        own, same, new = (
            percent(experiment.mean(w)[place], 1) for w in (OWN, SAME_PEOPLE, NEW_PEOPLE)
        )
        writers = counted(int(experiment.conditions[place]), "writer")
        rows.append(
            f"<p><b>We</b> trained on {experiment.train_samples[place]:,} samples by "
            f"{writers}, {experiment.runs} times over. It read "
            f'<b class="key green">{own}</b> of those very ones, <b class="key purple">{same}</b>'
            f' of others by the same hands, and <b class="key blue">{new}</b> by new people.</p>'
        )
    verdict = _verdict(experiment, places[0], paper.claims["claim"])
    if paper.alphabet == LATIN:  # which can neither bear out a claim about Devanagari nor refute it
        verdict = _loss_on_new_people(experiment, places[0])
    return (
        f"<p><b>The paper</b> reports {paper.conditions}</p>{''.join(rows)}<p><b>{verdict}</b></p>"
    )


def _loss_on_new_people(experiment: Experiment, place: int) -> str:
    own, new = (round(100 * experiment.mean(whom)[place], 1) for whom in (OWN, NEW_PEOPLE))
    return (
        f"Testing on new people {'costs' if own >= new else 'gains'} {abs(own - new):.1f} points."
    )


def _verdict(experiment: Experiment, place: int, claim: float) -> str:
    """A claim is within reach of a way of testing if some draw of writers attains it."""
    if experiment.mean(NEW_PEOPLE)[place] >= claim:
        return "The claim holds even for new people."
    for whom in (NEW_PEOPLE, SAME_PEOPLE, OWN):
        runs = np.array(experiment.accuracies[whom])[:, place]
        if reached := int((runs >= claim).sum()):
            only = "" if whom == NEW_PEOPLE else "only "
            return (
                f"We reach the claim {only}when testing on {SERIES[whom][0]}, in {reached} of "
                f"{len(runs)} draws."
            )
    return "No draw reaches the claim, even on the samples it learnt from."
