"""A visitor's work as named JSON records. docs/keeping-work.md has the format.

What comes back is anybody's input, so every record is checked before it is used.
"""

import base64
import hashlib
import json
from collections.abc import Callable, Iterable, Mapping
from functools import lru_cache
from typing import Any, TypeVar

from devcore.alphabets import ALPHABETS, Alphabet
from devcore.data.sample_book import Sample
from devcore.errors import ModelError
from devcore.imaging.marks import Box
from devcore.limits import MAX_PAGES, MAX_PIXELS, MAX_VISITOR_SAMPLES
from devcore.model import Model, load_model, model_zip
from ui.visit.edits import Edit, FileEdits, View
from ui.visit.sheet_collection import LONGEST_NAME, MOST_EDITS, MOST_FILES, MissingFile
from ui.visit.shipped import served_alphabets
from ui.visit.work import LONGEST_NOTE, MOST_ALPHABETS, MOST_NOTES, Work

MOST_RECORDS = 50_000
DAMAGE = (ValueError, TypeError, LookupError, AttributeError, OverflowError, RecursionError)
Value = TypeVar("Value")


class NotTakenError(Exception):
    """The record may well be sound, but it passes a limit, or a later release wrote it."""


def record_stamp(work: Work) -> list[object]:
    """The objects that the records are made from. Each is replaced when its records change."""
    books, sheets = list(work.books.values()), work.sheets
    parts = (part for book in books for part in (book.samples, book.has_had_starters))
    whole = work.notes, work.alphabets, sheets.files, sheets.missing, sheets.edits
    return [*whole, *work.models.values(), *parts]


def record_values(work: Work) -> dict[str, object]:
    values: dict[str, object] = {f"note/{name}": text for name, text in work.notes.items()}
    values |= {f"alphabet/{_key(alphabet)}": alphabet for alphabet in work.alphabets}
    values |= {f"model/{_key(model.alphabet)}": model for model in list(work.models.values())}
    for book in list(work.books.values()):
        key = _key(book.alphabet)
        values |= {f"sample/{key}/{name}": sample for name, sample in book.samples.items()}
        values |= {f"starters/{key}": True} if book.has_had_starters else {}
    files = {key: MissingFile(file.name, file.digest) for key, file in work.sheets.files.items()}
    values |= {f"file/{key}": file for key, file in (work.sheets.missing | files).items()}
    return values | {f"edits/{digest}": edits for digest, edits in work.sheets.edits.items()}


def record_text(value: object) -> str:
    return json.dumps(_encoded(value), separators=(",", ":"))


def in_order(names: Iterable[str]) -> list[str]:
    """Those of the kinds that this release knows: keys first, and an alphabet before its parts."""
    ranks = {kind: rank for rank, kind in enumerate(_PUTTERS)}
    known = (name for name in names if name.partition("/")[0] in ranks)
    return sorted(known, key=lambda name: ranks[name.partition("/")[0]])


def put_record(work: Work, name: str, text: Any) -> None:
    """Add or replace one; raises NotTakenError or DAMAGE. One of an unknown alphabet is ignored."""
    kind, _, rest = name.partition("/")
    check(name.isascii() and len(name) <= LONGEST_NAME)
    _PUTTERS[kind](work, rest, json.loads(text))


def drop_record(work: Work, name: str) -> None:
    kind, _, rest = name.partition("/")
    key, _, sample = rest.partition("/")
    if kind == "note":
        work.notes = _without(work.notes, rest)
    elif kind == "edits":
        work.sheets.edits = _without(work.sheets.edits, rest)
    elif kind == "file":
        work.sheets.missing = _without(work.sheets.missing, rest)
    elif alphabet := _alphabet(work, key):
        if kind == "alphabet":
            work.drop_alphabet(alphabet)
        elif kind == "model":
            work.models.pop(alphabet, None)
        elif kind == "sample":
            work.book(alphabet).samples = _without(work.book(alphabet).samples, sample)


def checked_box(sides: Any) -> Box:
    """A box that a browser sent."""
    box = Box(*(int(_number(side, -MAX_PIXELS, MAX_PIXELS)) for side in sides))
    check(box.width > 0 and box.height > 0)
    return box


def check(holds: object) -> None:
    if not holds:
        raise ValueError("The record is damaged.")


