"""What a visitor takes away from their sheets: text, files and training samples."""

import json
from collections.abc import Callable

import streamlit as st

from devcore.data.sample_book import crops_zip
from devcore.errors import DevcoreError
from devcore.sheets.export import CSV_HEADER, page_csv, page_json
from devcore.sheets.results import SheetPage
from ui.figures.words import counted
from ui.visit.visitor import Visitor
from ui.widgets.basics import notice, table


def show_text(page: SheetPage) -> None:
    def isolated(line: str) -> str:
        # Browsers would lay a row of Arabic-Indic numbers out from the right.
        return f'<bdo dir="ltr" class="numbers">{line}</bdo>'

    pairs = zip(page.lines(), page.lines(ascii_digits=True), strict=True)
    with st.container(key="rows"):
        table(
            ["Row", "As written", "ASCII"],
            [[str(n), *map(isolated, pair)] for n, pair in enumerate(pairs, 1)],
            "The text by row",
        )


def show_downloads(visitor: Visitor) -> None:
    desk = visitor.sheets
    pages = [(desk.files[key].name, page.final()) for (key, _), page in desk.pages.items()]
    crops = [(g.label, g.crop) for _, page in pages for g in page.glyphs if g.label and g.sure]
    files: dict[str, tuple[str, Callable[[], str | bytes]]] = {
        "Text": (
            "sheet.txt",
            lambda: "".join(f"{line}\n" for _, page in pages for line in page.lines()),
        ),
        "CSV": ("sheet.csv", lambda: CSV_HEADER + "".join(page_csv(*each) for each in pages)),
        "JSON": (
            "sheet.json",
            lambda: json.dumps([page_json(*each) for each in pages], ensure_ascii=False),
        ),
        "Crops": ("crops.zip", lambda: crops_zip(crops)),
    }
    with st.container(horizontal=True, gap="xsmall"):
        for title, (name, content) in files.items():
            st.download_button(title, content, name, icon=":material/download:", on_click="ignore")
    st.caption(
        "Downloads cover every file, with your corrections. Unsure crops are left out until you "
        "set them."
    )
    if st.button("Add the crops to my training samples", disabled=not crops):
        try:
            visitor.book.add_crops(crops)
            notice(f"Added {counted(len(crops), 'sample')}. They are on the Train page.")
        except DevcoreError as error:
            notice(str(error), "error")
