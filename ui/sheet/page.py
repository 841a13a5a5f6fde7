"""Read whole sheets, and correct the result."""

import streamlit as st

from devcore.data.synthetic.sheet import example_sheet
from devcore.files.decode import FORMAT_NAMES
from devcore.files.picture import png_bytes
from devcore.methods import METHODS
from devcore.sheets.results import SheetGlyph
from ui.sheet.figure import page_figure
from ui.sheet.output import show_downloads, show_text
from ui.sheet.review import show_review
from ui.sheet.stages import STAGES, show_stage
from ui.visit.sheet_desk import DeskPage, SheetDesk, SheetFile
from ui.visit.visitor import Visitor
from ui.widgets.basics import bound_to, notice
from ui.widgets.uploads import uploader


def show_sheets(visitor: Visitor) -> None:
    desk = visitor.sheets
    choose_files(visitor)
    read_files(visitor)
    if not (pages := desk.pages):
        notice("Add a scan or a photo of rows of numerals, or try the example sheet.")
        return
    if desk.shown not in pages:
        desk.shown = next(iter(pages))
    page = pages[desk.shown]
    left, right = st.columns([3, 2], gap="medium")
    with left:
        choose_page(desk)
        picked = show_picture(desk.files[desk.shown[0]], page)
    with right:
        if page.as_read.problem:
            notice(page.as_read.problem, "error")
        else:
            show_text(page.final())
        show_downloads(visitor)
    show_review(visitor, picked)


def choose_files(visitor: Visitor) -> None:
    desk = visitor.sheets

    files, reader, example = st.columns([3, 1, 1], vertical_alignment="bottom")
    with files:
        uploader(f"Scans or photos: {FORMAT_NAMES}", "sheets", desk.add, several=True)
    reader.selectbox(
        "Reader",
        list(METHODS),
        format_func=lambda m: METHODS[m].title,
        **bound_to(desk, "method_id", "reader"),
    )
    if example.button("Try a synthetic sheet", width="stretch"):
        desk.add(
            f"Synthetic example ({visitor.alphabet.title})",
            png_bytes(example_sheet(visitor.alphabet)),
        )


def read_files(visitor: Visitor) -> None:
    desk, bar, cancel = visitor.sheets, st.empty(), st.empty()
    current = None
    for key, number in desk.read(visitor.alphabet):
        keys = list(desk.files)
        index = keys.index(key) if key in keys else 0
        done = (index + number / (number + 1)) / max(1, len(keys))
        bar.progress(done, f"File {index + 1} of {len(keys)}: page {number} is read")
        if number > 1 and key != current:
            current = key
            cancel.button("Cancel this file", key=f"cancel-{key}", on_click=desk.remove, args=[key])
    cancel.empty()
    with bar.container():
        while desk.refusals:
            notice(desk.refusals.pop(0), "error")


def choose_page(desk: SheetDesk) -> None:
    names = {
        (key, number): f"{index}. {desk.files[key].name}"
        + f", page {number}" * (len(desk.files[key].pages) > 1)
        for index, (key, number) in enumerate(desk.pages, start=1)
    }
    key, number = desk.shown
    with st.container(horizontal=True, gap="xsmall"):
        st.selectbox(
            "Page",
            list(names),
            format_func=names.__getitem__,
            label_visibility="collapsed",
            **bound_to(desk, "shown", "page"),
        )
        st.button(
            "Turn page",
            icon=":material/rotate_right:",
            on_click=desk.files[key].turn,
            args=[number],
        )
        with st.popover("Remove", icon=":material/delete:", key=f"remove-{key}"):
            st.button("Remove this file and its corrections", on_click=desk.remove, args=[key])


def show_picture(file: SheetFile, page: DeskPage) -> SheetGlyph | None:
    """Returns the glyph that was clicked, if any."""
    shown, picture = st.session_state.get("shown-page", (None, None))
    if shown is not page:
        picture = file.picture(page.as_read.number)
        st.session_state["shown-page"] = page, picture
    place = st.container()
    if stage := st.pills("Show a stage of the segmentation", list(STAGES), wrap=True):
        with place:
            show_stage(picture, stage)
        return None
    glyphs = page.as_read.glyphs
    kept = [(i, final) for i, glyph in enumerate(glyphs) if (final := page.corrected(glyph))]
    event = place.plotly_chart(
        page_figure(picture, kept),
        on_select="rerun",
        selection_mode="points",
        key=f"picture-{id(page)}",
        config={
            "displaylogo": False,
            "displayModeBar": True,
            "modeBarButtonsToRemove": ["toImage", "autoScale2d"],
        },
        alt="The page, with a box and a reading on each glyph. The table gives the same text.",
    )
    indices = [point.get("customdata") for point in event.selection.points]
    return next((glyph for index, glyph in enumerate(glyphs) if index in indices), None)
