"""For each method: its idea, its paper, and its card figure."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from devcore.methods.base import Verdict
from ui.figures.cnn import card as cnn_card
from ui.figures.dct import card as dct_card
from ui.figures.grid import card as grid_card
from ui.figures.segments import card as segments_card
from ui.figures.shadow_chain import card as shadow_chain_card
from ui.figures.terminals import card as terminals_card


@dataclass(frozen=True)
class Entry:
    number: str  # among the five published methods; a letter tells two versions of one apart
    short_title: str
    idea: str
    citation: str
    claim: str
    figure: Callable[[Verdict], str]


_SEGMENTS = Entry(
    "1a",
    "Binary",
    "Cut the glyph to black and white, and light a 16-segment display with its ink.",
    "Banashree, Dharani, Vasanta and Satyanarayana, “OCR for Script Identification of Hindi "
    "(Devnagari) Numerals using Error Diffusion Halftoning Algorithm with Neural Classifier”",
    "95% in the abstract; its own tables average 85.4%",
    segments_card,
)
CATALOG = {
    "segments-binary": _SEGMENTS,
    "segments-halftone": replace(
        _SEGMENTS,
        number="1b",
        short_title="Halftone",
        idea="Turn grey ink into dots, as a newspaper does, and light 16 segments with the dots.",
        claim="98% in the abstract; its own tables average 93.8%",
    ),
    "grid": Entry(
        "2",
        "Grid",
        "Lay 7 × 5 cells over the glyph, and note which ones hold ink.",
        "The grid paper (our copy gives neither title nor authors)",
        "100% of 100 numerals, with no separate test set described",
        grid_card,
    ),
    "shadow-chain": Entry(
        "3",
        "Shadow",
        "One network sees the ink’s shadows, another the directions of its outline. They vote.",
        "Patil and Patil, “Optical Handwritten Devnagari Character Recognition Using Artificial "
        "Neural Network Approach”",
        "On letters: chain code 73.4%, shadow 43.3%; 98% in its conclusion",
        shadow_chain_card,
    ),
    "terminals": Entry(
        "4",
        "Ends",
        "Thin the ink to a line, and look at where it ends and where it forks.",
        "Dhanoon and Ali, “Handwritten Hindi Numerals Recognition”, 2013",
        "No figure; it studies Arabic-Indic digits",
        terminals_card,
    ),
    "dct": Entry(
        "5",
        "DCT",
        "Compress the glyph as JPEG does, and find the class whose average is nearest.",
        "Birajdar and Subhedar, “Use of JPEG Algorithm in Handwritten Devnagri Numeral "
        "Recognition”",
        "55%, with 400 numerals",
        dct_card,
    ),
    "cnn": Entry(
        "",
        "CNN",
        "Nobody designs the features: layers of small filters learn them from examples.",
        "No paper: this convolutional network is our modern reference",
        "None: it is our reference",
        cnn_card,
    ),
}
