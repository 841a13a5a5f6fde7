"""The server behind `devcore app`. It loads the methods while the browser loads the page."""

import gc
import sys
import threading
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager, suppress
from importlib import import_module

import streamlit as st
from starlette.middleware import Middleware

import devcore
from devcore.paths import APP_ROOT
from devcore.serve import announce
from ui.static_files import CompressOnce

_OBJECTS_PER_COLLECTION = 20_000  # at Python's 700, every stroke sets off several collections


@asynccontextmanager
async def _lifespan(_app: st.App) -> AsyncIterator[None]:
    announce(*(st.get_option(f"server.{name}") for name in ("address", "port", "baseUrlPath")))
    threading.Thread(target=_warm_up, daemon=True).start()
    yield


def _warm_up() -> None:
    usual_interval = sys.getswitchinterval()
    sys.setswitchinterval(0.0005)  # or each of the page's requests would wait on the imports
    try:
        import_module("ui.preload")
        with suppress(devcore.DevcoreError):  # the page will say what is wrong
            devcore.Recognizer.load()
        import_module("ui.classroom.access").sweep_hourly()
    finally:
        sys.setswitchinterval(usual_interval)
        gc.freeze()
        gc.set_threshold(_OBJECTS_PER_COLLECTION)
        gc.enable()


app = st.App(APP_ROOT / "app.py", lifespan=_lifespan, middleware=[Middleware(CompressOnce)])
