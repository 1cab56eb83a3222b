"""The one Streamlit component: it shows HTML, and sends back commands."""
