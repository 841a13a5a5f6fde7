"""A person's corrections to a page. They name places, so they outlive a new reading of it."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple, TypeVar

from devcore.alphabets import Alphabet
from devcore.imaging.marks import Box
from devcore.sheets.output.corrections import revised
from devcore.sheets.results import SIGNS, UNKNOWN, SheetGlyph, SheetPage

Key = TypeVar("Key")
Value = TypeVar("Value")
DROPPED = ""
_SAME_PLACE = 0.6  # intersection over union; two neighbouring glyphs never share this much


class Edit(NamedTuple):
    box: Box
    text: str | None = None  # a label, a sign, UNKNOWN or DROPPED; None leaves it to the reader
    follows_gap: bool | None = None


class View(NamedTuple):
    """Boxes and labels mean something only on one page, in one alphabet, at one turn."""

    page: int
    alphabet_id: str
    turn: float


@dataclass(frozen=True, eq=False)
class FileEdits:
    turns: Mapping[int, float] = field(default_factory=dict)  # by page; others find their own
    views: Mapping[View, tuple[Edit, ...]] = field(default_factory=dict)

    @property
    def count(self) -> int:
        return sum(map(len, self.views.values()))


@dataclass(frozen=True, eq=False)
class EditedPage:
    page: SheetPage
    edits: tuple[Edit, ...]
    sources: Mapping[Box, Edit]  # the edit behind each glyph that has one
    added: frozenset[Box]  # the glyphs that the reader did not find

    def with_changes(self, boxes: Iterable[Box], **changes: Any) -> tuple[Edit, ...]:
        changed = {box: self.sources.get(box, Edit(box))._replace(**changes) for box in boxes}
        return (*self._other_edits(changed), *changed.values())

    def with_replaced(self, old: Iterable[Box], new: Iterable[Box] = ()) -> tuple[Edit, ...]:
        """Dropping, adding, splitting and joining all put some boxes in place of others."""
        old = list(old)
        drops = (Edit(box, DROPPED) for box in old if box not in self.added)
        return (*self._other_edits(old), *drops, *map(Edit, new))

    def _other_edits(self, boxes: Iterable[Box]) -> list[Edit]:
        outdated = {self.sources.get(box) for box in boxes}
        return [edit for edit in self.edits if edit not in outdated]


def choices(alphabet: Alphabet) -> tuple[str, ...]:
    """What a person may say that a glyph is."""
    return tuple(dict.fromkeys((*alphabet.labels, *SIGNS, UNKNOWN)))


def joined_edits(older: FileEdits, newer: FileEdits, base: FileEdits | None = None) -> FileEdits:
    """The changes that each made to `base`. Where both changed one place, the newer counts."""
    versions = base or FileEdits(), older, newer
    views: dict[View, tuple[Edit, ...]] = {}
    for (view, _), edits in _joined(*map(_by_place, versions)).items():
        views[view] = views.get(view, ()) + edits
    return FileEdits(_joined(*(each.turns for each in versions)), views)


def edited(
    page: SheetPage,
    edits: tuple[Edit, ...],
    alphabet: Alphabet,
    read_box: Callable[[Box], SheetGlyph | None],
) -> EditedPage:
    """An edit changes the glyph that stands in its place, or else adds the one in its box."""
    untouched = {glyph.box: glyph for glyph in page.glyphs}
    changes: dict[Box, SheetGlyph | None] = {}
    added, sources = [], {}
    # Stored edits may be those of an earlier alphabet of the same name.
    usable = (edit for edit in edits if edit.text in (None, DROPPED, *choices(alphabet)))
    for edit in sorted(usable, key=lambda edit: edit.text != DROPPED):
        if found := _glyph_at(edit.box, untouched):
            del untouched[found.box]
        if edit.text == DROPPED:
            changes |= {found.box: None} if found else {}
        elif glyph := found or read_box(edit.box):
            sources[glyph.box] = edit
            if found:
                changes[glyph.box] = _as_told(glyph, edit.text, alphabet)
            else:
                unchecked = replace(glyph, doubt=glyph.doubt or "Its box is new, so check it.")
                added.append(_as_told(unchecked, edit.text, alphabet))
    final = revised(page, changes, added)
    gaps = {box: e.follows_gap for box, e in sources.items() if e.follows_gap is not None}
    spaced = {g.box: replace(g, follows_gap=gaps[g.box]) for g in final.glyphs if g.box in gaps}
    final = revised(final, spaced) if spaced else final
    return EditedPage(final, edits, sources, frozenset(glyph.box for glyph in added))


def _by_place(edits: FileEdits) -> dict[tuple[View, Box], tuple[Edit, ...]]:
    places: dict[tuple[View, Box], tuple[Edit, ...]] = {}
    for view, of_view in edits.views.items():
        for edit in of_view:
            places[view, edit.box] = (*places.get((view, edit.box), ()), edit)
    return places


def _joined(
    base: Mapping[Key, Value], older: Mapping[Key, Value], newer: Mapping[Key, Value]
) -> dict[Key, Value]:
    keys = {**older, **newer}
    sources = {key: older if newer.get(key) == base.get(key) else newer for key in keys}
    return {key: source[key] for key, source in sources.items() if key in source}


def _as_told(glyph: SheetGlyph, text: str | None, alphabet: Alphabet) -> SheetGlyph:
    if text == UNKNOWN and text not in alphabet.labels:
        settled = replace(glyph, confidence=None, doubt=None)
        return replace(settled, label=None, value=None, is_sign=True, sign=None)
    return glyph.corrected(text, alphabet) if text else glyph


def _glyph_at(box: Box, glyphs: Mapping[Box, SheetGlyph]) -> SheetGlyph | None:
    """Another reader, or a later release, may draw the box a little differently."""
    if box in glyphs:
        return glyphs[box]
    nearest = max(glyphs, key=lambda other: _shared(box, other), default=None)
    return glyphs[nearest] if nearest and _shared(box, nearest) >= _SAME_PLACE else None


def _shared(one: Box, other: Box) -> float:
    across = min(one.right, other.right) - max(one.left, other.left)
    down = min(one.bottom, other.bottom) - max(one.top, other.top)
    both = max(0, across) * max(0, down)
    return both / max(1, one.width * one.height + other.width * other.height - both)
