"""Thinning, terminal points, and the rules or the tree."""

from devcore.alphabets import ARABIC_INDIC
from devcore.methods import skeleton
from devcore.methods.terminals import TerminalsEvidence
from ui.figures.terminals import POINT_KEY, TYPE_KEY, pixel_types, regions, thinning
from ui.figures.words import text
from ui.lessons.subject import Subject
from ui.widgets.basics import html
from ui.widgets.step import show_figures, step

SOURCE = (skeleton.describe, skeleton.pixel_types, skeleton.pruned)
_RULES = (
    "The paper’s table is a list of rules, and the first that fits decides. They ask how many "
    "terminals there are and where; little ink, narrowness, junctions, curves and loops break "
    "the ties. Nothing is learnt, so there is no confidence, and sometimes no rule fits."
)
_TREE = (
    "The paper’s rules are for Arabic-Indic digits, and mean nothing here. As our own "
    "adaptation, the same measurements feed a decision tree that was fitted to handwriting. "
    "Places run from 0 to 1. Choose Arabic-Indic to see the paper’s rules."
)


def walk(subject: Subject) -> None:
    evidence: TerminalsEvidence = subject.verdict.evidence
    shape = evidence.skeleton
    _, right = step(
        "1. The ink is thinned to a line",
        "Zhang-Suen thinning peels pixels off each stroke until one is left, and short spurs are "
        "pruned. Then each pixel is named by the branches that leave it: one makes a terminal, "
        "two a connection, three a split and four a cross.",
    )
    show_figures(
        right,
        (thinning(shape), "The skeleton; any pruned spurs are orange"),
        (pixel_types(shape), TYPE_KEY),
    )

    left, right = step(
        "2. Ends and forks get an address",
        "The box is cut into nine regions. Splits and crosses that touch count as one junction.",
    )
    for name, points in (
        ("Terminals", shape.terminals),
        ("Junctions", shape.junctions),
        ("Loops", shape.loops),
    ):
        left.markdown(f"**{name}:** {', '.join(point.region for point in points) or 'none'}")
    show_figures(right, (regions(shape), POINT_KEY))

    uses_rules = subject.method.alphabet == ARABIC_INDIC
    _, right = step(
        "3. Rules decide" if uses_rules else "3. A tree of questions decides",
        _RULES if uses_rules else _TREE,
    )
    path = (
        evidence.path
        if uses_rules
        else [*evidence.path, f"Most glyphs that end here are {subject.verdict.label}"]
    )
    with right:
        html(f'<ol class="path">{"".join(f"<li>{text(line)}</li>" for line in path)}</ol>')
