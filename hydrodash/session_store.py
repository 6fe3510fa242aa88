"""Visitors' work between connections: in memory, for a limited time, and within a limited size."""

import sys
import threading
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass, fields, is_dataclass
from typing import Any
from weakref import WeakKeyDictionary

import numpy as np
import pandas as pd

from hydrostats import Record

HOURS = 12  # a lab in the morning can be finished that evening
MOST_BYTES = 400_000_000  # about 250 daily records of 60 years, each with its file
MOST_TABS = 2_000
# Work is weighed at every change, and a region has hundreds of records.
_RECORD_SIZES: WeakKeyDictionary[Record, int] = WeakKeyDictionary()


@dataclass
class Kept:
    """One tab's work. `session` is the connection that last held it, and `address` the query it showed."""

    work: dict[str, Any]
    browser: str
    session: str
    address: dict[str, str]
    own: bool  # whether any of it is the visitor's own data
    size: int = 0
    seen: float = 0.0


def parts(whole: object) -> Iterator[object]:
    """Everything inside dataclasses and collections, each once. A record counts as one part."""
    seen, waiting = set(), [whole]
    while waiting:
        part = waiting.pop()
        if id(part) in seen:
            continue
        seen.add(id(part))
        yield part
        if isinstance(part, dict):
            waiting += part.values()
        elif isinstance(part, list | tuple | set | frozenset):
            waiting += part
        elif is_dataclass(part) and not isinstance(part, Record):
            waiting += (getattr(part, field.name) for field in fields(part))


def _size(part: object) -> int:
    if isinstance(part, Record):
        if part not in _RECORD_SIZES:
            _RECORD_SIZES[part] = sum(map(_size, parts(vars(part))))
        return _RECORD_SIZES[part]
    if isinstance(part, pd.Series | pd.DataFrame):
        return int(np.sum(part.memory_usage(index=True)))
    return part.nbytes if isinstance(part, np.ndarray) else sys.getsizeof(part)


class SessionStore:
    """Work by the secret token of its tab. `connected` tells whether a session's tab is still there."""

    def __init__(self, connected: Callable[[str], bool]) -> None:
        self.connected = connected
        self._kept: dict[str, Kept] = {}
        self._lock = threading.Lock()

    def get(self, token: str) -> Kept | None:
        with self._lock:
            return self._kept.get(token)

    def put(self, token: str, kept: Kept) -> bool:
        """Returns whether it is kept. No tab may take more than half of the room."""
        kept.size, kept.seen = sum(map(_size, parts(kept.work))), time.time()
        with self._lock:
            self._kept.pop(token, None)
            if kept.size > MOST_BYTES / 2:
                return False
            total = kept.size + sum(other.size for other in self._kept.values())
            while total > MOST_BYTES or len(self._kept) >= MOST_TABS:
                total -= self._kept.pop(self._least_missed(kept.seen, crowded=total <= MOST_BYTES)).size
            self._kept[token] = kept
        return True

    def _least_missed(self, now: float, crowded: bool) -> str:
        """Examples go first. Then size counts with age, so that one huge upload does not outlast a class."""

        def order(token: str) -> tuple[bool, float]:
            kept = self._kept[token]
            return not kept.own, (now - kept.seen + 1) * (1 if crowded else kept.size)

        return max(self._kept, key=order)

    def tabs_of(self, browser: str) -> dict[str, Kept]:
        with self._lock:
            return {token: kept for token, kept in self._kept.items() if kept.browser == browser}

    def forget(self, token: str, browser: str) -> None:
        """Drop a tab's work, and that of the browser's closed tabs, which the next user could reopen."""
        closed = [name for name, kept in self.tabs_of(browser).items() if not self.connected(kept.session)]
        with self._lock:
            for name in (token, *closed):
                self._kept.pop(name, None)

    def sweep(self) -> None:
        """Drop what has been left for too long. The hours count from when a tab was last connected."""
        now = time.time()
        with self._lock:
            for token, kept in list(self._kept.items()):
                if self.connected(kept.session):
                    kept.seen = now
                elif now - kept.seen > HOURS * 3600:
                    del self._kept[token]
