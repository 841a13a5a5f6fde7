"""The list in which a sheet's glyphs are checked, corrected or dropped."""

from functools import partial

import streamlit as st

from devcore.alphabets import Alphabet
from devcore.files.picture import Picture
from devcore.sheets.results import SheetGlyph
from ui.figures.ink import thumbnail
from ui.figures.words import counted, text
from ui.visit.sheet_desk import DROPPED, DeskPage
from ui.visit.visitor import Photo, Visitor
from ui.widgets.basics import bound, html, paged

_PER_SCREEN = 12
_UNREAD = "unread"


def show_review(visitor: Visitor, picked: SheetGlyph | None) -> None:
    """The glyph picked in the picture comes first, then the unsure ones."""
    pages = visitor.sheets.pages
    entries = [(key, page, glyph) for key, page in pages.items() for glyph in page.as_read.glyphs]
    entries.sort(key=lambda entry: (entry[2] is not picked, entry[2].sure))
    left = sum(not glyph.sure and glyph.box not in page.corrections for _, page, glyph in entries)
    st.subheader("Check the glyphs", anchor=False)
    st.caption(
        f"{counted(len(entries), 'glyph')}, {left} still unsure. Click one in the picture to "
        "bring it to the front."
    )
    cells = st.container(key="review")
    for key, page, glyph in paged(entries, _PER_SCREEN, f"screen-{id(picked)}"):
        with cells.container(border=True, gap="xsmall"):
            place = (
                f"{visitor.sheets.files[key[0]].name}, page {page.as_read.number}, "
                if len(pages) > 1
                else ""
            )
            _show_glyph(
                visitor,
                page,
                glyph,
                f"{key}{glyph.box}",
                f"{place}row {glyph.row}, number {glyph.number}",
            )


def _show_glyph(visitor: Visitor, page: DeskPage, glyph: SheetGlyph, key: str, place: str) -> None:
    correction = page.corrections.get(glyph.box)
    if correction:
        status = "<b>Dropped</b>" if correction == DROPPED else "<b>✓ Set by you</b>"
    else:
        status = "<b>Sure</b>" if glyph.sure else f'<b class="doubt">? Unsure.</b> {glyph.doubt}'
    picture = thumbnail(glyph.crop, "The glyph")
    html(f'<div class="entry">{picture}<p>{status}<br><small>{text(place)}</small></p></div>')

    def correct(choice: str) -> None:
        if choice == _UNREAD:
            page.corrections.pop(glyph.box, None)
        else:
            page.corrections[glyph.box] = choice

    as_read = glyph.label if glyph.sure and glyph.label else _UNREAD
    with st.container(horizontal=True, gap="xsmall", wrap=False):
        st.selectbox(
            f"Reading of the glyph in row {glyph.row}, number {glyph.number}",
            [*([_UNREAD] if as_read == _UNREAD else []), DROPPED, *visitor.alphabet.labels],
            format_func=partial(_choice_name, visitor.alphabet, glyph),
            label_visibility="collapsed",
            **bound(f"reading-{key}", correction or as_read, correct),
        )
        if st.button("Open", key=f"open-{key}", help="See every method read it"):
            visitor.show_photo(Photo(f"From the sheet: {place}", Picture(glyph.crop)))
            st.switch_page("pages/recognize.py")


def _choice_name(alphabet: Alphabet, glyph: SheetGlyph, choice: str) -> str:
    if choice == _UNREAD:
        return f"Perhaps {glyph.label}" if glyph.label else "No reading"
    if choice == DROPPED:
        return "Drop it"
    return f"{alphabet.symbol(choice).gloss} · {choice}"
