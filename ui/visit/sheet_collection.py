"""A visitor's sheets: the files, what was read from them, and their corrections.

Its dicts are replaced and never changed: another tab may be reading them, and the browser's store
tells what is new by their identity.
"""

import threading
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from itertools import count
from typing import NamedTuple, TypeAlias

from devcore.errors import DataError
from devcore.imaging.marks import Box
from devcore.limits import MAX_FILE_BYTES, MAX_PAGES, MEGABYTE
from devcore.sheets.reading import SheetReader
from ui.visit.edits import Edit, EditedPage, FileEdits
from ui.visit.history import History
from ui.visit.sheet_file import ReadPage, SheetFile

PageKey: TypeAlias = tuple[str, int]  # a file's key, and the page's number

MOST_FILES = MAX_PAGES
MOST_EDITS = 100_000  # over all files: 200 forms of 500 glyphs
LONGEST_NAME = 255
_SERVER_IS_FULL = (
    "The server’s memory is full of other people’s sheets. Try again in a few minutes."
)


class MissingFile(NamedTuple):
    name: str
    digest: str


@dataclass(eq=False)
class SheetCollection:
    make_room: Callable[[int], bool] = lambda size: True  # asks the server for that many bytes
    files: dict[str, SheetFile] = field(default_factory=dict)  # by key
    edits: dict[str, FileEdits] = field(default_factory=dict)  # by digest, the latest last
    missing: dict[str, MissingFile] = field(default_factory=dict)  # by key; the server let them go
    reader_id: str = "cnn"
    shown: PageKey = ("", 1)
    undone: Box | None = None  # where the last Undo changed something
    preview: tuple[ReadPage, str, tuple[float, float]] | None = None  # its JPEG and its size
    refusals: list[str] = field(default_factory=list)
    history: History = field(default_factory=History)
    _reading: threading.Lock = field(default_factory=threading.Lock)

    @property
    def pages(self) -> dict[PageKey, ReadPage]:
        files = self.files.items()
        return {(key, number): page for key, file in files for number, page in file.pages.items()}

    @property
    def size(self) -> int:
        preview = len(self.preview[1]) if self.preview else 0
        return sum(file.size for file in self.files.values()) + self.history.size + preview

    def add(self, name: str, content: bytes, turn: float = 0) -> None:
        """`turn` is how the visitor has already turned the first page, if they have."""
        file = SheetFile(name[:LONGEST_NAME], content)
        if file.key not in self.files:
            if problem := self._lack_of_room(len(content)):
                self.refusals.append(f"{file.name}: {problem}")
                return
            self.files = self.files | {file.key: file}
            self.missing = {k: m for k, m in self.missing.items() if m.digest != file.digest}
        if turn:
            self._change({file.digest: self._turned(file, 1, turn)})
        self.shown = file.key, 1

    def remove(self, key: str) -> None:
        """Its corrections stay, for the day when it is added again."""
        if (file := self.files.get(key)) is None:
            return
        place = list(self.files).index(key)

        def put_back() -> None:
            files = [each for each in self.files.items() if each[0] != key]
            self.files, self.shown = dict([*files[:place], (key, file), *files[place:]]), (key, 1)

        self._discard(key)
        self.history.note(f"removing {file.name}", put_back, file.size)

    def free_files(self) -> None:
        """Give the memory back, and remember what to ask for."""
        gone = {key: MissingFile(file.name, file.digest) for key, file in self.files.items()}
        self.missing = dict(list((self.missing | gone).items())[-MOST_FILES:])
        self.files, self.preview, self.history = {}, None, History()

    def read(self, reader: SheetReader) -> Iterator[tuple[SheetFile, int, bool]]:
        """Bring every file up to date; it can be resumed.

        After each page it yields the file, the page's number and whether that page is new.
        """
        room = MAX_PAGES
        for key, file in self.files.items():
            for number in count(1):
                is_new = number not in file.pages
                with self._reading:  # two tabs, or a run and the next, must not both do it
                    was_read = self._update(file, number, reader, room)
                if number not in file.pages or key not in self.files:
                    break
                if was_read:
                    yield file, number, is_new
            room -= len(file.pages)
            if file.damage and not file.known_pages:
                self.refusals.append(f"{file.name}: {file.damage}")
                self._discard(key)

    def edited(self, key: PageKey) -> EditedPage:
        file = self.files[key[0]]
        page = file.pages[key[1]]
        return page.edited(self._edits_of(file).views.get(page.view, ()))

    def correct(
        self, title: str, pages: Mapping[PageKey, tuple[Edit, ...]], at: tuple[PageKey, Box]
    ) -> None:
        """Give some pages new edits, as one step of Undo."""
        changed: dict[str, FileEdits] = {}
        for (key, number), edits in pages.items():
            file = self.files[key]
            old = changed.get(file.digest) or self._edits_of(file)
            changed[file.digest] = replace(old, views={**old.views, file.pages[number].view: edits})
        if sum(each.count for each in changed.values()) > MOST_EDITS:
            raise DataError(f"That would pass the limit of {MOST_EDITS:,} corrections.")
        self._change_undoably(title, changed, at[0], at[1])

    def turn(self, key: PageKey) -> None:
        if page := self.pages.get(key):
            file = self.files[key[0]]
            now = self._edits_of(file).turns.get(key[1], page.as_read.turn)
            turned = self._turned(file, key[1], (now + 90) % 360)
            self._change_undoably("turning the page", {file.digest: turned}, key, None)

    def _update(self, file: SheetFile, number: int, reader: SheetReader, room: int) -> bool:
        """Read one page if it is new or out of date and there is room; return whether it was."""
        page, turn = file.pages.get(number), self._edits_of(file).turns.get(number)
        file.hold_up = ""
        if file.has_ended and number > file.known_pages:
            return False
        if number > room:
            file.pages = {n: each for n, each in file.pages.items() if n <= room}
            if number <= file.known_pages or file.open_page(number):
                file.hold_up = f"You can hold {MAX_PAGES} pages at most. Remove a file to go on."
        elif not page and not self.make_room(0):
            if number <= file.known_pages or file.open_page(number):
                file.hold_up = _SERVER_IS_FULL
        elif not page or (page.reader, page.told_turn) != (reader, turn):
            return file.read_page(number, reader, turn)
        return False

    def _edits_of(self, file: SheetFile) -> FileEdits:
        return self.edits.get(file.digest) or FileEdits()

    def _turned(self, file: SheetFile, number: int, turn: float) -> FileEdits:
        old = self._edits_of(file)
        return replace(old, turns={**old.turns, number: turn})

    def _change_undoably(
        self, title: str, changed: dict[str, FileEdits], page: PageKey, box: Box | None
    ) -> None:
        before = {digest: self.edits.get(digest) or FileEdits() for digest in changed}

        def undo() -> None:
            self._change(before)
            self.shown, self.undone = page, box

        self._change(changed)
        self.history.note(title, undo)

    def _change(self, changed: dict[str, FileEdits]) -> None:
        """Past the limits, the corrections of the files that were closed longest ago make way."""
        edits = {k: each for k, each in self.edits.items() if k not in changed} | changed
        in_use = {file.digest for file in self.files.values()} | changed.keys()
        for digest in [each for each in edits if each not in in_use]:
            if len(edits) <= MOST_FILES and sum(e.count for e in edits.values()) <= MOST_EDITS:
                break
            del edits[digest]
        self.edits = {k: each for k, each in edits.items() if each.turns or each.count}

    def _discard(self, key: str) -> None:
        self.files = {other: file for other, file in self.files.items() if other != key}
        self.preview = None

    def _lack_of_room(self, size: int) -> str | None:
        if len(self.files) >= MOST_FILES:
            return f"You can hold {MOST_FILES} files at most. Remove some."
        size_with = size + sum(len(file.content) for file in self.files.values())
        if size_with > MAX_FILE_BYTES:
            return f"You can hold {MAX_FILE_BYTES // MEGABYTE} MB of files at most. Remove some."
        if size_with + self.history.size > MAX_FILE_BYTES:
            self.history.lighten()
        return None if self.make_room(size) else _SERVER_IS_FULL
