"""The sidebar, in Streamlit's own widgets."""