@lru_cache(maxsize=256)
def _key(alphabet: Alphabet) -> str:
    """A user's alphabet goes by its content, so that two of one name never share records."""
    if alphabet.id in ALPHABETS:
        return alphabet.id
    return f"own-{hashlib.sha256(record_text(alphabet).encode()).hexdigest()[:16]}"


def _alphabet(work: Work, key: str) -> Alphabet | None:
    known = (*served_alphabets().values(), *work.alphabets)
    return next((alphabet for alphabet in known if _key(alphabet) == key), None)


def _encoded(value: object) -> Any:
    match value:
        case Alphabet():
            return value.to_json()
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


def _put_note(work: Work, name: str, text: Any) -> None:
    # Twice the limit, since the server's own notes may be joined by as many stored ones.
    _check_room(name in work.notes or len(work.notes) < 2 * MOST_NOTES)
    work.notes = work.notes | {name: _text(text, LONGEST_NOTE)}


def _put_alphabet(work: Work, key: str, record: Any) -> None:
    alphabet = Alphabet.from_json(record)
    check(_key(alphabet) == key)
    if alphabet not in work.alphabets:
        _check_room(len(work.alphabets) < 2 * MOST_ALPHABETS)
        work.alphabets = (*work.alphabets, alphabet)


def _put_model(work: Work, key: str, content: Any) -> None:
    if alphabet := _alphabet(work, key):
        try:
            work.models[alphabet] = load_model(base64.b64decode(content, validate=True), alphabet)
        except ModelError as error:  # models have a format of their own, which may be newer
            raise NotTakenError from error


def _put_sample(work: Work, name: str, record: Any) -> None:
    key, _, file_name = name.partition("/")
    if alphabet := _alphabet(work, key):
        book, png = work.book(alphabet), base64.b64decode(record["png"], validate=True)
        _check_room(file_name in book.samples or len(book.samples) < MAX_VISITOR_SAMPLES)
        sample = Sample.from_png(
            record["label"], png, alphabet, record["origin"], _number(record["added"], 0, 2**53)
        )
        check(sample.name == file_name)
        book.samples = book.samples | {sample.name: sample}


def _put_starters(work: Work, key: str, _: Any) -> None:
    if alphabet := _alphabet(work, key):
        work.book(alphabet).has_had_starters = True


def _put_file(work: Work, key: str, record: Any) -> None:
    file = MissingFile(_text(record["name"]), _text(record["digest"]))
    _check_room(len(work.sheets.missing) < 2 * MOST_FILES)
    work.sheets.missing = work.sheets.missing | {key: file}


def _put_edits(work: Work, digest: str, record: Any) -> None:
    others, pages = _without(work.sheets.edits, digest), record["pages"]
    count = sum(each.count for each in others.values()) + sum(len(p["edits"]) for p in pages)
    _check_room(len(others) < 2 * MOST_FILES and max(count, len(pages)) <= 2 * MOST_EDITS)
    turns = {_page_number(page): _number(turn, 0, 360) for page, turn in record["turns"]}
    views = {_view(page): tuple(map(_edit, page["edits"])) for page in pages}
    work.sheets.edits = others | {digest: FileEdits(turns, views)}


def _view(page: Any) -> View:
    turn = _number(page["turn"], -360, 360)
    return View(_page_number(page["page"]), _text(page["alphabet"]), turn)


def _edit(record: Any) -> Edit:
    *sides, text, follows_gap = record
    check(follows_gap in (None, True, False))
    return Edit(checked_box(sides), None if text is None else _text(text), follows_gap)


def _page_number(value: Any) -> int:
    return int(_number(value, 1, MAX_PAGES))


def _number(value: Any, least: float, most: float) -> float:
    check(isinstance(value, int | float) and least <= value <= most)
    return value


def _text(value: Any, longest: int = LONGEST_NAME) -> str:
    check(isinstance(value, str) and len(value) <= longest)
    value.encode()  # JSON can hold half a surrogate pair, which no page can show
    return value


def _check_room(has_room: bool) -> None:
    if not has_room:
        raise NotTakenError


def _without(items: Mapping[str, Value], name: str) -> dict[str, Value]:
    return {key: each for key, each in items.items() if key != name}


_PUTTERS: dict[str, Callable[[Work, str, Any], None]] = {
    "note": _put_note,
    "alphabet": _put_alphabet,
    "edits": _put_edits,
    "file": _put_file,
    "model": _put_model,
    "starters": _put_starters,
    "sample": _put_sample,
}
