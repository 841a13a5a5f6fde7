"""Read whole sheets, and correct the result."""

import streamlit as st

from devcore.files.decode import FORMAT_NAMES
from devcore.methods import METHODS
from devcore.recognizer import judge_of
from devcore.sheets.reading import SheetReader
from devcore.sheets.results import SheetPage
from ui.figures.words import counted
from ui.sheet.editor import EditorState, show_editor, take_actions
from ui.sheet.examples import show_examples
from ui.sheet.output import show_downloads
from ui.sheet.stages import STAGES, show_stage
from ui.visit.sheet_collection import PageKey, SheetCollection
from ui.visit.visitor import Visitor
from ui.widgets.basics import bound, notice
from ui.widgets.uploads import uploader

_OWN = "own-"


def show_sheets(visitor: Visitor) -> None:
    if visitor.is_restoring:
        return
    sheets = visitor.sheets
    take_actions(visitor)
    # Each part has a fixed place, or the editor would be built afresh whenever a notice came.
    bar = st.container(key="sheet-bar", horizontal=True, vertical_alignment="bottom", gap="xsmall")
    with bar:
        uploader(
            f"Scans or photos: {FORMAT_NAMES}", "sheets", sheets.add, several=True, anywhere=True
        )
        reader = choose_reader(visitor)
    with (notices := st.container(key="sheet-notices", gap="xsmall")):
        read_files(sheets, reader)
        show_notices(sheets)
    if not (pages := sheets.pages):
        if visitor.alphabet.is_own:
            notice("In an alphabet of your own, glyphs must not touch, and signs are not read.")
            return
        with st.container(key="sheet-examples"):
            show_examples(visitor, with_pictures=True)
        return
    key = sheets.shown if sheets.shown in pages else next(iter(pages))
    with bar:
        choose_page(visitor, key)
    with notices:
        offer_better_alphabet(visitor, pages[key].as_read)
    with st.container(key="sheet-editor"):
        show_editor(visitor, key)
    show_downloads(visitor)
    done = visitor.state(EditorState).done  # a stage is slow to make, so a correction closes it
    label = "Show a stage of the segmentation"
    if stage := st.pills(label, list(STAGES), wrap=True, key=f"stage-{done}"):
        show_stage(pages[key].picture(), stage)


def choose_reader(visitor: Visitor) -> SheetReader:
    sheets, methods = visitor.sheets, visitor.model.methods
    own = visitor.extra_model.methods if visitor.extra_model else {}
    readers = methods | {_OWN + method_id: method for method_id, method in own.items()}
    chosen = next(each for each in (sheets.reader_id, "cnn", *readers) if each in readers)
    st.selectbox(
        "Reader",
        list(readers),
        format_func=lambda each: (
            "Your model: " * each.startswith(_OWN) + METHODS[each.removeprefix(_OWN)].title
        ),
        **bound("reader", chosen, lambda each: setattr(sheets, "reader_id", each)),
    )
    return SheetReader(judge=judge_of(visitor.model), reader=readers[chosen])


def read_files(sheets: SheetCollection, reader: SheetReader) -> None:
    bar, cancel, cancellable = st.empty(), st.empty(), None
    for file, number, is_new in sheets.read(reader):
        keys = list(sheets.files)
        index = keys.index(file.key) if file.key in keys else 0
        done = (index + number / (max(number, file.known_pages) + 1)) / max(1, len(keys))
        bar.progress(done, f"File {index + 1} of {len(keys)}: page {number} is read")
        if not is_new:  # it is only being read again, and may hold hours of corrections
            cancel.empty()
        elif number > 1 and file is not cancellable:
            cancellable = file
            cancel.button("Cancel this file", file.key, on_click=sheets.remove, args=[file.key])
    bar.empty()
    cancel.empty()


def show_notices(sheets: SheetCollection) -> None:
    while sheets.refusals:
        notice(sheets.refusals.pop(0), "error")
    for file in sheets.files.values():
        if file.shortfall:
            notice(f"{file.name}: {file.shortfall}", "error")
    if (title := sheets.history.last) and sheets.history.last_was_removal:
        with st.container(horizontal=True, vertical_alignment="center"):
            notice(f"You can undo {title}.")
            st.button("Undo", icon=":material/undo:", on_click=sheets.history.undo)
    if sheets.missing:
        with st.container(horizontal=True, vertical_alignment="center"):
            notice(_missing_files(sheets))
            st.button("Dismiss", on_click=setattr, args=[sheets, "missing", {}])


def offer_better_alphabet(visitor: Visitor, page: SheetPage) -> None:
    if other := visitor.alphabets.get(page.better_alphabet or ""):
        with st.container(key="sheet-offer", horizontal=True, vertical_alignment="center"):
            notice(f"This page looks like {other.title}, not {visitor.alphabet.title}.")
            st.button(
                f"Read it as {other.title}",
                type="primary",
                on_click=visitor.choose_alphabet,
                args=[other],
            )


def choose_page(visitor: Visitor, key: PageKey) -> None:
    sheets = visitor.sheets
    names = {
        (file_key, number): f"{index}. {sheets.files[file_key].name}"
        + f", page {number}" * (len(sheets.files[file_key].pages) > 1)
        for index, (file_key, number) in enumerate(sheets.pages, start=1)
    }
    st.selectbox(
        "Page",
        list(names),
        format_func=lambda each: names.get(each, ""),
        # A key for each page: the editor turns pages too, and a stale value must not turn back.
        **bound(f"page-{key[0]}-{key[1]}", key, lambda each: setattr(sheets, "shown", each)),
    )
    st.button("Turn page", icon=":material/rotate_right:", on_click=sheets.turn, args=[key])
    st.button("Remove file", icon=":material/delete:", on_click=sheets.remove, args=[key[0]])
    if not visitor.alphabet.is_own:
        with st.popover("Examples", key=f"examples-{key[0]}"):
            show_examples(visitor, with_pictures=False)


def _missing_files(sheets: SheetCollection) -> str:
    files = list(sheets.missing.values())
    names = ", ".join(file.name for file in files[:3])
    names += f" and {len(files) - 3} more" if len(files) > 3 else ""
    count = sum(sheets.edits[d].count for d in {file.digest for file in files} if d in sheets.edits)
    ask = f"The server no longer holds {names}. Add {'them' if files[1:] else 'it'} again"
    return f"{ask}, and you get your {counted(count, 'correction')} back." if count else f"{ask}."
