"""A page that holds only the canvas, as its README uses it: the yardstick for pen-up to answer.

Used so, the canvas waits 200 ms after pen-up before it sends. The app's pad does not wait.
"""

import streamlit as st
from streamlit_drawable_canvas import st_canvas

drawing = st_canvas(stroke_width=12, width=300, height=300, key="canvas").json_data
with st.container(key="verdicts"):
    st.text(f"Strokes: {len(drawing['objects']) if drawing else 0}")
