"""The only part of the package that imports Streamlit: the selection, a visitor's state, and shared widgets."""
