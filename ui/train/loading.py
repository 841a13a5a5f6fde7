"""Files on the Train page. Their content says whether they are samples, a form or a model."""

from contextlib import closing
from functools import partial

from devcore.alphabets import new_alphabet
from devcore.data.datasets import labels_of
from devcore.data.sample_book import SampleBook
from devcore.errors import DataError
from devcore.files.archives import open_archive
from devcore.files.decode import load_pages
from devcore.limits import MAX_VISITOR_SAMPLES, MAX_VISITOR_ZIP_BYTES
from devcore.model import MANIFEST, alphabets_in, load_model
from devcore.recognizer import shipped_judge
from devcore.sheets.collection import form_samples
from ui.figures.words import counted
from ui.train.state import reporting, tell
from ui.visit.sheet_file import READING
from ui.visit.visitor import Visitor

_ZIP_SIGNATURE = b"PK"
_open_zip = partial(open_archive, most_files=MAX_VISITOR_SAMPLES, most_bytes=MAX_VISITOR_ZIP_BYTES)


def load_file(visitor: Visitor, name: str, content: bytes) -> None:
    with reporting(visitor, "samples", name):
        if _is_model(content):
            _load_models(visitor, content)
            return
        before = visitor.book.samples
        message = add_samples(visitor.book, content)
        visitor.note_loading(before)
        tell(visitor, "samples", message)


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
    before = book.samples
    if content.startswith(_ZIP_SIGNATURE):
        count, problems = book.add_zip(content, shipped_judge(book.alphabet))
        remark = f" Left out {len(problems)}, such as {problems[0]}" if problems else ""
    else:
        count, line = _add_form(book, content)
        remark = f" Each {line} of the form was taken for one label, in order: check the pictures."
    new = sum(before.get(key) is not sample for key, sample in book.samples.items())
    known = f" You already had {count - new:,}." if new < count else ""
    return f"Loaded {counted(new, 'sample')}.{known}{remark}"


def _add_form(book: SampleBook, content: bytes) -> tuple[int, str]:
    """Returns how many glyphs it holds, and whether a label has a row or a column."""
    crops, line = [], ""
    with READING, closing(load_pages(content)) as pictures:
        for picture in pictures:
            line, found = form_samples(picture, book.alphabet)
            crops += found
            if len(crops) > MAX_VISITOR_SAMPLES:  # the book will refuse them
                break
    book.add_crops(crops)
    return len(crops), line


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
