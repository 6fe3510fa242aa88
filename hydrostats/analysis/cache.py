"""The latest results of a study and of the studies that were changed from it."""

from collections import OrderedDict
from collections.abc import Callable, Hashable
from typing import Any, TypeVar

T = TypeVar("T")
MOST_RESULTS = 120


class Cache(OrderedDict[Hashable, Any]):
    def result(self, key: Hashable, work: Callable[[], T]) -> T:
        found = self.pop(key) if key in self else work()
        self[key] = found
        while len(self) > MOST_RESULTS:
            self.popitem(last=False)
        return found
