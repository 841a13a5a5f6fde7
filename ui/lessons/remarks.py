"""What the page says around a lesson: the method's answer, what was asked for, and the credit."""

from devcore.studies.training import prior_knowledge
from ui.figures.answer import brief_answer
from ui.figures.catalog import CATALOG
from ui.figures.words import confidence, counted, percent, text
from ui.lessons import grid
from ui.lessons.registry import Lesson
from ui.lessons.subject import Subject
from ui.visit.reading import Reading


def answer(reading: Reading, subject: Subject, lesson: Lesson) -> str:
    """The method's answer, for beside the canvas."""
    panel = brief_answer(reading, subject.model.alphabet, subject.verdict)
    if _is_in_doubt(subject):
        panel = f'<div class="guess">{panel}</div>'
    digit = f"Glyph {reading.digit + 1} of {len(reading.number.glyphs)}. " if reading.number else ""
    return f'{panel}<p class="remark">{digit}{_remark(subject, lesson)}</p>'


def asked_note(subject: Subject, lesson: Lesson) -> str:
    """For a class's drawing: what was asked for, whether this method got it, and if not, why."""
    if subject.asked is None:
        return ""
    label, reference = subject.result.verdicts[subject.method.id].label, subject.reference
    name = "The CNN" if subject.verdict is reference else "This method"
    asked = f"Asked for <b>{text(subject.named(subject.asked))}</b>."
    if not subject.missed:
        return f'<p class="lesson-outcome" role="status">{asked} {name} <b>read it right</b>.</p>'
    outcome = f"read {text(subject.named(label))}, which is wrong" if label else "gave no answer"
    second = reference.label if reference and reference.sure else None
    is_shared = label and label == second and subject.verdict is not reference
    also = " The CNN made the same mistake." if is_shared else ""
    why = text(lesson.module.why_not(subject, subject.missed))
    if subject.verdict.label == subject.asked:  # only flipped cells can have changed its answer
        why += " <b>With your flips, it reads it right.</b>"
    words = f"{asked} {name} <b>{outcome}</b>. {why}{also}"
    return f'<p class="lesson-outcome missed" role="status">{words}</p>'


def credit(subject: Subject, lesson: Lesson) -> str:
    """The paper, and our own figure, which must not pass for the paper's."""
    method, reports, citation = subject.method, subject.reports, CATALOG[subject.method.id].citation
    if method.id == "terminals" and method.arrays:
        source = f"The features are from {citation}. The tree is our own, not theirs."
        ours = "Our tree"
    elif method.id == "cnn":
        prior = f" {prior_knowledge(method.alphabet)}" if method.is_quick else ""
        source, ours = f"{citation}.{prior}", "It"
    else:
        source, ours = f"Source: {citation}.", "Our version"
    if any(each not in reports for each in lesson.method_ids):
        return f"{source} There are no test figures for this alphabet."
    first, *others = (percent(reports[each].accuracy, 1) for each in lesson.method_ids)
    halftoned = f" from the binary picture, and {others[0]} from the halftone" if others else ""
    return f"{source} {ours} reads {first} of the test glyphs right{halftoned}."


def _is_in_doubt(subject: Subject) -> bool:
    """The papers' methods answer anything, so they look sure only where the CNN backs them."""
    verdict, reference = subject.verdict, subject.reference
    if verdict.label is None or (verdict is reference and not verdict.sure):
        return False  # these already look unsure
    if subject.asked:
        return verdict.label != subject.asked
    return not (verdict.sure and reference and reference.sure and verdict.label == reference.label)


def _remark(subject: Subject, lesson: Lesson) -> str:
    verdict, reference = subject.verdict, subject.reference
    if verdict.method == "grid" and (flips := grid.flipped_cells(subject)):
        return f"With {counted(len(flips), 'cell')} flipped."
    if subject.asked:
        outcome = "Wrong" if subject.missed else "Right"
        return f"{outcome}: {text(subject.named(subject.asked))} was asked for."
    if reference is None:
        return "Only a guess: this model has no CNN to check it."
    if verdict is reference:
        return (
            text(verdict.doubt)
            if verdict.doubt
            else f"It is {confidence(verdict.confidence)} sure."
        )
    if not reference.sure:
        return "Only a guess: the CNN is not sure." if verdict.label else "The CNN is not sure."
    if missed := subject.missed:
        why = lesson.module.why_not(subject, missed)
        return text(f"Unlike the CNN, it misses {subject.named(missed)}. {why}")
    return "The CNN agrees." if verdict.sure else "A weak answer, but the CNN agrees."
