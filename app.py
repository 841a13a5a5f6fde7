"""Numeral Lab. Run it with `streamlit run app.py` or `devcore app`."""

from ui.widgets.frame import navigation, show_in_frame

show_in_frame(navigation())
