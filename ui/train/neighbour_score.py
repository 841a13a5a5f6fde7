"""How the visitor's own model reads a neighbour's samples."""

from weakref import WeakKeyDictionary

from devcore.data.sample_book import DRAWN, LOADED, Sample, SampleBook
from devcore.methods.base import Method
from ui.visit.training_run import Score
from ui.visit.visitor import Visitor

# Each method reads each sample once, however often the page is drawn.
_ANSWERS: WeakKeyDictionary[Method, dict[str, str | None]] = WeakKeyDictionary()


def trained_method(visitor: Visitor, method_id: str) -> Method | None:
    model = visitor.models.get(visitor.alphabet)
    return model.methods.get(method_id) if model else None


def neighbour_score(visitor: Visitor, method: Method) -> Score:
    answers = neighbour_answers(visitor, method)
    return Score(sum(sample.label == answer for sample, answer in answers), len(answers))


def neighbour_book(visitor: Visitor) -> SampleBook:
    return visitor.work.neighbours.setdefault(visitor.alphabet, SampleBook(visitor.alphabet))


def taught_labels(visitor: Visitor) -> list[str]:
    """Those that have samples; all of them, where a model was loaded without any."""
    taught = {sample.label for sample in visitor.book.samples.values()}
    return [label for label in visitor.alphabet.labels if label in taught or not taught]


def fair_samples(visitor: Visitor) -> list[Sample]:
    """A loaded zip may hold synthetic starters or the visitor's own samples: no stranger's hand."""
    labels, own = set(taught_labels(visitor)), visitor.book.samples
    real = neighbour_book(visitor).of_origin(DRAWN, LOADED)
    return [sample for sample in real if sample.label in labels and sample.name not in own]


def neighbour_answers(visitor: Visitor, method: Method) -> list[tuple[Sample, str | None]]:
    samples, known = fair_samples(visitor), _ANSWERS.setdefault(method, {})
    if new := [sample for sample in samples if sample.name not in known]:
        labels = (*visitor.alphabet.labels, None)  # a method without an answer predicts -1
        classes = method.predict([sample.glyph for sample in new])
        known |= {sample.name: labels[index] for sample, index in zip(new, classes, strict=True)}
    return [(sample, known[sample.name]) for sample in samples]
