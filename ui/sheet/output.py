"""What a visitor takes away from their sheets: text, tables and training samples."""

import json
from collections.abc import Callable, Sequence
from typing import TypeAlias

import numpy as np
import streamlit as st

from devcore.data.sample_book import crops_zip
from devcore.errors import DevcoreError
from devcore.sheets.output.excel import pages_xlsx
from devcore.sheets.output.export import (
    CSV_HEADER,
    page_csv,
    page_json,
    page_text,
    pages_table,
)
from devcore.sheets.results import SheetPage
from ui.figures.words import counted
from ui.visit.sheet_collection import SheetCollection
from ui.visit.visitor import Visitor
from ui.widgets.basics import notice

NamedPage: TypeAlias = tuple[str, SheetPage]  # with its file's name


def final_pages(sheets: SheetCollection) -> list[NamedPage]:
    """Every page as corrected. Where a file was not read to its end, an empty page says so."""
    pages = []
    for key, file in sheets.files.items():
        pages += [(file.name, sheets.edited((key, number)).page) for number in file.pages]
        if file.shortfall:
            pages.append((file.name, SheetPage(len(file.pages) + 1, (), file.shortfall)))
    return pages


def pages_text(pages: Sequence[NamedPage]) -> str:
    """One page is its rows alone. Of several, each has a heading with its file and its note."""
    if len(pages) == 1 and pages[0][1].glyphs:
        return page_text(pages[0][1])

    def heading(name: str, page: SheetPage) -> str:
        words = f"# {name}, page {page.number}" + (f": {page.note}" if page.note else "")
        return " ".join(words.splitlines())

    return "\n".join(f"{heading(name, page)}\n{page_text(page)}" for name, page in pages)


def show_downloads(visitor: Visitor) -> None:
    sheets = visitor.sheets
    pages = final_pages(sheets)
    crops = [(g.label, g.crop) for _, page in pages for g in page.glyphs if g.label and g.sure]
    is_partial = any(file.shortfall for file in sheets.files.values())
    ending = "-incomplete" * is_partial
    others: dict[str, tuple[str, str, Callable[[], str | bytes]]] = {
        "Text": ("a line per row", "sheet{}.txt", lambda: pages_text(pages)),
        "Table": ("the cells, as text", "table{}.csv", lambda: pages_table(p for _, p in pages)),
        "CSV": (
            "a line per glyph",
            "sheet{}.csv",
            lambda: CSV_HEADER + "".join(page_csv(*each) for each in pages),
        ),
        "JSON": (
            "everything, for programs",
            "sheet{}.json",
            lambda: json.dumps([page_json(*each) for each in pages], ensure_ascii=False),
        ),
        "Crops": ("the sure glyphs, for training", "crops{}.zip", lambda: crops_zip(crops)),
    }
    with st.container(
        key="sheet-downloads", horizontal=True, vertical_alignment="center", gap="xsmall"
    ):
        st.download_button(
            "Excel",
            lambda: pages_xlsx(pages, numbers=True),
            f"sheet{ending}.xlsx",
            type="primary",
            icon=":material/download:",
            on_click="ignore",
        )
        with st.popover("Other downloads"), st.container(gap=None):
            for title, (words, pattern, content) in others.items():
                st.download_button(
                    f"**{title}**: {words}",
                    content,
                    pattern.format(ending),
                    type="tertiary",
                    icon=":material/download:",
                    on_click="ignore",
                )
        adds = st.button("Add the crops to my training samples", disabled=not crops)
        st.caption(
            "**Some pages were not read, so the downloads are incomplete.**"
            if is_partial
            else "Downloads cover every file, with your corrections. Excel shades unsure cells."
        )
    if adds:
        _add_crops(visitor, crops)


def _add_crops(visitor: Visitor, crops: list[tuple[str, np.ndarray]]) -> None:
    try:
        with st.spinner("Adding the crops"):
            count = visitor.book.add_crops(crops)
    except DevcoreError as error:
        notice(str(error), "error")
        return
    added = f"Added {counted(count, 'sample')}." if count else "Nothing new to add."
    known = f" You already had {len(crops) - count:,}." if count < len(crops) else ""
    notice(f"{added}{known} They are on the Train page.")
