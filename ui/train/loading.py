"""Files on the Train page. Their content says whether they are samples, a form or a model."""

from contextlib import closing
from functools import partial

from devcore.alphabets import Alphabet, new_alphabet
from devcore.data.datasets import SPLITS, labelled_members, labels_of
from devcore.data.sample_book import SampleBook
from devcore.errors import DataError
from devcore.files.archives import open_archive
from devcore.files.decode import load_pages
from devcore.limits import MAX_VISITOR_SAMPLES, MAX_VISITOR_ZIP_BYTES
from devcore.model import MANIFEST, alphabets_in, load_model
from devcore.recognizer import shipped_judge
from devcore.sheets.collection import FormSamples, form_samples
from ui.figures.words import counted
from ui.train.state import LoadedForm, TrainState, reporting, tell
from ui.visit.sheet_file import READING
from ui.visit.visitor import Visitor

_ZIP_SIGNATURE = b"PK"
_open_zip = partial(open_archive, most_files=MAX_VISITOR_SAMPLES, most_bytes=MAX_VISITOR_ZIP_BYTES)


def load_file(visitor: Visitor, name: str, content: bytes) -> None:
    with reporting(visitor, "samples", name):
        if _is_model(content):
            _load_models(visitor, content)
        elif content.startswith(_ZIP_SIGNATURE):
            before = visitor.book.samples
            tell(visitor, "samples", add_samples(visitor.book, content))
            visitor.note_loading(before)
        else:
            _load_form(visitor, _form_pages(visitor.alphabet, content))


def can_turn_form(visitor: Visitor) -> bool:
    """While loading it is the last thing that Undo would take back."""
    form, step = visitor.state(TrainState).form, visitor.work.sample_history.last_step
    return form is not None and (form.alphabet, form.step) == (visitor.alphabet, step)


def turn_form(visitor: Visitor) -> None:
    """No model may know these glyphs yet, so it is the visitor who tells which way up they are."""
    if (form := visitor.state(TrainState).form) and can_turn_form(visitor):
        with reporting(visitor, "samples"):
            visitor.work.sample_history.undo()
            _load_form(visitor, [page.turned() for page in form.pages])


def load_alphabet(visitor: Visitor, title: str, name: str, content: bytes) -> None:
    """A downloaded alphabet, or a new one whose labels are the folders of a zip of samples."""
    with reporting(visitor, "alphabet", name):
        if _is_model(content):
            _load_models(visitor, content)
            return
        with _open_zip(content) as members:
            book = SampleBook(new_alphabet(title, labels_of(members)))
        message = add_samples(book, content)
        visitor.add_alphabet(book.alphabet)
        visitor.book.add(book.samples.values())
        tell(visitor, "samples", message)


def add_samples(book: SampleBook, content: bytes) -> str:
    """From a zip or a collection form; returns what to tell. Raises DevcoreError, adding none."""
    if not content.startswith(_ZIP_SIGNATURE):
        return _add_form(book, _form_pages(book.alphabet, content))
    before = book.samples
    count, problems = book.add_zip(content, shipped_judge(book.alphabet))
    new = sum(before.get(key) is not sample for key, sample in book.samples.items())
    left_out = f" Left out {len(problems)}, such as {problems[0]}" if problems else ""
    with _open_zip(content) as members:
        train, test = (set(labelled_members(members, book.alphabet, split)) for split in SPLITS)
    if for_testing := len(test - train):
        left_out += f" Left out the {for_testing:,} under “test”."
    return _loaded(new, count) + left_out


def _form_pages(alphabet: Alphabet, content: bytes) -> list[FormSamples]:
    pages: list[FormSamples] = []
    with READING, closing(load_pages(content)) as pictures:
        for picture in pictures:
            pages.append(form_samples(picture, alphabet))
            if sum(len(line) for page in pages for line in page.crops) > MAX_VISITOR_SAMPLES:
                raise DataError(f"It has over {MAX_VISITOR_SAMPLES:,} glyphs, which is the limit.")
    return pages


def _load_form(visitor: Visitor, pages: list[FormSamples]) -> None:
    book, before = visitor.book, visitor.book.samples
    tell(visitor, "samples", _add_form(book, pages))
    if step := visitor.note_loading(before):
        visitor.state(TrainState).form = LoadedForm(book.alphabet, pages, step)


def _add_form(book: SampleBook, pages: list[FormSamples]) -> str:
    crops = [crop for page in pages for crop in page.labelled(book.alphabet)]
    return (
        f"{_loaded(book.add_crops(crops), len(crops))} Each {pages[0].line} was taken for one "
        "label. Check that the pictures are upright, and match their labels."
    )


def _loaded(new: int, count: int) -> str:
    known = f" You already had {count - new:,}." if new < count else ""
    return f"Loaded {counted(new, 'sample')}.{known}"


def _is_model(content: bytes) -> bool:
    if not content.startswith(_ZIP_SIGNATURE):
        return False
    with _open_zip(content) as members:
        return any(member.path.name == MANIFEST for member in members)


def _load_models(visitor: Visitor, content: bytes) -> None:
    """Of a zip with several, the chosen alphabet's model; or else the first."""
    if not (alphabets := alphabets_in(content)):
        raise DataError("The zip holds no model of an alphabet.")
    alphabet = visitor.alphabet if visitor.alphabet in alphabets else alphabets[0]
    model = load_model(content, alphabet)
    visitor.add_alphabet(alphabet)
    visitor.adopt(model)
    visitor.runs.pop(alphabet, None)  # its scores are another model's
    tell(visitor, "samples", f"Loaded a model of {alphabet.title}.")
