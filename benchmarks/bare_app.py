"""The baseline: one slider and one metric."""

import streamlit as st

first, last = st.slider("Age range", 2, 13, (6, 12))
st.metric("Ages", f"{first} to {last}")
