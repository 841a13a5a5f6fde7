"""Keeps the server's copy of a visitor's work and the browser's in step; the newer work wins.

The browser notes how far it has got in each server's journal. Whatever a server changed up to
there, the browser has too, or has since replaced. So only the server's later changes can be newer.
"""

import json
import re
from collections.abc import Collection, Mapping, Sequence
from contextlib import suppress
from typing import Any

from devcore.data.synthetic.examples import example_labels
from devcore.methods import METHODS
from devcore.model import Model
from ui.visit.edits import FileEdits, joined_edits
from ui.visit.history import History
from ui.visit.journal import EVERYTHING
from ui.visit.records import (
    DAMAGE,
    MOST_RECORDS,
    NotTakenError,
    check,
    drop_record,
    in_order,
    put_record,
    record_stamp,
    record_text,
    record_values,
)
from ui.visit.visitor import Visitor
from ui.visit.work import Work, joined_model

FORMAT = 1
_MOST_DRAWINGS = 8
_DRAWING_NAME = re.compile(r"[\w./-]{1,100}", re.ASCII)
_JOINABLE = FileEdits | Model


def unsent_records(work: Work) -> dict[str, str | None]:
    """The records that the browser has not been sent, with None for those to delete."""
    _update_journal(work)
    unsent = work.journal.take_unsent().items()
    return {name: None if value is None else record_text(value) for name, value in unsent}


def restore_work(
    work: Work,
    records: Mapping[str, Any],
    reached: int = EVERYTHING,
    last_change: float = 0,
    withheld: Collection[str] = (),
) -> int:
    """Bring the work up to the browser's records, and return how many had to be left out.

    The browser has `reached` that serial of this work's journal, and was last changed at the time
    `last_change`. `withheld` names the records that it has but did not send. Only a damaged record
    is then deleted from the browser: any other that the server cannot take stays as it is.
    """
    _update_journal(work)
    journal, edits = work.journal, work.sheets.edits
    held, unstored = journal.values, journal.changes_after(reached)
    bases = {name: journal.edits_at(name, reached) for name in unstored}
    stored = {*records, *withheld}
    deleted = held.keys() - stored - unstored.keys()
    for name in deleted:
        drop_record(work, name)
    differing = {
        name: text
        for name, text in records.items()
        if (name not in unstored or isinstance(unstored[name], _JOINABLE))
        and (name not in held or record_text(held[name]) != text)
    }
    damaged, not_taken = _take_records(work, differing)
    _update_journal(work, from_browser={*differing, *deleted})
    for name in differing.keys() & unstored.keys():
        versions = [journal.values.get(name), unstored[name]]
        is_browser_newer = last_change > journal.last_change
        _join(work, name, versions[::-1] if is_browser_newer else versions, bases[name])
    _update_journal(work)
    journal.resend({*damaged, *(journal.values.keys() - stored)})
    if work.sheets.edits is not edits:  # Undo would bring back the outdated corrections
        work.sheets.history = History()
    return len(damaged) + len(not_taken) + len(withheld)


def add_work(work: Work, other: Work) -> None:
    """Take in what a browser did under another token, while it could not read its store."""
    held, offered = record_values(work), record_values(other)
    _take_records(work, {n: record_text(value) for n, value in offered.items() if n not in held})
    for name in offered.keys() & held.keys():
        _join(work, name, [held[name], offered[name]])


def tab_record(visitor: Visitor) -> str:
    drawings = {name: each.record() for name, each in list(visitor.drawings.items())}
    shown = {"alphabet": visitor.alphabet.id, "method": visitor.method_id}
    return record_text(shown | {"example": visitor.example, "drawings": drawings})


def restore_tab(visitor: Visitor, text: Any, touched: Collection[str]) -> int:
    """Returns how many parts were damaged.

    The link's parameters come before the stored ones. So do the drawings that were `touched`
    meanwhile, where Undo leads back to the stored strokes.
    """
    try:
        record = json.loads(text)
        drawings = list(record["drawings"].items())
    except DAMAGE:
        return 1
    damaged, link = 0, visitor.link
    for name, drawing in drawings[:_MOST_DRAWINGS]:
        try:
            check(_DRAWING_NAME.fullmatch(name))
            own = visitor.drawing_named(name)
            drawn = own.strokes
            own.restore(drawing)
            if name in touched:
                own.load(drawn)
        except DAMAGE:
            damaged += 1
    with suppress(*DAMAGE):  # these are only preferences
        if "alphabet" not in link:
            visitor.choose_alphabet(visitor.alphabets[record["alphabet"]])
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
    if not work.journal.has_seen(record_stamp(work)):
        work.journal.update(record_values(work), from_browser)


def _take_records(work: Work, texts: Mapping[str, Any]) -> tuple[list[str], list[str]]:
    """Returns the names of those that are damaged, and of those that were not taken."""
    names = in_order(texts)
    damaged, not_taken = [], names[MOST_RECORDS:]
    for name in names[:MOST_RECORDS]:
        try:
            put_record(work, name, texts[name])
        except NotTakenError:
            not_taken.append(name)
        except DAMAGE:
            damaged.append(name)
    for book in list(work.books.values()):
        book.sort()
    return damaged, not_taken


def _join(work: Work, name: str, versions: Sequence[object], base: object = None) -> None:
    """Keep what each of two versions, the older first, has that the other has not."""
    match versions:
        case FileEdits() as older, FileEdits() as newer:
            joined = joined_edits(older, newer, base if isinstance(base, FileEdits) else None)
            work.sheets.edits = work.sheets.edits | {name.partition("/")[2]: joined}
        case Model() as older, Model() as newer:
            work.models[newer.alphabet] = joined_model(older, newer)
