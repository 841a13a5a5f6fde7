"""What surrounds every page: style, navigation, the choice of alphabet, and the URL."""

import os
from functools import cache
from pathlib import Path

import segno
import streamlit as st
from streamlit.navigation.page import StreamlitPage

from devcore.alphabets import ALPHABETS
from devcore.data.synthetic.examples import example_picture
from devcore.errors import DevcoreError
from devcore.files.picture import png_bytes
from devcore.serve import JOIN_URL
from ui.visit.links import follow_url, update_url
from ui.visit.shipped import shipped_model, shipped_reports
from ui.visit.visitor import current_visitor
from ui.widgets.basics import bound, html, notice

PAGES = {
    "pages/recognize.py": "Recognize",
    "pages/methods.py": "Methods",
    "pages/sheet.py": "Sheet",
    "pages/compare.py": "Compare",
    "pages/train.py": "Train",
}


def navigation() -> StreamlitPage:
    st.session_state["has_navigation"] = True
    pages = [
        st.Page(path, title=title, default=title == "Recognize") for path, title in PAGES.items()
    ]
    return st.navigation(pages, position="hidden")


def require_frame() -> None:
    """A fresh server runs a linked page without app.py, until it has seen `st.navigation` once."""
    if "has_navigation" not in st.session_state:
        navigation()
        st.rerun()


def show_in_frame(page: StreamlitPage) -> None:
    st.set_page_config(f"{page.title} · Numeral Lab", _icon(), layout="wide")
    st.html(_style())
    visitor = current_visitor()
    follow_url(visitor)
    _header(page.title)
    update_url(visitor, with_method=page.title in ("Methods", "Compare", "Train"))
    try:
        shipped_model(visitor.alphabet)  # a fault inside a page's fragment would not reach here
        shipped_reports(visitor.alphabet)
        page.run()
    except DevcoreError as error:
        notice(str(error), "error")


def _header(current: str) -> None:
    visitor = current_visitor()
    with st.container(key="header", horizontal=True, vertical_alignment="center"):
        html(
            '<div class="brand"><span aria-hidden="true">३٣</span> Numeral Lab</div>',
            width="content",
        )
        with st.container(key="nav", horizontal=True, gap=None):
            for path, title in PAGES.items():
                with st.container(key="here" if title == current else None, width="content"):
                    st.page_link(path, label=title)
        st.segmented_control(
            "Alphabet",
            list(ALPHABETS),
            format_func=lambda name: ALPHABETS[name].title,
            required=True,
            label_visibility="collapsed",
            **bound(
                "alphabet",
                visitor.alphabet.id,
                lambda name: visitor.choose_alphabet(ALPHABETS[name]),
            ),
        )
        if url := os.environ.get(JOIN_URL):
            with st.popover("Join", icon=":material/qr_code_2:", key="join"):
                code = segno.make_qr(url).png_data_uri(scale=10)
                html(
                    f'<img class="qr" src="{code}" alt="QR code for {url}"><p '
                    f'class="address">{url}</p>'
                )


@cache
def _icon() -> bytes:
    """A picture of our own: an emoji or a named icon would be fetched from outside."""
    return png_bytes(example_picture("३")[::3, ::3])


@cache
def _style() -> str:
    """Every folder's style.css, the shared ones first so that a page's own can overrule them."""
    paths = Path(__file__).parents[1].glob("*/style.css")
    ordered = sorted(paths, key=lambda path: (path.parent.name not in ("figures", "widgets"), path))
    return f"<style>{''.join(path.read_text(encoding='utf-8') for path in ordered)}</style>"
