"""The visitor's own model: where it is used, and how to download, load or forget it."""

from functools import partial

import streamlit as st

from devcore.errors import DevcoreError
from devcore.methods import METHODS
from devcore.model import load_model, model_zip
from ui.train.undo import offer_undo
from ui.visit.visitor import Visitor
from ui.widgets.basics import notice
from ui.widgets.uploads import uploader


def show_own_model(visitor: Visitor) -> None:
    left, right = st.columns(2, gap="medium")
    with left:
        if model := visitor.models.get(visitor.alphabet):
            titles = "; ".join(METHODS[method_id].title for method_id in model.methods)
            st.markdown(
                f"Your model ({titles}) now reads beside the shipped ones, and is a Reader on the "
                "Sheet page. Download it for `devcore recognize --models`."
            )
            st.page_link(
                "pages/recognize.py", label="Try it on the Recognize page", icon=":material/draw:"
            )
        else:
            st.markdown("Train a model, or load one that you downloaded.")
        with st.container(horizontal=True, gap="xsmall"):
            if model:
                st.download_button(
                    "Download model",
                    partial(model_zip, model),
                    f"model-{model.alphabet.id}.zip",
                    icon=":material/download:",
                    on_click="ignore",
                )
                st.button("Forget it", on_click=visitor.forget_model)
            offer_undo(visitor.work.removed_models)
    with right:
        uploader("Load a model zip", "model-zip", partial(_load_model, visitor))
        if problem := st.session_state.pop("model-problem", None):
            notice(problem, "error")


def _load_model(visitor: Visitor, name: str, content: bytes) -> None:
    try:
        visitor.adopt(load_model(content, visitor.alphabet))
    except DevcoreError as error:
        st.session_state["model-problem"] = f"{name}: {error}"
