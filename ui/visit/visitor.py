"""One browser tab: what it shows, and through it the work that all the browser's tabs share."""

from dataclasses import dataclass, field, replace
from secrets import token_hex
from typing import Any, TypeVar

from devcore.alphabets import DEVANAGARI, Alphabet
from devcore.data.sample_book import Sample, SampleBook
from devcore.data.synthetic.examples import example_labels
from devcore.errors import DevcoreError
from devcore.files.picture import Picture, png_bytes
from devcore.model import Model
from devcore.recognizer import Recognizer
from devcore.studies.evaluation import Report
from ui.visit.drawing import Drawing
from ui.visit.history import Step
from ui.visit.sheet_collection import SheetCollection
from ui.visit.shipped import served_alphabets, shipped_model, shipped_reports
from ui.visit.training_run import TrainingRun
from ui.visit.work import LONGEST_NOTE, MOST_ALPHABETS, MOST_NOTES, Work, joined_model, model_size

DRAW, UPLOAD, CAMERA = SOURCES = ("Draw", "Upload", "Camera")
OPENING_VALUE = 3  # every method reads its example, in each numeral alphabet
State = TypeVar("State")


@dataclass(frozen=True, eq=False)
class Photo:
    name: str
    picture: Picture | None
    problem: str = ""  # why there is no picture
    turn: int = 0  # degrees clockwise
    content: bytes = field(default=b"", repr=False)  # the file, which `picture` may have shrunk

    @property
    def size(self) -> int:
        return len(self.content) + (self.picture.pixels.nbytes if self.picture else 0)


