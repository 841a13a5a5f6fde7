"""A page that holds only the canvas: the floor for the time from pen-up to an answer."""

import streamlit as st
from streamlit_drawable_canvas import st_canvas

drawing = st_canvas(stroke_width=12, width=300, height=300, key="canvas").json_data
with st.container(key="verdicts"):
    st.text(f"Strokes: {len(drawing['objects']) if drawing else 0}")
