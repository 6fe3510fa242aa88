"""Share the processor: long jobs take turns, and give way to pages that are being drawn."""

import threading
import time
from bisect import insort
from collections.abc import Callable, Iterator
from contextlib import contextmanager

import streamlit as st

_SHOW_AFTER, _SHOW_EVERY = 0.4, 0.15  # seconds; a job counts as long once it shows its progress
_LONGEST_TURN = 0.3  # seconds; a page that takes longer no longer holds up the next
_LONGEST_PAUSE = 1.0  # seconds that a long job gives way at a time, so that a busy class cannot starve it
_LOADING_WAITS = 1.0  # seconds for which later clicks go ahead of a first page or an upload
_IDLE_AFTER = 4.0  # seconds; enough for a browser to have loaded and drawn what it was sent


class _PageQueue:
    """Pages in the order that they are due. The first in line is being drawn."""

    def __init__(self) -> None:
        self.line: list[tuple[float, int]] = []  # when each is due, and its thread
        self.moved = threading.Condition()
        self.since = time.monotonic()  # when the line last moved

    def join(self, patience: float) -> None:
        with self.moved:
            me = time.monotonic() + patience, threading.get_ident()
            if not self.line:
                self.since = time.monotonic()
            insort(self.line, me, lo=min(1, len(self.line)), key=lambda page: page[0])
            while me in self.line and self.line[0] != me:
                if (left := self.since + _LONGEST_TURN - time.monotonic()) > 0:
                    self.moved.wait(left)
                else:
                    self._next()

    def leave(self) -> None:
        with self.moved:
            if self.line and self.line[0][1] == threading.get_ident():
                self._next()

    def _next(self) -> None:
        del self.line[0]
        self.since = time.monotonic()
        self.moved.notify_all()


_TURNS = threading.BoundedSemaphore(2)
_PAGES = _PageQueue()


@contextmanager
def page_turn(loading: bool = False) -> Iterator[None]:
    """Draw one page at a time. Threads that share Python's lock all finish later than if they queue.

    A click should answer at once, while `loading` the site or a file is expected to take a moment. So in a
    rush, clicks go first.
    """
    _PAGES.join(_LOADING_WAITS * loading)
    try:
        yield
    finally:
        _PAGES.leave()


def give_way() -> None:
    """Wait, for a while, until no page is being drawn."""
    _PAGES.leave()
    with _PAGES.moved:
        _PAGES.moved.wait_for(lambda: not _PAGES.line, _LONGEST_PAUSE)


def wait_until_idle() -> None:
    while _PAGES.line or time.monotonic() < _PAGES.since + _IDLE_AFTER:
        time.sleep(_IDLE_AFTER / 10)


@contextmanager
def long_job(label: str) -> Iterator[Callable[[float], None]]:
    """Yields a function that takes the share done. Between its calls, other visitors' jobs get a turn.

    A job joins the queue only once it has proved long, so a known or quick result never waits there.
    """
    place, shown, has_turn = st.empty(), time.monotonic() + _SHOW_AFTER, False

    def give_up_turn() -> None:
        nonlocal has_turn
        if has_turn:
            has_turn = False
            _TURNS.release()

    def progress(share: float) -> None:
        nonlocal shown, has_turn
        if time.monotonic() < shown:
            return
        give_up_turn()
        # Writing to the page is also where Streamlit stops a run that the visitor has left.
        place.progress(min(share, 1.0), label)
        give_way()
        time.sleep(0.002)  # for a waiting job to wake and take the turn
        has_turn = _TURNS.acquire(blocking=False)
        while not has_turn:
            place.progress(min(share, 1.0), f"{label} Waiting for a turn.")
            has_turn = _TURNS.acquire(timeout=_LONGEST_PAUSE)
        shown = time.monotonic() + _SHOW_EVERY

    try:
        yield progress
    finally:
        give_up_turn()
        place.empty()


@contextmanager
def spare_turn() -> Iterator[bool]:
    """Whether there is a turn to be had without waiting, for work that nobody is waiting on."""
    free = all(page == threading.get_ident() for _, page in list(_PAGES.line)) and _TURNS.acquire(
        blocking=False
    )
    try:
        yield free
    finally:
        if free:
            _TURNS.release()
