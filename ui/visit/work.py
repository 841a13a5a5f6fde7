"""What the tabs of one browser share: samples, models, sheets and notes."""

import re
import secrets
import threading
from dataclasses import dataclass, field, replace

from devcore.alphabets import Alphabet
from devcore.data.sample_book import SampleBook
from devcore.model import Model
from ui.visit.history import History
from ui.visit.journal import Journal
from ui.visit.sheet_collection import SheetCollection
from ui.visit.training_run import TrainingRun

MOST_NOTES, LONGEST_NOTE = 32, 2000
MOST_ALPHABETS = 10  # of a visitor's own
_TOKEN = re.compile("[0-9a-f]{32}")


def new_token() -> str:
    return secrets.token_hex(16)


def is_token(value: object) -> bool:
    return isinstance(value, str) and bool(_TOKEN.fullmatch(value))


@dataclass(eq=False)
class Work:
    token: str = field(default_factory=new_token)  # the secret in the browser's cookie

    sheets: SheetCollection = field(default_factory=SheetCollection)
    alphabets: tuple[Alphabet, ...] = ()  # the visitor's own; replaced, and never changed
    books: dict[Alphabet, SampleBook] = field(default_factory=dict)
    models: dict[Alphabet, Model] = field(default_factory=dict)
    neighbours: dict[Alphabet, SampleBook] = field(default_factory=dict)  # only to test on
    runs: dict[Alphabet, TrainingRun] = field(default_factory=dict)
    sample_history: History = field(default_factory=History)
    model_history: History = field(default_factory=History)
    notes: dict[str, str] = field(default_factory=dict)

    journal: Journal = field(default_factory=Journal)
    lock: threading.RLock = field(default_factory=threading.RLock)
    news: list[str] = field(default_factory=list)  # to be told once
    is_restoring: bool = False  # the browser has been here before, and has yet to hand things back
    was_unstored: bool = False  # some of it was done while the browser could not store it
    is_freed: bool = False
    next_token: str = ""  # set by "Start over"

    @property
    def size(self) -> int:
        """About how many bytes it holds."""
        models = [*self.models.values(), *(r.model for r in list(self.runs.values()) if r.model)]
        return (
            self.sheets.size
            + self.sample_history.size
            + self.model_history.size
            + sum(book.size for book in [*self.books.values(), *self.neighbours.values()])
            + sum(map(model_size, set(models)))
        )

    def book(self, alphabet: Alphabet) -> SampleBook:
        return self.books.setdefault(alphabet, SampleBook(alphabet))

    def drop_alphabet(self, alphabet: Alphabet) -> None:
        """With its samples and its model."""
        self.alphabets = tuple(each for each in self.alphabets if each != alphabet)
        if run := self.runs.pop(alphabet, None):
            run.stop()
        self.books.pop(alphabet, None)
        self.neighbours.pop(alphabet, None)
        self.models.pop(alphabet, None)

    def free_files(self) -> None:
        """Let go of the uploads, which are the bulk."""
        self.sheets.free_files()
        self.journal.stamp = ()  # it refers to the files
        self.sample_history, self.model_history = History(), History()

    def free(self) -> None:
        """Empty it in place: Streamlit may refer to it for long after its sessions have gone."""
        self.is_freed = True
        self.free_files()
        for run in list(self.runs.values()):
            run.stop()
        for book in list(self.books.values()):
            book.samples = {}
        self.sheets.edits, self.sheets.missing, self.notes = {}, {}, {}
        self.alphabets, self.books, self.models, self.runs = (), {}, {}, {}
        self.neighbours, self.journal = {}, Journal()


def joined_model(older: Model, newer: Model) -> Model:
    """The methods of both; the newer one's, where both have a method."""
    methods, records = older.methods | newer.methods, older.records | newer.records
    return replace(newer, methods=methods, records=records)


def model_size(model: Model) -> int:
    return sum(a.nbytes for method in model.methods.values() for a in method.arrays.values())
