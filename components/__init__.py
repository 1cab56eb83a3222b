"""The Streamlit app: pages are made of views, which show state on a surface."""
