"""Read whole sheets, and correct the result."""

import streamlit as st

from devcore.files.decode import FORMAT_NAMES
from devcore.methods import METHODS
from devcore.sheets.reading import SheetReader
from ui.figures.words import counted
from ui.sheet.editor import EditorState, show_editor, take_actions
from ui.sheet.examples import show_examples
from ui.sheet.output import show_downloads
from ui.sheet.stages import STAGES, show_stage
from ui.visit.sheet_desk import PageKey, SheetDesk
from ui.visit.shipped import shipped_model
from ui.visit.visitor import Visitor
from ui.widgets.basics import bound, notice
from ui.widgets.uploads import uploader

_OWN = "own-"


def show_sheets(visitor: Visitor) -> None:
    if visitor.is_restoring:
        return
    desk = visitor.sheets
    take_actions(visitor)
    # Each part has a fixed place, or the editor would be built afresh whenever a notice came.
    bar = st.container(key="desk-bar", horizontal=True, vertical_alignment="bottom", gap="xsmall")
    with bar:
        uploader(f"Scans or photos: {FORMAT_NAMES}", "sheets", desk.add, several=True)
        reader = choose_reader(visitor)
    with st.container(key="desk-notices", gap="xsmall"):
        read_files(desk, reader)
        show_notices(desk)
    if not (pages := desk.pages):
        with st.container(key="sheet-examples"):
            show_examples(visitor, with_pictures=True)
        return
    key = desk.shown if desk.shown in pages else next(iter(pages))
    with bar:
        choose_page(visitor, key)
    with st.container(key="desk"):
        show_editor(visitor, key)
    show_downloads(visitor)
    done = visitor.state(EditorState).done  # a stage is slow to make, so a correction closes it
    label = "Show a stage of the segmentation"
    if stage := st.pills(label, list(STAGES), wrap=True, key=f"stage-{done}"):
        show_stage(pages[key].picture(), stage)


def choose_reader(visitor: Visitor) -> SheetReader:
    desk, shipped = visitor.sheets, shipped_model(visitor.alphabet).methods
    own = model.methods if (model := visitor.models.get(visitor.alphabet)) else {}
    readers = shipped | {_OWN + method_id: method for method_id, method in own.items()}
    chosen = desk.reader_id if desk.reader_id in readers else "cnn"
    st.selectbox(
        "Reader",
        list(readers),
        format_func=lambda each: (
            "Your model: " * each.startswith(_OWN) + METHODS[each.removeprefix(_OWN)].title
        ),
        **bound("reader", chosen, lambda each: setattr(desk, "reader_id", each)),
    )
    return SheetReader(judge=shipped["cnn"], reader=readers[chosen])


def read_files(desk: SheetDesk, reader: SheetReader) -> None:
    bar, cancel, cancellable = st.empty(), st.empty(), None
    for file, number, is_new in desk.read(reader):
        keys = list(desk.files)
        index = keys.index(file.key) if file.key in keys else 0
        done = (index + number / (max(number, file.known_pages) + 1)) / max(1, len(keys))
        bar.progress(done, f"File {index + 1} of {len(keys)}: page {number} is read")
        if not is_new:  # it is only being read again, and may hold hours of corrections
            cancel.empty()
        elif number > 1 and file is not cancellable:
            cancellable = file
            cancel.button("Cancel this file", file.key, on_click=desk.remove, args=[file.key])
    bar.empty()
    cancel.empty()


def show_notices(desk: SheetDesk) -> None:
    while desk.refusals:
        notice(desk.refusals.pop(0), "error")
    for file in desk.files.values():
        if file.shortfall:
            notice(f"{file.name}: {file.shortfall}", "error")
    if (title := desk.history.last) and desk.history.last_was_removal:
        with st.container(horizontal=True, vertical_alignment="center"):
            notice(f"You can undo {title}.")
            st.button("Undo", icon=":material/undo:", on_click=desk.history.undo)
    if desk.missing:
        with st.container(horizontal=True, vertical_alignment="center"):
            notice(_missing_files(desk))
            st.button("Dismiss", on_click=setattr, args=[desk, "missing", {}])


def choose_page(visitor: Visitor, key: PageKey) -> None:
    desk = visitor.sheets
    names = {
        (file_key, number): f"{index}. {desk.files[file_key].name}"
        + f", page {number}" * (len(desk.files[file_key].pages) > 1)
        for index, (file_key, number) in enumerate(desk.pages, start=1)
    }
    st.selectbox(
        "Page",
        list(names),
        format_func=lambda each: names.get(each, ""),
        # A key for each page: the editor turns pages too, and a stale value must not turn back.
        **bound(f"page-{key[0]}-{key[1]}", key, lambda each: setattr(desk, "shown", each)),
    )
    st.button("Turn page", icon=":material/rotate_right:", on_click=desk.turn, args=[key])
    st.button("Remove file", icon=":material/delete:", on_click=desk.remove, args=[key[0]])
    with st.popover("Examples", key=f"examples-{key[0]}"):
        show_examples(visitor, with_pictures=False)


def _missing_files(desk: SheetDesk) -> str:
    files = list(desk.missing.values())
    names = ", ".join(file.name for file in files[:3])
    names += f" and {len(files) - 3} more" if len(files) > 3 else ""
    count = sum(desk.edits[d].count for d in {file.digest for file in files} if d in desk.edits)
    ask = f"The server no longer holds {names}. Add {'them' if files[1:] else 'it'} again"
    return f"{ask}, and you get your {counted(count, 'correction')} back." if count else f"{ask}."
