"""The least that a Streamlit page can do at a press: page.py's yardstick."""

import streamlit as st

st.session_state.count = st.session_state.get("count", 0) + st.button("Step")
st.html(f'<p data-step="{st.session_state.count}">{st.session_state.count}</p>')
