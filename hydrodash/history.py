"""Remedies and choices of years that can be undone, the latest first."""

from dataclasses import replace
from typing import Any, NamedTuple

import streamlit as st

from hydrostats import HydrostatsError
from hydrostats.analysis import Source

from . import state

_DEEPEST = 20


class Change(NamedTuple):
    """`before` and `after` hold only the settings that it changed, so that undoing it keeps later choices."""

    label: str
    before: dict[str, Any]
    after: dict[str, Any]
    source: Source | None


def apply(label: str, settings: dict[str, Any]) -> None:
    """Change the analysis, or say why not and keep it as it is."""
    now = state.current()
    try:
        new = now.changed(**settings)
    except HydrostatsError as error:
        state.tell(f"{error} Nothing was changed.")
        return
    old = now.settings.to_dict()
    after = {name: value for name, value in new.settings.to_dict().items() if value != old[name]}
    if after or new.source is not now.source:
        change = Change(
            label, {name: old[name] for name in after}, after, now.source if "reader" in settings else None
        )
        st.session_state["about_history"] = [*st.session_state.get("about_history", [])[-_DEEPEST:], change]
    state.keep(new)


def latest() -> Change | None:
    """The last change of which something still stands."""
    now, changes = state.current().settings.to_dict(), st.session_state.get("about_history", [])
    while changes and not changes[-1].source and not changes[-1].after.items() & now.items():
        changes.pop()
    return changes[-1] if changes else None


def undo() -> None:
    if (change := latest()) is not None:
        st.session_state["about_history"].pop()
        now = state.current()
        state.keep(
            replace(now, settings=replace(now.settings, **change.before), source=change.source or now.source)
        )
