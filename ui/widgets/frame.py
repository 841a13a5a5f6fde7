"""What surrounds every page: style, navigation, the choice of alphabet, and the URL."""

from functools import cache, lru_cache
from pathlib import Path

import segno
import streamlit as st

from devcore.data.synthetic.examples import example_picture
from devcore.errors import DevcoreError
from devcore.files.picture import png_bytes
from ui.figures.words import text
from ui.visit.links import follow_url, update_url
from ui.visit.reading import pick_alphabet
from ui.visit.session import current_visitor
from ui.visit.visitor import Visitor
from ui.widgets.address import choose_address, phone_url, serves_network
from ui.widgets.basics import html, notice, pressable, radios
from ui.widgets.component import component
from ui.widgets.keeping import show_keeping
from ui.widgets.sample_font import offer_sample_font

PAGES = {
    "pages/recognize.py": "Recognize",
    "pages/methods.py": "Methods",
    "pages/sheet.py": "Sheet",
    "pages/compare.py": "Compare",
    "pages/train.py": "Train",
    "pages/class.py": "Class",
}
_SCRIPT = Path(__file__).with_name("frame.js")
_MOST_ALPHABETS_IN_A_ROW = 6
_ADD_ALPHABET = (
    '<button data-press="+" aria-label="Add your own alphabet" title="Add your own alphabet">'
    "+<span> Your own…</span></button>"
)


def navigation() -> st.Page:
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


def show_in_frame(page: st.Page) -> None:
    st.set_page_config(f"{page.title} · Numeral Lab", _icon(), layout="wide")
    component(_SCRIPT)(key="frame", data={"style": _style()})
    # The style arrives by script, later than plain text would. It is what opens this container.
    with st.container(key="app", height=1, border=False):
        _show_page(page)
    st.session_state["frame-is-shown"] = True


def _show_page(page: st.Page) -> None:
    visitor = current_visitor()
    follow_url(visitor, is_training=page.title == "Train")
    is_class = page.title == "Class"  # a class has its own alphabet, address and QR code
    _header(visitor, page.title, with_choices=not is_class)
    if not is_class:
        methods = dict.fromkeys(("Methods", "Compare"), visitor.method_id)
        update_url(visitor, (methods | {"Train": visitor.trained_method_id}).get(page.title))
    # Without a container, a page that shrinks would move the footer, which then shows twice.
    with st.container(key="content"):
        _run(page, visitor)
    show_keeping()
    offer_sample_font(visitor)


def _run(page: st.Page, visitor: Visitor) -> None:
    try:
        if visitor.has_model:
            _ = visitor.model, visitor.reports  # a fault in a page's fragment would not reach here
        if visitor.has_model or page.title in ("Class", "Train"):
            page.run()
        else:
            notice(f"{visitor.alphabet.title} is not trained yet.")
            st.page_link("pages/train.py", label="Train it", icon=":material/arrow_forward:")
    except DevcoreError as error:
        notice(str(error), "error")


def _header(visitor: Visitor, current: str, *, with_choices: bool) -> None:
    with st.container(key="header", horizontal=True, vertical_alignment="center"):
        html(
            '<div class="brand"><span aria-hidden="true">३٣</span> <b>Numeral Lab</b></div>',
            width="content",
        )
        with st.container(key="page-menu", width="content"):
            html(_menu_button("Menu", "Menu of pages"))
        with st.container(key="nav", horizontal=True, gap=None):
            for path, title in PAGES.items():
                with st.container(key="here" if title == current else None, width="content"):
                    st.page_link(path, label=title)
        if with_choices:
            _alphabets(visitor)
            _join(visitor)


def _alphabets(visitor: Visitor) -> None:
    def choose(alphabet_id: str) -> None:
        if alphabet_id in visitor.alphabets:
            pick_alphabet(visitor, visitor.alphabets[alphabet_id])

    titles = {alphabet.id: text(alphabet.title) for alphabet in visitor.alphabets.values()}
    chosen = visitor.alphabet.id
    menu = _menu_button(f"<span>{titles[chosen]}</span>", f"Alphabet: {titles[chosen]}")
    markup = menu + radios(titles, chosen, "Alphabet", "alphabets", after=_ADD_ALPHABET)
    style = "alphabet-menu" + " folded" * (len(titles) > _MOST_ALPHABETS_IN_A_ROW)
    if pressable(f'<div class="{style}">{markup}</div>', "alphabet", choose) == "+":
        visitor.is_naming_alphabet = True
        st.switch_page("pages/train.py")


def _menu_button(content: str, name: str) -> str:
    """Stands in for a row of choices that has no room; menus.js opens and closes it."""
    return f'<button class="menu" aria-expanded="false" aria-label="{name}">{content}</button>'


def _join(visitor: Visitor) -> None:
    if serves_network():
        url = phone_url(visitor, st.get_option("server.baseUrlPath"))
        with st.popover("Join", icon=":material/qr_code_2:", key="join"):
            html(
                f'<img class="qr" src="{_qr_code(url)}" alt="QR code for {text(url)}">'
                f'<p class="address">{text(url)}</p>'
            )
            choose_address(visitor)


@lru_cache(maxsize=16)
def _qr_code(url: str) -> str:
    return segno.make_qr(url).png_data_uri(scale=10)


@cache
def _icon() -> bytes:
    """A picture of our own: an emoji or a named icon would be fetched from outside."""
    return png_bytes(example_picture("३")[::3, ::3])


@cache
def _style() -> str:
    """Every folder's style.css, the shared ones first so that a page's own can overrule them."""
    paths = Path(__file__).parents[1].glob("*/style.css")
    ordered = sorted(paths, key=lambda path: (path.parent.name not in ("figures", "widgets"), path))
    return "".join(path.read_text(encoding="utf-8") for path in ordered)
