"""The queue that shares the processor. The clock is a fake one, and threads meet on events."""

import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, contextmanager
from types import SimpleNamespace

import pytest

from hydrodash import work

PATIENCE = 60  # seconds; reached only when the queue is stuck


class Place:
    """Stands in for the spot on the page where a job shows its progress."""

    def __init__(self):
        self.shown, self.cleared, self.written = [], False, threading.Event()

    def progress(self, share, label):
        self.shown.append((share, label))
        self.written.set()

    def empty(self):
        self.cleared = True


class VisitorLeft(BaseException):
    """Like Streamlit's own signal to stop a run."""


@pytest.fixture(autouse=True)
def place(monkeypatch):
    place = Place()
    monkeypatch.setattr(work.st, "empty", lambda: place)
    yield place
    assert free_turns() == 2
    assert not page_is_taken()


@pytest.fixture(autouse=True)
def clock(monkeypatch):
    clock = SimpleNamespace(now=0.0, sleep=lambda _: None)
    clock.monotonic = lambda: clock.now
    monkeypatch.setattr(work, "time", clock)
    return clock


def free_turns():
    with ExitStack() as stack:
        return sum(stack.enter_context(work.spare_turn()) for _ in range(5))


def page_is_taken():
    return work._PAGE.locked()


@contextmanager
def every_turn_taken():
    with work.spare_turn(), work.spare_turn():
        yield


def test_a_job_holds_one_of_two_turns():
    with work.long_job("One"):
        assert free_turns() == 1
        with work.long_job("Two"):
            assert free_turns() == 0


def test_a_quick_job_shows_nothing_and_keeps_its_page_turn(place):
    with work.page_turn(), work.long_job("Quick") as progress:
        progress(0.5)
        assert page_is_taken()
    assert place.shown == []


def test_a_slow_job_shows_its_progress_now_and_then_and_clears_it(place, clock):
    with work.long_job("Slow") as progress:
        for clock.now, share in ((1, 0.2), (1, 0.3), (2, 1.5)):
            progress(share)
    assert place.shown == [(0.2, "Slow"), (1.0, "Slow")]
    assert place.cleared


def test_a_slow_job_gives_way_to_pages_and_to_other_jobs(place, clock):
    seen = []
    place.progress = lambda *_: seen.append((page_is_taken(), free_turns()))
    with work.page_turn(), work.long_job("Slow") as progress:
        clock.now = 1
        progress(0.5)
        assert free_turns() == 1
    assert seen == [(False, 2)]


def test_a_third_job_says_that_it_waits_and_starts_when_a_turn_is_free(place):
    started = threading.Event()

    def third():
        with work.page_turn(), work.long_job("Third."):
            started.set()

    with ThreadPoolExecutor(1) as visitor:
        with every_turn_taken():
            job = visitor.submit(third)
            assert place.written.wait(PATIENCE)
            assert place.shown[0] == (0.0, "Third. Waiting for a turn.")
            assert not started.is_set()
            assert not page_is_taken()
        job.result(PATIENCE)
    assert started.is_set()


def test_a_job_that_fails_gives_its_turns_back(place):
    with pytest.raises(ZeroDivisionError), work.page_turn(), work.long_job("Wrong"):
        _ = 1 / 0
    assert (free_turns(), page_is_taken(), place.cleared) == (2, False, True)


def test_a_job_whose_visitor_leaves_gives_its_turn_back(place, clock):
    def leave(*_):
        raise VisitorLeft

    place.progress = leave
    with pytest.raises(VisitorLeft), work.long_job("Slow") as progress:
        clock.now = 1
        progress(0.5)
    assert free_turns() == 2


def test_a_page_that_has_waited_too_long_is_drawn_without_taking_the_others_turn(monkeypatch):
    monkeypatch.setattr(work, "_LONGEST_WAIT", 0)

    def draw():
        with work.page_turn():
            return "drawn"

    with work.page_turn(), ThreadPoolExecutor(1) as visitor:
        assert visitor.submit(draw).result(PATIENCE) == "drawn"
        assert page_is_taken()
