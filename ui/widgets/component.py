"""Our own browser components: plain ES modules, with no build step."""

import re
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any

import streamlit as st

_IMPORT = re.compile(r'^import \{[^}]*\} from "(\.[^"]+)";\n', re.MULTILINE)
_CALL_SHARED = """export default async (component) => {
  if (!window.sharedComponents) await new Promise((go) => addEventListener("frame-loaded", go));
  window.sharedComponents.%s(component);
};"""


@cache
def component(script: Path) -> Callable[..., Any]:
    """The module as a Streamlit component. It lives in the page, so style.css reaches it."""
    return st.components.v2.component(
        f"{script.parent.name}_{script.stem}".replace("-", "_"),
        js=bundled(script),
        isolate_styles=False,
    )


@cache
def shared_component(name: str) -> Callable[..., Any]:
    """One that frame.js has loaded once, because a component's own script travels with each run."""
    return st.components.v2.component(
        f"shared_{name}", js=_CALL_SHARED % name, isolate_styles=False
    )


def bundled(script: Path, seen: set[Path] | None = None) -> str:
    """Streamlit takes one text, so each relative import is replaced by the module that it names.

    The modules of one component therefore share a scope, and their top-level names must differ.
    """
    script, seen = script.resolve(), set() if seen is None else seen
    if script in seen:
        return ""
    seen.add(script)
    return _IMPORT.sub(
        lambda found: bundled(script.parent / found[1], seen),
        script.read_text(encoding="utf-8"),
    )
