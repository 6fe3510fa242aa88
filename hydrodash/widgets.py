"""Widgets bound to a setting. Each shows the value in force, so it survives a change of page or of file."""

from collections.abc import Callable, Mapping
from typing import Any

import streamlit as st

from hydrostats.analysis.wording import SHORT_METHODS
from hydrostats.distributions import FAMILIES
from hydrostats.text import MONTHS

from . import state
from .show import guarded

FAMILY_LABELS = {name: family.label for name, family in FAMILIES.items()}
MONTH_LABELS = dict(enumerate(MONTHS, 1))
TAIL_LABELS = {"low": "Low flows", "high": "Floods"}
METHOD_HELP = (
    "How the parameters are found. Moments is standard practice for Log-Pearson III; L-moments resist "
    "outliers."
)
_IN_FORCE: Any = object()


def method_labels(methods: tuple[str, ...]) -> dict[str, str]:
    return {name: SHORT_METHODS[name] for name in methods}


def bound(key: str, value: Any, apply: Callable[[Any], object]) -> dict[str, Any]:
    """The keywords that make a widget show `value` and hand a new one to `apply`."""
    # The browser learns a value only when it is set, and a widget on another page is new to it.
    page, pages = st.session_state["page"], st.session_state.setdefault("widget_pages", {})
    if key not in st.session_state or st.session_state[key] != value or pages.get(key) != page:
        st.session_state[key], pages[key] = value, page
    return {"key": key, "on_change": lambda: apply(st.session_state[key])}


def _setting(name: str, value: Any, apply: Callable[[Any], object] | None = None) -> dict[str, Any]:
    value = getattr(state.current().settings, name) if value is _IN_FORCE else value
    return bound(name, value, apply or (lambda new: state.change(**{name: new})))


def select(
    label: str,
    name: str,
    options: Mapping[Any, str],
    value: Any = _IN_FORCE,
    apply: Callable[[Any], object] | None = None,
    **more: Any,
) -> None:
    """None may be an option. Streamlit takes None for no choice, so it travels as an empty text."""
    value = getattr(state.current().settings, name) if value is _IN_FORCE else value
    labels = {"" if option is None else option: text for option, text in options.items()}
    apply = apply or (lambda new: state.change(**{name: new}))
    binding = bound(
        name, value if value in labels else next(iter(labels)), lambda new: apply(None if new == "" else new)
    )
    st.selectbox(label, list(labels), format_func=labels.__getitem__, **binding, **more)


def buttons(label: str, name: str, options: Mapping[Any, str], value: Any = _IN_FORCE, **more: Any) -> None:
    st.segmented_control(
        label, list(options), format_func=options.__getitem__, required=True, **_setting(name, value), **more
    )


def several(label: str, name: str, options: Mapping[Any, str], value: Any, **more: Any) -> None:
    st.multiselect(
        label, list(options), format_func=options.__getitem__, **_setting(name, list(value)), **more
    )


def number(label: str, name: str, low: Any, high: Any, value: Any = _IN_FORCE, **more: Any) -> None:
    """Emptying the box of an optional setting brings back its default."""
    if "placeholder" in more:
        more["value"] = None
    st.number_input(label, low, high, **_setting(name, value), **more)


def return_period(value: float) -> None:
    number(
        "Return period (years)",
        "return_period",
        0.01,
        100_000.0,
        float(value),
        step=1.0,
        format="%g",
        help="The mean time between years this severe. A 10-year value has a 10% chance in any one year.",
    )


def tabs(key: str, sections: Mapping[str, Callable[[], object]], first: str | None = None) -> None:
    """Only the open tab is worked out."""
    for tab, section in zip(
        st.tabs(list(sections), default=first, key=key, on_change="rerun"), sections.values(), strict=True
    ):
        if tab.open:
            with tab, guarded():
                section()
