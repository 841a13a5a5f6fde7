"""A visitor's work as named JSON records, for their browser to keep. See docs/keeping-work.md.

What comes back is anybody's input, so every record is checked before it is used.
"""

import base64
import json
import re
from collections.abc import Callable, Collection, Mapping
from contextlib import suppress
from typing import Any

from devcore.alphabets import ALPHABETS, Alphabet
from devcore.data.sample_book import Sample, SampleBook
from devcore.data.synthetic.examples import example_labels
from devcore.imaging.marks import Box
from devcore.limits import MAX_PAGES, MAX_PIXELS, MAX_VISITOR_SAMPLES
from devcore.methods import METHODS
from devcore.model import Model, load_model, model_zip
from ui.visit.edits import DROPPED, Edit, FileEdits, View, choices
from ui.visit.sheet_collection import LONGEST_NAME, MOST_EDITS, MOST_FILES, MissingFile
from ui.visit.visitor import Visitor
from ui.visit.work import LONGEST_NOTE, MOST_NOTES, Work

FORMAT = 1
MOST_RECORDS = 20_000
_MOST_DRAWINGS = 8
_NAME = re.compile(r"[\w./-]{1,100}", re.ASCII)
_DAMAGE = (ValueError, TypeError, LookupError, AttributeError, OverflowError, RecursionError)


def unsent_records(work: Work) -> dict[str, str | None]:
    """The records that the browser has not been sent, with None for those to delete."""
    _update_journal(work)
    unsent = work.journal.take_unsent().items()
    return {name: None if value is None else _text(_encoded(value)) for name, value in unsent}


def restore_work(work: Work, records: Mapping[str, Any]) -> int:
    """Add the browser's records to the work, and return how many were damaged or too many.

    A record that the server has changed or deleted stays as the server has it. One of a kind or an
    alphabet that this release does not know is left alone.
    """
    _update_journal(work)
    names = [name for name in list(records)[:MOST_RECORDS] if name not in work.journal.changed_at]
    left_out = max(0, len(records) - MOST_RECORDS)
    for name in names:
        kind, _, rest = name.partition("/")
        if kind in _RESTORERS and _NAME.fullmatch(name):
            try:
                _RESTORERS[kind](work, rest, json.loads(records[name]))
            except _DAMAGE:
                work.journal.delete(name)
                left_out += 1
    for book in list(work.books.values()):
        book.sort()
    _update_journal(work, from_browser=set(names))
    return left_out


def tab_record(visitor: Visitor) -> str:
    drawings = {name: each.record() for name, each in list(visitor.drawings.items())}
    shown = {"alphabet": visitor.alphabet.id, "method": visitor.method_id}
    return _text(shown | {"example": visitor.example, "drawings": drawings})


def restore_tab(visitor: Visitor, text: Any, touched: Collection[str]) -> int:
    """Returns how many parts were damaged.

    The link's parameters come before the stored ones. So do the drawings that were `touched`
    meanwhile, where Undo leads back to the stored strokes.
    """
    try:
        record = json.loads(text)
        drawings = list(record["drawings"].items())
    except _DAMAGE:
        return 1
    damaged, link = 0, visitor.link
    for name, drawing in drawings[:_MOST_DRAWINGS]:
        try:
            _check(_NAME.fullmatch(name))
            own = visitor.drawing_named(name)
            drawn = own.strokes
            own.restore(drawing)
            if name in touched:
                own.load(drawn)
        except _DAMAGE:
            damaged += 1
    with suppress(*_DAMAGE):  # these are only preferences
        if "alphabet" not in link:
            visitor.choose_alphabet(ALPHABETS[record["alphabet"]])
        if "method" not in link and record["method"] in METHODS:
            visitor.method_id = record["method"]
        if "canvas" in touched:
            return damaged
        if "example" in link and visitor.example:
            visitor.show_example(visitor.example)
        elif record["example"] in (None, *example_labels(visitor.alphabet)):
            visitor.example = record["example"]
            if visitor.shown_example and visitor.drawing.can_undo:  # as after Back from a link
                visitor.show_example(None)
    return damaged


def _update_journal(work: Work, from_browser: Collection[str] = ()) -> None:
    sheets, books, models = work.sheets, list(work.books.values()), list(work.models.values())
    parts = (part for book in books for part in (book.samples, book.has_had_starters))
    if work.journal.has_seen(
        [work.notes, sheets.files, sheets.missing, sheets.edits, *models, *parts]
    ):
        return
    values: dict[str, object] = {f"note/{name}": text for name, text in work.notes.items()}
    values |= {f"model/{model.alphabet.id}": model for model in models}
    for book in books:
        values |= {f"sample/{book.alphabet.id}/{n}": each for n, each in book.samples.items()}
        values |= {f"starters/{book.alphabet.id}": True} if book.has_had_starters else {}
    files = {key: MissingFile(file.name, file.digest) for key, file in sheets.files.items()}
    values |= {f"file/{key}": file for key, file in (sheets.missing | files).items()}
    values |= {f"edits/{digest}": edits for digest, edits in sheets.edits.items()}
    work.journal.update(values, from_browser)


