"""`streamlit`, but it loads the methods while the browser is still loading the page."""

import gc
import sys
import threading
import time
from contextlib import suppress
from importlib import import_module

import devcore

_OBJECTS_PER_COLLECTION = 20_000  # at Python's 700, every stroke sets off several collections


def warm_up() -> None:
    from streamlit import runtime

    while not runtime.exists():  # the server's own start comes first
        time.sleep(0.1)
    usual_interval = sys.getswitchinterval()
    sys.setswitchinterval(0.0005)  # or each of the page's requests would wait on the imports
    try:
        import_module("pandas")  # Streamlit wants it for the canvas
        with suppress(devcore.DevcoreError):  # the page will say what is wrong
            devcore.Recognizer.load()
        import_module("ui.classroom.access").sweep_hourly()
    finally:
        sys.setswitchinterval(usual_interval)
        gc.freeze()
        gc.set_threshold(_OBJECTS_PER_COLLECTION)
        gc.enable()


def main() -> None:
    gc.disable()  # importing makes many objects and no garbage
    from streamlit.web import cli

    threading.Thread(target=warm_up, daemon=True).start()
    cli.main(prog_name="streamlit")


if __name__ == "__main__":
    main()
