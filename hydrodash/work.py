"""Share the processor: long jobs take turns, and give way to pages that are being drawn."""

import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

import streamlit as st

_TURNS = threading.BoundedSemaphore(2)
_PAGE, _mine = threading.Lock(), threading.local()
_LONGEST_WAIT = 0.6  # seconds; a page that has waited this long is drawn anyway
_SHOW_AFTER, _SHOW_EVERY = 0.4, 0.15  # seconds


@contextmanager
def long_job(label: str) -> Iterator[Callable[[float], None]]:
    """Yields a function that takes the share done. Between its calls, other visitors' jobs get a turn."""
    place, shown = st.empty(), time.monotonic() + _SHOW_AFTER

    def progress(share: float) -> None:
        nonlocal shown
        if time.monotonic() < shown:
            return
        _give_up_page_turn()
        _TURNS.release()
        try:
            # Writing to the page is also where Streamlit stops a run that the visitor has left.
            place.progress(min(share, 1.0), label)
            time.sleep(0.002)
        finally:
            _TURNS.acquire()
        shown = time.monotonic() + _SHOW_EVERY

    if not _TURNS.acquire(blocking=False):
        _give_up_page_turn()
        place.progress(0.0, f"{label} Waiting for a turn.")
        _TURNS.acquire()
    try:
        yield progress
    finally:
        _TURNS.release()
        place.empty()


@contextmanager
def spare_turn() -> Iterator[bool]:
    """Whether there is a turn to be had without waiting, for work that nobody is waiting on."""
    free = _TURNS.acquire(blocking=False)
    try:
        yield free
    finally:
        if free:
            _TURNS.release()


@contextmanager
def page_turn() -> Iterator[None]:
    """Draw one page at a time. Threads that share Python's lock all finish later than if they queue."""
    _mine.page = _PAGE.acquire(timeout=_LONGEST_WAIT)
    try:
        yield
    finally:
        _give_up_page_turn()


def _give_up_page_turn() -> None:
    if getattr(_mine, "page", False):
        _mine.page = False
        _PAGE.release()
