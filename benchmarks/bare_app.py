"""The baseline: one slider and one metric. With ?chart=1 it also shows what loading Plotly costs."""

import streamlit as st

first, last = st.slider("Age range", 2, 13, (6, 12))
st.metric("Ages", f"{first} to {last}")


if "chart" in st.query_params:
    st.plotly_chart({"data": [{"type": "scatter", "mode": "markers", "y": [3, 2, 1]}]})
