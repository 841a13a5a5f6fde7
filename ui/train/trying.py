"""Trying the trained method at once, and taking the model away."""

from functools import partial

import streamlit as st

from devcore.alphabets import Alphabet
from devcore.errors import ImageError
from devcore.files.picture import Picture
from devcore.imaging.glyph import prepare_glyph
from devcore.methods import METHODS
from devcore.methods.base import Method
from devcore.model import model_zip
from devcore.turns import SMALL_WORK
from ui.figures.words import confidence, text
from ui.train.markup import label_markup
from ui.train.neighbour import show_neighbour_test
from ui.train.neighbour_score import trained_method
from ui.train.state import TrainState, shown_method_id
from ui.train.undo import offer_undo
from ui.visit.drawing import Drawing
from ui.visit.visitor import Visitor
from ui.widgets.basics import html, pressable, radios
from ui.widgets.canvas import show_canvas
from ui.widgets.keeping import keep_work

_RIVALS = 3


def show_trying(visitor: Visitor) -> None:
    state, method_id = visitor.state(TrainState), shown_method_id(visitor)
    if method := trained_method(visitor, method_id):
        modes = {"own": "Draw anything", "neighbour": "Test a neighbour"}
        markup = radios(modes, "neighbour" if state.is_testing else "own", "Whose hand", "hands")
        pressable(markup, "hands", lambda mode: setattr(state, "is_testing", mode == "neighbour"))
        if state.is_testing:
            show_neighbour_test(visitor, method)
        else:
            _show_trial(visitor, method)
    else:
        subject = "it" if visitor.alphabet.is_own else METHODS[method_id].title
        html(f'<p class="untrained">Once {subject} is trained, draw here to see what it reads.</p>')
    _show_model_tools(visitor)


@st.fragment
def _show_trial(visitor: Visitor, method: Method) -> None:
    drawing = visitor.drawing_named("trial")
    show_canvas(drawing, choice_of_pen=False)
    html(f'<div class="trial" role="status">{_answer(drawing, method)}</div>')
    keep_work("trial")


def _answer(drawing: Drawing, method: Method) -> str:
    if not drawing.strokes:
        return f'<p class="hint">Draw one glyph, and your {method.title} reads it.</p>'
    try:
        with SMALL_WORK:
            (verdict,) = method.classify(
                [prepare_glyph(Picture(drawing.picture()), method.alphabet)]
            )
    except ImageError as error:
        return f'<p class="hint">{text(error)}</p>'
    read = label_markup(method.alphabet, verdict.label) if verdict.label else "?"
    headline = f'<p class="sure">It reads {read}</p>' if verdict.sure else "<p>Not sure</p>"
    if verdict.confidence is None:
        return headline
    return headline + "".join(_bar(method.alphabet, *each) for each in verdict.ranking[:_RIVALS])


def _bar(alphabet: Alphabet, label: str, share: float) -> str:
    return (
        f'<div class="rival">{label_markup(alphabet, label)}<span class="meter">'
        f'<span style="width:{share:.0%}"></span></span><small>{confidence(share)}</small></div>'
    )


def _show_model_tools(visitor: Visitor) -> None:
    with st.container(
        key="model-tools", horizontal=True, gap="xsmall", vertical_alignment="center"
    ):
        if model := visitor.models.get(visitor.alphabet):
            st.page_link("pages/recognize.py", label="Use it on Recognize", icon=":material/draw:")
            kind = "alphabet" if visitor.alphabet.is_own else "model"
            st.download_button(
                f"Download {kind}",
                partial(model_zip, model),
                f"{kind}-{model.alphabet.id}.zip",
                icon=":material/download:",
                on_click="ignore",
            )
            if not visitor.owns_alphabet:
                st.button("Forget it", on_click=visitor.forget_model)
        offer_undo(visitor.work.model_history)
