"""Every script imports this first, so that on a fresh server one thread loads the core.

Threads that enter one package at different modules can deadlock, which Python ends by failing an
import. Here the others wait on this module's lock instead.
"""

import pandas  # noqa: F401  (Streamlit wants it for the canvas)

import devcore.recognizer  # noqa: F401