@dataclass(eq=False)
class Visitor:
    work: Work = field(default_factory=Work)
    id: str = field(default_factory=lambda: token_hex(8))
    session_id: str = ""
    link: frozenset[str] = frozenset()  # the parameters of the URL that the session began with
    storage_problem: str = ""  # why the browser keeps nothing just now

    alphabet: Alphabet = DEVANAGARI
    method_id: str = "segments-halftone"
    trained_method_id: str = "shadow-chain"  # the best of the methods that train in seconds
    is_naming_alphabet: bool = False  # the Train page shows the form for a new one
    url: dict[str, str] = field(default_factory=dict)

    source: str = DRAW
    example: str | None = DEVANAGARI.labels[OPENING_VALUE]  # in the drawing's place until a stroke
    drawings: dict[str, Drawing] = field(default_factory=dict)  # by name
    photos: dict[str, Photo] = field(default_factory=dict)  # by source
    last_reading: tuple[Any, Any] = (None, None)  # what was read, and the result
    _states: dict[type, Any] = field(default_factory=dict)

    @property
    def drawing(self) -> Drawing:
        return self.drawing_named("canvas")

    @property
    def practice(self) -> Drawing:
        return self.drawing_named("practice")

    @property
    def shown_example(self) -> str | None:
        return self.example if self.source == DRAW else None

    @property
    def sheets(self) -> SheetCollection:
        return self.work.sheets

    @property
    def book(self) -> SampleBook:
        return self.work.book(self.alphabet)

    @property
    def alphabets(self) -> dict[str, Alphabet]:
        """All that this visitor can choose, by id: the server's, and then their own."""
        return served_alphabets() | {alphabet.id: alphabet for alphabet in self.work.alphabets}

    @property
    def owns_alphabet(self) -> bool:
        """Whether the chosen alphabet is the visitor's own, and not one that everyone has."""
        return self.alphabet not in served_alphabets().values()

    @property
    def has_model(self) -> bool:
        """False until an alphabet of their own is trained. The frame then shows only Train."""
        return not self.owns_alphabet or self.alphabet in self.models

    @property
    def model(self) -> Model:
        """The model that reads the chosen alphabet. Training an own alphabet replaces it."""
        return self.models[self.alphabet] if self.owns_alphabet else shipped_model(self.alphabet)

    @property
    def extra_model(self) -> Model | None:
        """The methods that the visitor trained to read beside `model`."""
        return None if self.owns_alphabet else self.models.get(self.alphabet)

    @property
    def recognizer(self) -> Recognizer:
        return Recognizer(self.model)

    @property
    def reports(self) -> dict[str, Report]:
        """The test figures of `model`, by method; empty where nobody has measured it."""
        return {} if self.owns_alphabet else shipped_reports(self.alphabet)

    @property
    def models(self) -> dict[Alphabet, Model]:
        return self.work.models

    @property
    def runs(self) -> dict[Alphabet, TrainingRun]:
        return self.work.runs

    @property
    def is_restoring(self) -> bool:
        """Whether the browser has yet to hand back what it stores. A full rerun follows."""
        return self.work.is_restoring

    @property
    def storage_refused(self) -> bool:
        return bool(self.storage_problem)

    def copy(self, work: Work) -> "Visitor":
        """A further tab, which starts out showing the same."""
        copy = Visitor(work, alphabet=self.alphabet, source=self.source, example=self.example)
        copy.method_id, copy.trained_method_id = self.method_id, self.trained_method_id
        copy.photos = dict(self.photos)
        for name, drawing in list(self.drawings.items()):
            copy.drawing_named(name).restore(drawing.record())
        return copy

    def drawing_named(self, name: str) -> Drawing:
        if name not in self.drawings:
            self.drawings[name] = Drawing(name)
        return self.drawings[name]

    def state(self, kind: type[State]) -> State:
        """This tab's one instance of a page's own class. It outlives a reload, not a restart."""
        if kind not in self._states:
            self._states[kind] = kind()
        return self._states[kind]

    def recall(self, name: str) -> str | None:
        return self.work.notes.get(name)

    def remember(self, name: str, text: str | None) -> None:
        """Keep a short text in the browser, for all its tabs. None forgets it."""
        notes = {key: each for key, each in self.work.notes.items() if key != name}
        if text is not None:
            if len(text) > LONGEST_NOTE or len(notes) >= MOST_NOTES:
                raise ValueError(f"At most {MOST_NOTES} notes of {LONGEST_NOTE} characters fit.")
            notes[name] = text
        self.work.notes = notes

    def secrets(self, kind: str) -> list[str]:
        """The browser's keys of one kind. It has several if it made one while it lacked another."""
        return [text for name, text in self.work.notes.items() if name.partition("/")[0] == kind]

    def keep_secret(self, kind: str, secret: str) -> None:
        """Under a name of its own, so that it can never replace one that the browser stores."""
        self.remember(f"{kind}/{token_hex(4)}", secret)

    def choose_alphabet(self, alphabet: Alphabet) -> None:
        """The example becomes that of the same value, where the alphabet has examples."""
        examples = example_labels(alphabet)
        if self.example and self.example not in examples:
            value = self.alphabet.symbol(self.example).value
            wanted = OPENING_VALUE if value is None else value
            alike = (label for label in examples if alphabet.symbol(label).value == wanted)
            self.example = next(alike, None)
        self.alphabet, self.is_naming_alphabet = alphabet, False

    def add_alphabet(self, alphabet: Alphabet) -> None:
        """And choose it. One that the visitor already has is only chosen."""
        if alphabet not in self.alphabets.values():
            self._make_place_for(alphabet)
        self.choose_alphabet(alphabet)

    def remove_alphabet(self) -> None:
        """The chosen one, with its samples and its model, until Undo."""
        alphabet, book, model = self.alphabet, self.book, self.models.get(self.alphabet)

        def put_back() -> None:
            self.add_alphabet(alphabet)
            self.book.add(book.samples.values())
            if model:
                self.adopt(model)

        self.work.drop_alphabet(alphabet)
        size = book.size + (model_size(model) if model else 0)
        self.work.sample_history.note("removing your alphabet", put_back, size)
        self.choose_alphabet(Visitor.alphabet)

    def show_example(self, label: str | None) -> None:
        """None goes back to the visitor's own drawing, which an example hides but never erases."""
        self.source, self.example = DRAW, label
        if label:
            self.drawing.set_aside()
        else:
            self.drawing.bring_back()

    def show_photo(self, photo: Photo, source: str = UPLOAD) -> None:
        """Where the server has no room for the file itself, only its picture is kept."""
        old = self.photos.pop(source, None)
        is_held = old is not None and old.content is photo.content
        if not (photo.picture and (is_held or self.sheets.make_room(photo.size))):
            photo = replace(photo, content=b"")
        self.source, self.photos[source] = source, photo

    def free_photos(self) -> None:
        self.photos, self.last_reading = {}, (None, None)

    def read_as_sheet(self) -> None:
        """Put what the Recognize page shows on the Sheet page."""
        photo = self.photos.get(self.source)
        if photo and photo.picture:
            content = photo.content or png_bytes(photo.picture.pixels)
            self.sheets.add(photo.name, content, photo.turn)
        else:
            self.sheets.add("Your drawing", png_bytes(self.drawing.picture()))

    def remove_samples(self, samples: list[Sample]) -> None:
        book = self.book

        def put_back() -> None:
            book.add(samples)
            book.sort()

        book.remove(samples)
        title = "deleting a sample" if len(samples) == 1 else f"deleting {len(samples)} samples"
        self.work.sample_history.note(title, put_back, sum(sample.size for sample in samples))

    def note_loading(self, before: dict[str, Sample]) -> Step | None:
        """Let Undo take back what has come into the book since it held `before`."""
        book = self.book
        new = [sample for name, sample in book.samples.items() if before.get(name) is not sample]
        relabelled = [before[sample.name] for sample in new if sample.name in before]

        def take_back() -> None:
            book.remove(new)
            book.add(relabelled)

        if not new:
            return None
        self.work.sample_history.note(f"adding samples to {book.alphabet.title}", take_back)
        return self.work.sample_history.last_step

    def adopt(self, model: Model) -> None:
        """Add trained methods to the visitor's own model, replacing any of the same kind."""
        own = self.models.get(model.alphabet)
        if own and own.methods.keys() & model.methods.keys():
            self._note_model("replacing your model", own)
        self.models[model.alphabet] = joined_model(own or model, model)

    def forget_model(self) -> None:
        if model := self.models.pop(self.alphabet, None):
            self._note_model("forgetting your model", model)

    def _make_place_for(self, alphabet: Alphabet) -> None:
        if namesake := self.alphabets.get(alphabet.id):
            raise DevcoreError(f"There is already another alphabet called {namesake.title}.")
        if len(self.work.alphabets) >= MOST_ALPHABETS:
            raise DevcoreError(f"You can have {MOST_ALPHABETS} alphabets of your own. Remove one.")
        self.work.alphabets = (*self.work.alphabets, alphabet)

    def _note_model(self, title: str, model: Model) -> None:
        def put_back() -> None:
            now = self.models.get(model.alphabet, model)
            self.models[model.alphabet] = joined_model(now, model)

        self.work.model_history.note(title, put_back, model_size(model))
