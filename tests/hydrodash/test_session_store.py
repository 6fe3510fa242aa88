"""Kept work is bounded in size, number and time, and the right work comes back."""

from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pytest

import hydrostats as hs
from hydrodash import session_store, state
from hydrodash.session_store import Kept, SessionStore
from hydrostats import Analysis
from hydrostats.analysis import Source

CONNECTED = {"open"}


@pytest.fixture
def clock(monkeypatch):
    clock = SimpleNamespace(now=0.0)
    monkeypatch.setattr(session_store, "time", SimpleNamespace(time=lambda: clock.now))
    return clock


@pytest.fixture
def store(monkeypatch, clock):
    monkeypatch.setattr(session_store, "MOST_BYTES", 100_000)
    monkeypatch.setattr(session_store, "MOST_TABS", 20)
    return SessionStore(CONNECTED.__contains__)


def kept(size=0, session="closed", browser="lab", own=True):
    return Kept({"file": bytes(size)}, browser, session, {}, own)


def held(store, browser="lab"):
    return set(store.tabs_of(browser))


def own_analysis():
    return Analysis.of(Source.read("mine.csv", b"1\n2\n3\n5\n8\n13\n"))


def test_it_never_outgrows_its_bounds_and_always_takes_the_newest(store, clock):
    for i, size in enumerate(np.random.default_rng(0).lognormal(7, 1.5, 300).clip(max=45_000)):
        clock.now += 1
        assert store.put(str(i), kept(int(size)))
        tabs = store.tabs_of("lab")
        assert str(i) in tabs
        assert len(tabs) <= 20
        assert sum(len(tab.work["file"]) for tab in tabs.values()) <= 100_000


def test_examples_go_first_and_then_a_huge_upload_before_a_class(store, clock):
    for name in "abcde":
        store.put(name, kept(2_000))
    clock.now = 60
    store.put("huge", kept(45_000))
    store.put("example", kept(100, own=False))
    clock.now = 120
    store.put("also huge", kept(45_000))
    assert held(store) == {*"abcde", "also huge"}


def test_work_that_is_too_large_leaves_no_older_version_to_come_back(store):
    store.put("a", kept())
    assert not store.put("a", kept(60_000))
    assert store.get("a") is None


def test_the_hours_count_from_when_the_tab_was_last_connected(store, clock):
    store.put("left", kept())
    store.put("stays", stays := kept(session="open"))
    for hours, remaining in ((11.9, {"left", "stays"}), (12.1, {"stays"})):
        clock.now = hours * 3600
        store.sweep()
        assert held(store) == remaining
    stays.session = "closed"
    for hours, remaining in ((24, {"stays"}), (24.2, set())):
        clock.now = hours * 3600
        store.sweep()
        assert held(store) == remaining


def test_forgetting_spares_other_open_tabs_and_other_browsers(store):
    for token, session in (("this", "open"), ("closed", "closed"), ("other", "open")):
        store.put(token, kept(session=session))
    store.put("neighbour", kept(browser="next desk"))
    store.forget("this", "lab")
    assert (held(store), held(store, "next desk")) == ({"other"}, {"neighbour"})


def test_a_record_is_weighed_once_with_its_file_and_without_its_results():
    analysis = hs.example().analysis()
    _ = analysis.sample
    work = state.without_results({"analysis": analysis, "history": [analysis] * 20})
    store = SessionStore(CONNECTED.__contains__)
    store.put("a", tab := Kept(work, "lab", "closed", {}, False))
    store.put("b", once := Kept({"source": analysis.source}, "lab", "closed", {}, False))
    data = len(analysis.source.content) + 16 * len(analysis.record.values)  # a date and a flow for each day
    assert data < once.size < tab.size < 1.05 * once.size
    assert not any(isinstance(part, hs.Sample) for part in session_store.parts(work))


LINK = {"example": "cuiaba"}


@pytest.mark.parametrize(
    ("before", "left_at", "address", "after"),
    [
        ({"analysis": "own"}, {}, {}, {"analysis": "own"}),
        ({"analysis": "own"}, {}, {"utm_source": "mail"}, {"analysis": "own"}),
        ({"analysis": "own"}, {}, LINK, {"set_aside": "own"}),
        (
            {"analysis": "example", "set_aside": "own"},
            LINK,
            LINK,
            {"analysis": "example", "set_aside": "own"},
        ),
        ({"analysis": "example", "set_aside": "own"}, LINK, {}, {"analysis": "own"}),
        ({"analysis": "example"}, {}, LINK, {}),
    ],
)
def test_a_link_is_followed_but_costs_nobody_their_data(monkeypatch, before, left_at, address, after):
    analyses, session = {"own": own_analysis(), "example": hs.example("cuiaba").analysis()}, {}
    monkeypatch.setattr(state.st, "session_state", session)
    state.restore({key: analyses[name] for key, name in before.items()}, left_at, address)
    assert {key: value.source for key, value in session.items()} == {
        key: analyses[name].source for key, name in after.items()
    }


def test_an_example_beside_the_visitors_own_data_gets_no_link(monkeypatch):
    session = {"analysis": hs.example("phrae").analysis()}
    monkeypatch.setattr(state.st, "session_state", session)
    assert state.link_query() == {"example": "phrae"}
    session["analysis"] = replace(session["analysis"], second=own_analysis().source)
    assert state.link_query() == {}
    assert not state.has_own_data(hs.example("synthetic_region").analysis())
