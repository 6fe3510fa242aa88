"""Widgets bound to a setting. Each shows the value in force, so it survives a change of page or of file."""

from collections import Counter
from collections.abc import Callable, Mapping
from functools import partial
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
Apply = Callable[[Any], object]


def method_labels(methods: tuple[str, ...]) -> dict[str, str]:
    return {name: SHORT_METHODS[name] for name in methods}


def bound(name: str, value: Any, apply: Apply) -> dict[str, Any]:
    """The keywords for a widget whose default is `value`, and which hands a new one to `apply`.

    A value that changed elsewhere gets a new widget. Setting the old one's state would not do: in a closed
    popover it never hears of that, and later sends its stale value back as if the visitor had chosen it.
    """
    renewals = st.session_state.setdefault("renewals", Counter())

    def current_key() -> str:
        return f"{name}~{renewals[name]}" if renewals[name] else name

    if st.session_state.get(current_key(), value) != value:
        renewals[name] += 1
    key = current_key()
    return {"key": key, "on_change": lambda: apply(st.session_state[key])}


def _setting(name: str, value: Any, apply: Apply | None) -> tuple[Any, Apply]:
    """Unless told otherwise, a widget shows and changes the setting of its name."""
    value = getattr(state.current().settings, name) if value is _IN_FORCE else value
    return value, apply or (lambda new: state.change(**{name: new}))


def kept(name: str, default: Any) -> tuple[Any, Apply]:
    """The value, and the way to change it, of a preference that is not part of the analysis."""
    preferences = st.session_state.setdefault("preferences", {})
    return preferences.setdefault(name, default), partial(preferences.__setitem__, name)


def select(
    label: str,
    name: str,
    options: Mapping[Any, str],
    value: Any = _IN_FORCE,
    apply: Apply | None = None,
    **more: Any,
) -> None:
    """None may be an option. Streamlit takes None for no choice, so it travels as an empty text."""
    value, change = _setting(name, value, apply)
    labels = {"" if option is None else option: text for option, text in options.items()}
    value = value if value in labels else next(iter(labels))
    binding = bound(name, value, lambda new: change(None if new == "" and None in options else new))
    st.selectbox(label, list(labels), list(labels).index(value), labels.__getitem__, **binding, **more)


def buttons(
    label: str,
    name: str,
    options: Mapping[Any, str],
    value: Any = _IN_FORCE,
    apply: Apply | None = None,
    **more: Any,
) -> None:
    value, change = _setting(name, value, apply)
    binding = bound(name, value, change)
    st.segmented_control(
        label, list(options), default=value, format_func=options.__getitem__, required=True, **binding, **more
    )


def several(
    label: str, name: str, options: Mapping[Any, str], value: Any, apply: Apply | None = None, **more: Any
) -> None:
    value, change = _setting(name, list(value), apply)
    st.multiselect(
        label, list(options), value, lambda o: options.get(o, o), **bound(name, value, change), **more
    )


def toggle(label: str, name: str, value: bool, apply: Apply) -> None:
    st.toggle(label, value, **bound(name, value, apply))


def number(
    label: str,
    name: str,
    low: Any,
    high: Any,
    value: Any = _IN_FORCE,
    apply: Apply | None = None,
    **more: Any,
) -> None:
    value, change = _setting(name, value, apply)
    st.number_input(label, low, high, value, **bound(name, value, change), **more)


def optional_number(label: str, name: str, placeholder: str, **more: Any) -> None:
    """A box that can be emptied, which brings back the setting's default."""
    value, change = _setting(name, _IN_FORCE, None)

    def apply(text: str) -> None:
        try:
            typed = float(text) if text.strip() else None
        except ValueError:
            state.tell(f"{text!r} is not a number. Use a point for decimals, and no thousands mark.")
        else:
            change(int(typed) if typed is not None and typed.is_integer() else typed)

    shown = "" if value is None else f"{value:.10g}"
    st.text_input(label, shown, placeholder=placeholder, **bound(name, shown, apply), **more)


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
