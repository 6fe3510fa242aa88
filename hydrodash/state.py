"""One visitor's analysis. It lives in their session alone, and every widget is a view of it."""

from dataclasses import replace
from typing import Any

import streamlit as st

from hydrostats import HydrostatsError, example
from hydrostats.analysis import Analysis

from .server import SITE

PAGES = ("data", "fit", "compare", "joint", "learn", "report")


def current() -> Analysis:
    return st.session_state["analysis"]


def keep(analysis: Analysis) -> None:
    st.session_state["analysis"] = analysis


def open_new(analysis: Analysis) -> None:
    """Start on another record, and forget what pages kept about the last one."""
    for key in [key for key in st.session_state if str(key).startswith("about_")]:
        del st.session_state[key]
    if not any(content is analysis.source.content for _, content in st.session_state.get("files", [])):
        st.session_state["files"] = []
    keep(analysis)


def change(**settings: Any) -> None:
    try:
        keep(current().changed(**settings))
    except HydrostatsError as error:
        tell(str(error))


def tell(problem: str) -> None:
    """Show a problem on the next run, which is the only way for a callback to do so."""
    st.session_state["problem"] = problem


def page_file(name: str) -> str:
    return str(SITE / "pages" / f"{name}.py")


def start() -> None:
    """Open the example in the link, or the default one; then keep the link up to date."""
    if "analysis" not in st.session_state:
        query = st.query_params.to_dict()
        try:
            analysis = example(query.get("example", "flat_brook")).analysis()
            keep(replace(analysis, settings=analysis.settings.with_query(query)))
        except HydrostatsError as error:
            keep(example().analysis())
            tell(f"The link could not be followed, so the usual example is shown. {error}")
    query = link_query()
    if query != st.query_params.to_dict():
        st.query_params.from_dict(query)


def link_query() -> dict[str, str]:
    """The settings of a bundled example. Nothing about a visitor's own file goes into a URL."""
    analysis = current()
    name = analysis.source.example
    if name is None:
        return {}
    query = analysis.settings.to_query(example(name).settings)
    return {"example": name} | query if query or name != "flat_brook" else {}
