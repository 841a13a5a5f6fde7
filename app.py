"""Numeral Lab. Run it with `streamlit run app.py` or `devcore app`."""

import ui.preload  # noqa: F401
from ui.widgets.frame import navigation, show_in_frame

show_in_frame(navigation())
