"""The editor: a page's picture beside its text. The browser selects; the server makes the edits."""

import base64
import io
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import streamlit as st
from PIL import Image

from devcore.errors import DataError, DevcoreError
from devcore.files.picture import Picture
from devcore.sheets.results import SheetGlyph
from ui.figures.words import percent
from ui.sheet.actions import Outcome, PageActions
from ui.sheet.forms import form_places, lines_of
from ui.visit.edits import choices
from ui.visit.records import checked_box
from ui.visit.sheet_collection import PageKey, SheetCollection
from ui.visit.sheet_file import ReadPage
from ui.visit.visitor import Photo, Visitor
from ui.widgets.component import component

_SCRIPT = Path(__file__).with_name("editor.js")
_KEY = "editor"
_PREVIEW = 2000


@dataclass
class EditorState:
    done: tuple[str, int] = ("", 0)  # which editor spoke last, and the number of its action
    outcome: Outcome = field(default_factory=Outcome)
    opens_glyph: bool = False


def take_actions(visitor: Visitor) -> None:
    """The editor repeats its actions until they are reported done, so each is made just once."""
    state, log = visitor.state(EditorState), st.session_state.get(_KEY, {}).get("log")
    with visitor.work.lock:
        for action in log["actions"] if log else ():
            if state.done[0] != log["editor"] or action["number"] > state.done[1]:
                state.done = log["editor"], action["number"]
                try:
                    state.outcome = _act(visitor, action)
                except DevcoreError as error:
                    state.outcome = Outcome(message=str(error))
    if state.opens_glyph:
        state.opens_glyph = False
        st.switch_page("pages/recognize.py")


def show_editor(visitor: Visitor, key: PageKey) -> None:
    sheets, state = visitor.sheets, visitor.state(EditorState)
    held, edited = sheets.pages[key], sheets.edited(key)
    page, places, alphabet = edited.page, form_places(edited.page), held.alphabet
    jpeg, size = _preview(sheets, held)
    indices = {glyph: index for index, glyph in enumerate(page.glyphs)}

    def described(glyph: SheetGlyph) -> dict[str, Any]:
        is_set = glyph.box in edited.sources and edited.sources[glyph.box].text is not None
        confidence = "" if glyph.confidence is None else f"Confidence {percent(glyph.confidence)}."
        return {
            "box": list(map(int, glyph.box)),
            "text": glyph.text(),
            "state": "set" if is_set else "sure" if glyph.sure else "unsure",
            "remark": glyph.doubt or confidence,
            "row": glyph.row,
            "number": glyph.number,
            "place": places.get(glyph.box),
            "lines": lines_of(glyph),
        }

    # As a style, the picture is sent once; in the data, it would travel with every correction.
    view = _view_id(key, held)
    st.html(f'<style>.editor [data-scan="{view}"] {{ background-image: url({jpeg}) }}</style>')
    component(_SCRIPT)(
        key=_KEY,
        on_log_change=lambda: None,
        data={
            "view": view,
            "size": size,
            "glyphs": list(map(described, page.glyphs)),
            "grid": [[[indices[glyph] for glyph in cell] for cell in row] for row in page.grid()],
            "tables": [len(rows) for rows in page.table.parts] if page.table else [],
            "unread": [list(map(int, box)) for box in page.unread],
            "note": page.note or "",
            "glosses": {symbol.label: symbol.gloss for symbol in alphabet.symbols},
            "choices": choices(alphabet),
            "pages": len(sheets.pages),
            "unsureElsewhere": sum(len(_unsure(sheets, k)) for k in sheets.pages if k != key),
            "undo": sheets.history.last,
            "done": state.done,
            "focus": state.outcome.focus and list(map(int, state.outcome.focus)),
            "message": state.outcome.message,
        },
    )


def _act(visitor: Visitor, action: dict[str, Any]) -> Outcome:
    sheets, kind = visitor.sheets, action["kind"]
    if kind == "undo":
        title, sheets.undone = sheets.history.last, None
        sheets.history.undo()
        return Outcome(sheets.undone, f"Undid {title}." if title else "There is nothing to undo.")
    key = next((k for k, page in sheets.pages.items() if _view_id(k, page) == action["view"]), None)
    if key is None:
        raise DataError("That page has been turned or removed meanwhile.")
    if kind == "next-page":
        return _go_to_next_unsure(sheets, key)
    actions, box = PageActions(sheets, key), checked_box(action["box"])
    match kind:
        case "label" if action["scope"] == "glyph":
            return actions.label(box, action["text"])
        case "label":
            everywhere = action["onEveryPage"]
            return actions.label_line(
                box, action["text"], action["scope"], on_every_page=everywhere
            )
        case "drop" if action["scope"] != "glyph":
            return actions.drop_line(box, action["scope"])
        case "open":
            glyph = actions.glyph(box)
            name = f"From {sheets.files[key[0]].name}: row {glyph.row}, number {glyph.number}"
            visitor.show_photo(Photo(name, Picture(glyph.crop)))
            visitor.state(EditorState).opens_glyph = True
            return Outcome(box)
    simple = {"drop": actions.drop, "add": actions.add, "split": actions.split}
    return (simple | {"join": actions.join, "space": actions.toggle_space})[kind](box)


def _go_to_next_unsure(sheets: SheetCollection, key: PageKey) -> Outcome:
    keys = list(sheets.pages)
    for other in keys[keys.index(key) + 1 :] + keys:
        if unsure := _unsure(sheets, other):
            sheets.shown = other
            return Outcome(unsure[0].box)
    return Outcome(message="Nothing is unsure any more.")


def _unsure(sheets: SheetCollection, key: PageKey) -> list[SheetGlyph]:
    return [glyph for glyph in sheets.edited(key).page.glyphs if not glyph.sure]


def _view_id(key: PageKey, page: ReadPage) -> str:
    return "-".join(map(str, (key[0], *page.view)))


def _preview(sheets: SheetCollection, page: ReadPage) -> tuple[str, tuple[float, float]]:
    """The turned page as a data URI, and its width and height in the file's pixels."""
    preview = sheets.preview
    if preview is None or preview[0] is not page:
        picture = page.picture()
        image = Image.fromarray(picture.pixels)
        size = image.width * picture.scales[0], image.height * picture.scales[1]
        image.thumbnail((_PREVIEW, _PREVIEW), Image.Resampling.BILINEAR)
        image.save(buffer := io.BytesIO(), "JPEG", quality=70)
        uri = "data:image/jpeg;base64," + base64.b64encode(buffer.getvalue()).decode()
        preview = sheets.preview = page, uri, size
    return preview[1:]