def _text(value: object) -> str:
    return json.dumps(value, separators=(",", ":"))


def _encoded(value: object) -> Any:
    match value:
        case Sample():
            facts = {"label": value.label, "origin": value.origin, "added": value.added_at}
            return facts | {"png": base64.b64encode(value.png).decode()}
        case Model():
            return base64.b64encode(model_zip(value)).decode()
        case MissingFile():
            return value._asdict()
        case FileEdits():
            return {
                "turns": [[page, turn] for page, turn in value.turns.items()],
                "pages": [
                    {
                        "page": view.page,
                        "alphabet": view.alphabet_id,
                        "turn": view.turn,
                        "edits": [[*map(int, e.box), e.text, e.follows_gap] for e in edits],
                    }
                    for view, edits in value.views.items()
                ],
            }
    return value


def _restore_note(work: Work, name: str, text: Any) -> None:
    _check(isinstance(text, str) and len(text) <= LONGEST_NOTE and len(work.notes) < MOST_NOTES)
    text.encode()
    work.notes = work.notes | {name: text}


def _restore_model(work: Work, alphabet_id: str, content: Any) -> None:
    if alphabet := ALPHABETS.get(alphabet_id):
        work.models[alphabet] = load_model(base64.b64decode(content, validate=True), alphabet)


def _restore_sample(work: Work, name: str, record: Any) -> None:
    if alphabet := ALPHABETS.get(name.partition("/")[0]):
        book, png = _book(work, alphabet), base64.b64decode(record["png"], validate=True)
        _check(len(book.samples) < MAX_VISITOR_SAMPLES)
        sample = Sample.from_png(
            record["label"], png, alphabet, record["origin"], _number(record["added"], 0, 2**53)
        )
        _check(name == f"{alphabet.id}/{sample.name}")
        book.samples = book.samples | {sample.name: sample}


def _restore_starters(work: Work, alphabet_id: str, _: Any) -> None:
    if alphabet := ALPHABETS.get(alphabet_id):
        _book(work, alphabet).has_had_starters = True


def _restore_file(work: Work, key: str, record: Any) -> None:
    sheets, file = work.sheets, MissingFile(record["name"], record["digest"])
    _check(all(isinstance(text, str) and len(text) <= LONGEST_NAME for text in file))
    _check(len(sheets.missing) < 2 * MOST_FILES)
    file.name.encode()  # JSON can hold half a surrogate pair, which no page can show
    sheets.missing = sheets.missing | {key: file}


def _restore_edits(work: Work, digest: str, record: Any) -> None:
    sheets = work.sheets
    held = sum(each.count for each in sheets.edits.values())
    _check(len(sheets.edits) < 2 * MOST_FILES and len(record["pages"]) <= MOST_RECORDS)
    _check(held + sum(len(page["edits"]) for page in record["pages"]) <= 2 * MOST_EDITS)
    turns = {_page_number(page): _number(turn, 0, 360) for page, turn in record["turns"]}
    views = {
        View(_page_number(page["page"]), alphabet.id, _number(page["turn"], -360, 360)): tuple(
            _edit(edit, alphabet) for edit in page["edits"]
        )
        for page in record["pages"]
        if (alphabet := ALPHABETS.get(page["alphabet"]))
    }
    sheets.edits = sheets.edits | {digest: FileEdits(turns, views)}


def _edit(record: Any, alphabet: Alphabet) -> Edit:
    *sides, text, follows_gap = record
    _check(text in (None, DROPPED, *choices(alphabet)) and follows_gap in (None, True, False))
    return Edit(checked_box(sides), text, follows_gap)


def checked_box(sides: Any) -> Box:
    """A box that a browser sent."""
    box = Box(*(int(_number(side, -MAX_PIXELS, MAX_PIXELS)) for side in sides))
    _check(box.width > 0 and box.height > 0)
    return box


def _book(work: Work, alphabet: Alphabet) -> SampleBook:
    return work.books.setdefault(alphabet, SampleBook(alphabet))


def _page_number(value: Any) -> int:
    return int(_number(value, 1, MAX_PAGES))


def _number(value: Any, least: float, most: float) -> float:
    _check(isinstance(value, int | float) and least <= value <= most)
    return value


def _check(holds: object) -> None:
    if not holds:
        raise ValueError("The record is damaged.")


_RESTORERS: dict[str, Callable[[Work, str, Any], None]] = {
    "note": _restore_note,
    "model": _restore_model,
    "sample": _restore_sample,
    "starters": _restore_starters,
    "file": _restore_file,
    "edits": _restore_edits,
}
