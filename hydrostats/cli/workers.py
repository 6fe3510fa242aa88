"""Rows from this machine's processes, in the order that they finish. A process that dies is replaced."""

import multiprocessing
import os
import signal
import threading
from collections import deque
from collections.abc import Callable, Generator, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, Future, ProcessPoolExecutor, wait
from typing import Any

Row = dict[str, Any]
Work = Callable[[Any], Row]

_AHEAD = 2  # files handed out for each process, so that none waits for its next
DIED = "Each worker that took this file died, perhaps for want of memory."


def local_rows(files: Sequence[str], work: Work, jobs: int) -> Generator[Row, None, None]:
    waiting = deque(files)
    while waiting:
        suspects = yield from _until_one_dies(waiting, work, min(jobs, len(waiting)), _AHEAD * jobs)
        # A death ends the whole pool. Trying its files one at a time shows whether one of them is the cause.
        while suspects:
            unlucky = yield from _until_one_dies(suspects, work, 1, 1)
            for file in (yield from _until_one_dies(unlucky, work, 1, 1)):  # once may be chance
                yield {"file": file, "reason": DIED}


def _until_one_dies(
    waiting: deque[str], work: Work, jobs: int, at_once: int
) -> Generator[Row, None, deque[str]]:
    """Takes files from `waiting`. Returns those that were under way when a process died."""
    others = set(multiprocessing.active_children())
    running: dict[Future[Row], str] = {}
    with ProcessPoolExecutor(jobs, initializer=_serve_parent) as pool:
        try:
            while waiting or running:
                while waiting and len(running) < at_once:
                    future = pool.submit(work, waiting[0])
                    running[future] = waiting.popleft()
                yield from _finished(running)
        except BrokenExecutor:
            pass
        except BaseException:  # Ctrl+C does not wait for the files under way
            for process in set(multiprocessing.active_children()) - others:
                process.kill()
            raise
    return deque(running.values())


def _finished(running: dict[Future[Row], str]) -> Iterator[Row]:
    for future in wait(running, return_when=FIRST_COMPLETED).done:
        row = future.result()
        del running[future]
        yield row


def _serve_parent() -> None:
    """Leave Ctrl+C to the parent, and end with it, however it ends."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, signal.SIG_DFL)

    def end_with_parent() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    threading.Thread(target=end_with_parent, daemon=True).start()
