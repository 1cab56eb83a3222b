"""A Streamlit page with only the parts that pocdcl cannot do without.

Those are the navigation, a sidebar and a component. page.py times the first load against it.
"""

import streamlit as st

SCRIPT = """export default ({ parentElement }) => {
    parentElement.appendChild(document.createElement("p")).dataset.step = "0";
};"""


def page() -> None:
    shell = st.components.v2.component("shell", js=SCRIPT, isolate_styles=False)
    st.sidebar.html("<p>Sidebar</p>")
    shell()


st.navigation([st.Page(page, title=name, url_path=name) for name in "abcd"], position="top").run()
