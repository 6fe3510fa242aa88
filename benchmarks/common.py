"""What the benchmarks share: timing, and results as a Markdown table."""

import time
from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple


class Result(NamedTuple):
    work: str
    peer: str
    measured: str
    target: str
    met: bool


def seconds(work: Callable[[], object], repeats: int = 1) -> float:
    """The shortest of some runs, which is the one that the rest of the machine disturbed least."""
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return min(times)


def faster(
    work: str, peer: str, ours: float, theirs: float, target: float, sound: bool = True, note: str = ""
) -> Result:
    ratio = theirs / ours
    times = f"{ratio:,.{0 if ratio > 20 else 1}f}× faster ({duration(ours)}, {duration(theirs)})"
    return Result(work, peer, times + note, f"{target:g}× faster", ratio >= target and sound)


def within(work: str, peer: str, ours: float, theirs: float, target: float) -> Result:
    measured = f"{ours / theirs:.1f}× ({duration(ours)}, {duration(theirs)})"
    return Result(work, peer, measured, f"within {target:g}×", ours / theirs <= target)


def duration(value: float) -> str:
    return f"{1000 * value:.3g} ms" if value < 0.9995 else f"{value:.3g} s"


def print_table(headings: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    print(f"| {' | '.join(headings)} |\n|{'---|' * len(headings)}")
    for row in rows:
        print(f"| {' | '.join(map(str, row))} |", flush=True)
    print()


def print_results(results: Iterable[Result]) -> None:
    rows = ((*result[:4], "yes" if result.met else "**no**") for result in results)
    print_table(["Work", "Peer", "Measured (ours, peer's)", "Target", "Met"], rows)
