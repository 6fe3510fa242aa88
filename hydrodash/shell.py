"""The script that Streamlit runs for every page: navigation, the current record, then the page."""

import streamlit as st

from hydrodash import state
from hydrodash.server import HERE, SITE
from hydrodash.views.context import context_line
from hydrodash.work import page_turn

st.set_page_config(
    page_title="Hydrostats", page_icon=(HERE / "icon.svg").read_text(encoding="utf-8"), layout="wide"
)
st.html(f"<style>{(HERE / 'style.css').read_text(encoding='utf-8')}</style>")
page = st.navigation(
    [st.Page(SITE / "pages" / f"{name}.py", title=name.capitalize()) for name in state.PAGES], position="top"
)
st.session_state["page"] = page.title
with page_turn():
    state.start()
    context_line()
    page.run()
