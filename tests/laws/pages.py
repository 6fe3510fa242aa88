"""Drive the dashboard without a browser."""

from unittest import mock

import streamlit as st

from hydrodash import history
from tests.hydrodash.test_pages import go, start, upload
from tests.shared import shared

_KEYS = ("analysis", "history", "set_aside", "problem")


def current(app):
    return app.session_state["analysis"]


def station(name):
    return upload(start(), shared(f"stations/{name}").read_bytes(), name)


def on_tab(app, page, label):
    go(app, page).session_state[f"{page}_tabs"] = label
    assert not app.run().exception
    return app


def control(app, kind, label):
    return next(one for one in getattr(app, kind) if one.label.replace("\\", "").startswith(label))


def enter(app, page, tab, kind, label, value):
    """A test forgets which tab is open at each run, which a browser does not."""
    control(on_tab(app, page, tab), kind, label).set_value(value)
    app.session_state[f"{page}_tabs"] = tab
    assert not app.run().exception
    return app


def press(app, label):
    assert not control(app, "button", label).click().run().exception
    return app


def in_session(app, action):
    """For a callback whose control a test cannot reach, such as a click in a table."""
    session = {key: app.session_state[key] for key in _KEYS if key in app.session_state}
    with mock.patch.object(st, "session_state", session):
        action()
    for key, value in session.items():
        app.session_state[key] = value
    assert not app.run().exception
    return app


def change(app, **settings):
    return in_session(app, lambda: history.change(**settings))


def click_gauge(app, name):
    return in_session(app, lambda: history.open_gauge(current(app).network[name]))


def link(app):
    return {name: value if isinstance(value, str) else value[0] for name, value in app.query_params.items()}
