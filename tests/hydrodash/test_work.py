"""The queue that shares the processor. The clock is a fake one, and threads meet on events."""

import threading
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, contextmanager
from types import SimpleNamespace

import pytest

from hydrodash import work

PATIENCE = 60  # seconds; reached only when the queue is stuck


class Place:
    """Stands in for the spot on the page where a job shows its progress."""

    def __init__(self):
        self.shown, self.cleared, self.waiting = [], False, threading.Event()

    def progress(self, share, label):
        self.shown.append((share, label))
        if label.endswith("Waiting for a turn."):
            self.waiting.set()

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
    monkeypatch.setattr(work._PAGES, "since", 0.0)
    return clock


def free_turns():
    with ExitStack() as stack:
        return sum(stack.enter_context(work.spare_turn()) for _ in range(5))


def page_is_taken():
    return bool(work._PAGES.line)


@contextmanager
def every_turn_taken():
    with work.spare_turn(), work.spare_turn():
        yield


def test_a_long_job_holds_one_of_two_turns(clock):
    with work.long_job("One") as one, work.long_job("Two") as two:
        clock.now = 1
        one(0.1)
        assert free_turns() == 1
        two(0.1)
        assert free_turns() == 0


def test_a_known_or_quick_result_does_not_wait_for_a_turn(place):
    def draw():
        with work.page_turn(), work.long_job("Known") as progress:
            progress(1.0)
            return "drawn"

    with ThreadPoolExecutor(1) as visitor, every_turn_taken():
        assert visitor.submit(draw).result(PATIENCE) == "drawn"
    assert place.shown == []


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
    place.progress = lambda *_: seen.append(free_turns())
    with work.page_turn(), work.long_job("Slow") as progress:
        clock.now = 1
        progress(0.5)
        assert (page_is_taken(), free_turns()) == (False, 1)
        clock.now = 2
        seen.clear()
        progress(0.6)
    assert seen == [2]


def test_a_third_job_says_that_it_waits_and_starts_when_a_turn_is_free(place, clock):
    started = threading.Event()

    def third():
        with work.page_turn(), work.long_job("Third.") as progress:
            clock.now = 1
            progress(0.1)
            started.set()

    with ThreadPoolExecutor(1) as visitor:
        with every_turn_taken():
            job = visitor.submit(third)
            assert place.waiting.wait(PATIENCE)
            assert not started.is_set()
            assert not page_is_taken()
        job.result(PATIENCE)
    assert started.is_set()


def test_a_job_that_fails_gives_its_turns_back(place, clock):
    with pytest.raises(ZeroDivisionError), work.page_turn(), work.long_job("Wrong") as progress:
        clock.now = 1
        progress(0.5)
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


def in_line(count):
    for _ in range(100 * PATIENCE):
        if len(work._PAGES.line) == count:
            return True
        time.sleep(0.01)
    return False


@pytest.mark.parametrize(
    ("loading", "apart", "order"),
    [((), 0, [0, 1, 2, 3]), ((0, 2), 0, [1, 3, 0, 2]), ((0,), 0.4, [1, 2, 0, 3])],
    ids=["in order", "clicks first", "but not for long"],
)
def test_pages_are_drawn_one_at_a_time(monkeypatch, clock, loading, apart, order):
    monkeypatch.setattr(work, "_LONGEST_TURN", PATIENCE)
    drawn = []

    def draw(name):
        with work.page_turn(loading=name in loading):
            drawn.append(name)

    with ThreadPoolExecutor(4) as visitors, work.page_turn():
        for place in range(4):
            clock.now += apart
            visitors.submit(draw, place)
            assert in_line(place + 2)
        assert (drawn, free_turns()) == ([], 0)
    assert drawn == order


def test_a_slow_page_stops_holding_up_the_next_and_does_not_end_its_turn(clock):
    drawing, finish = threading.Event(), threading.Event()

    def draw():
        with work.page_turn():
            drawing.set()
            finish.wait(PATIENCE)

    with ThreadPoolExecutor(1) as visitor:
        with work.page_turn():
            clock.now = 1
            visitor.submit(draw)
            assert drawing.wait(PATIENCE)
        assert page_is_taken()
        finish.set()


def test_warming_waits_until_some_time_after_the_last_page(clock):
    with work.page_turn():
        clock.now = 10
    clock.sleep = lambda seconds: setattr(clock, "now", clock.now + seconds)
    work.wait_until_idle()
    assert clock.now >= 10 + work._IDLE_AFTER
