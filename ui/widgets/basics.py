"""Small helpers over Streamlit."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, Literal, TypeVar

import streamlit as st

from ui.figures.tables import table_markup
from ui.figures.words import text
from ui.widgets.component import shared_component

Item = TypeVar("Item")


def html(markup: str, *, width: Literal["stretch", "content"] = "stretch") -> None:
    """Show our own markup. `st.html` would strip the SVG; as one line, Markdown leaves it alone."""
    st.markdown(f"<div>{' '.join(markup.splitlines())}</div>", unsafe_allow_html=True, width=width)


def pressable(
    markup: str, key: str, on_press: Callable[[str], object] = lambda _: None
) -> str | None:
    """Our own markup, in which an element with `data-press="value"` works as a button.

    Returns the value that was just pressed, after handing it to `on_press`. Unlike a widget it
    holds no state, so a browser that lags behind cannot send back an outdated choice.
    """

    def hand_over() -> None:
        if isinstance(value := st.session_state[key].get("press"), str):
            on_press(value)

    shown = shared_component("pressable")(
        key=key, data={"markup": markup}, on_press_change=hand_over
    )
    return shown.get("press")


def radios(
    options: Mapping[str, str],
    chosen: str | None,
    label: str,
    style: str,
    role: Literal["radio", "tab"] = "radio",
    after: str = "",
) -> str:
    """Markup for `pressable`: one button per value, of which Tab stops at the chosen one."""
    group, state = ("radiogroup", "checked") if role == "radio" else ("tablist", "selected")
    stop = chosen if chosen in options else next(iter(options))
    buttons = "".join(
        f'<button role="{role}" aria-{state}="{str(value == chosen).lower()}" '
        f'tabindex="{0 if value == stop else -1}" data-press="{text(value)}">{content}</button>'
        for value, content in options.items()
    )
    return f'<div class="radios {style}" role="{group}" aria-label="{label}">{buttons}{after}</div>'


def notice(message: str, kind: Literal["info", "error"] = "info") -> None:
    """As `st.info` and `st.error`, but the message is never taken for Markdown."""
    role = "alert" if kind == "error" else "status"
    html(f'<p class="notice {kind}" role="{role}">{text(message)}</p>')


def heading(title: str, lead: str) -> None:
    html(f'<div class="heading"><h1>{title}</h1><p>{lead}</p></div>')


def table(columns: Sequence[str], rows: Iterable[Sequence[str]], label: str) -> None:
    html(table_markup(columns, rows, label))


def paged(items: Sequence[Item], per_screen: int, key: str) -> Sequence[Item]:
    """The items of the chosen screen. The chooser is drawn only if there are several screens."""
    screens = -(-len(items) // per_screen)
    screen = st.pagination(screens, key=f"{key}-{screens}") if screens > 1 else 1
    return items[(screen - 1) * per_screen :][:per_screen]


def bound(key: str, value: Any, keep: Callable[[Any], object]) -> dict[str, Any]:
    """Widget arguments that tie it to a value of ours, which outlives a change of page."""
    if key not in st.session_state or st.session_state[key] != value:
        st.session_state[key] = value
    return {"key": key, "on_change": lambda: keep(st.session_state[key])}


def bound_to(owner: object, attribute: str, key: str) -> dict[str, Any]:
    return bound(key, getattr(owner, attribute), lambda value: setattr(owner, attribute, value))
