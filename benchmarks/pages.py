"""The real server on 127.0.0.1: a changed setting, a class of thirty, memory, and neighbours' heavy jobs.

Every loop here has a fixed count, and every wait a time limit. It needs Linux, for /proc and TCP_QUICKACK.
"""

import asyncio
import re
import sys
import time
from collections.abc import Iterator, Sequence
from contextlib import AsyncExitStack
from pathlib import Path

import numpy as np

import hydrostats as hs
from hydrostats.text import quantity
from tests.browser.driver import server

from .client import Client
from .common import Result, duration, within

CLASS, ARRIVALS = 30, 15.0
PAGES = ("fit", "compare", "joint")
FAMILIES = ("GEV", "Weibull", "Gamma", "Log-normal", "GEV for minima", "Pearson III", "Gumbel")
COPULAS = ("Clayton", "Frank", "Gumbel-Hougaard", "Joe", "Gaussian")
BARE = (sys.executable, "-m", "streamlit", "run", str(Path(__file__).with_name("bare_page.py")))


def megabytes(pid: int, field: str = "VmRSS") -> float:
    return int(re.search(rf"{field}:\s+(\d+)", Path(f"/proc/{pid}/status").read_text())[1]) / 1024


def river(seed: int, years: int) -> tuple[str, bytes, str]:
    """A synthetic file's name and bytes, and the 7Q10 that its owner must see."""
    record = hs.synthetic_record(seed, years)
    content = record.values.rename("flow_m3s").rename_axis("date").to_csv().encode()
    return f"river-{seed}.csv", content, quantity(hs.analyze(content).value, "m3/s")


def wait_until_warm(pid: int) -> None:
    """The server fills its caches in its first idle seconds, and then uses no processor."""
    ticks = []
    while len(ticks) < 120 and (len(ticks) < 7 or ticks[-1] - ticks[-7] > 10):
        ticks.append(sum(map(int, Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[11:13])))
        time.sleep(1)


async def _changes(url: str, page: str, label: str, values: list[dict], to_curve: bool = False) -> float:
    """The median seconds until the page is wholly drawn, or only its value and curve."""
    times = []
    async with Client(url) as client:
        await client.run(page)
        for value in values:
            whole = await client.run(None, client.widget(label, **value))
            times.append(client.to_curve if to_curve else whole)
            assert times[-1] and client.charts and not client.errors
    return float(np.median(times))


async def _visit(client: Client, file: tuple[str, bytes, str], delay: float = 0) -> list[float]:
    await asyncio.sleep(delay)
    times = [await client.run(""), await client.upload(*file[:2])]
    for page in PAGES:
        times.append(await client.run(page))
        others = set(re.findall(r"river-\d+\.csv", client.html)) != {file[0]}
        client.errors += (
            others or not client.charts or (page == "fit" and f"7Q10 = {file[2]}" not in client.html)
        )
    return times


async def _visits(
    url: str, files: list[tuple[str, bytes, str]], delays: Sequence[float] | None
) -> tuple[np.ndarray, int]:
    """Each visitor's seconds at each step, and the errors. With no delays they come one by one."""
    async with AsyncExitStack() as stack:
        clients = [await stack.enter_async_context(Client(url)) for _ in files]
        if delays is None:
            times = [await _visit(client, file) for client, file in zip(clients, files, strict=True)]
        else:
            times = await asyncio.gather(*map(_visit, clients, files, delays))
    return np.array(times), sum(client.errors for client in clients)


def _classroom(url: str, pid: int) -> Iterator[Result]:
    single, errors = asyncio.run(_visits(url, [river(i, 31 + 6 * i) for i in range(10)], None))
    arrivals = {
        "evenly": np.linspace(0, ARRIVALS, CLASS),
        "at random": np.random.default_rng(0).uniform(0, ARRIVALS, CLASS),
    }
    for turn, (how, delays) in enumerate(arrivals.items(), 1):
        times, more = asyncio.run(
            _visits(url, [river(100 * turn + i, 30 + 2 * i) for i in range(CLASS)], delays)
        )
        errors += more
        # Clicks go ahead of first pages and uploads, so the whole visit is shown too.
        for part, steps in (("Fit + Compare + Joint", slice(2, None)), ("the whole visit", slice(None))):
            work = f"{CLASS} visitors arriving {how} over {ARRIVALS:g} s: 95th percentile of {part}"
            slowest, alone = np.quantile(times[:, steps].sum(1), 0.95), np.median(single[:, steps].sum(1))
            yield within(work, "one visitor alone, median", slowest, alone, 3)
    peak = megabytes(pid, "VmHWM")
    yield Result("Errors, or another visitor's data, in those classes", "", str(errors), "0", not errors)
    yield Result("Peak memory of the server with them on it", "", f"{peak:.0f} MB", "under 1 GB", peak < 1000)


async def _reruns(url: str, pid: int) -> Result:
    sizes = []
    async with Client(url) as client:
        await client.run("fit")
        for i in range(1000):
            await client.run(None, client.widget("Return period", double_value=2 + i / 10))
            sizes.append(megabytes(pid))
    early, late = np.median(sizes[400:500]), np.median(sizes[-100:])
    return Result(
        "Memory after 1,000 reruns",
        "after 500",
        f"{late:.0f} MB, {early:.0f} MB",
        "within 2%",
        late < 1.02 * early,
    )


async def _beside_heavy_jobs(url: str, idle: float) -> list[Result]:
    """Three neighbours, so that both turns are taken and one of them waits."""
    async with AsyncExitStack() as stack:
        known, *neighbours = [await stack.enter_async_context(Client(url)) for _ in range(4)]
        for client in (known, *neighbours):
            await client.run("fit")
        alone = np.median([await known.run("fit") for _ in range(10)])
        jobs = []
        for heavy in neighbours:
            slow = (
                heavy.widget("Distribution", string_value="Beta Topp-Leone Gumbel"),
                heavy.widget("Replicates", string_value="10000"),
            )
            jobs.append(asyncio.create_task(heavy.run(None, *slow)))
        await asyncio.sleep(3)
        longest = max([await known.run("fit") for _ in range(10)])
        busy = await _changes(url, "fit", "Return period", [{"double_value": 3.0 + i} for i in range(10)])
        overlapped = not any(job.done() for job in jobs)
        for job in jobs:
            job.cancel()
    return [
        Result(
            f"{work} beside three neighbours' 10,000 five-parameter refits",
            "an idle server",
            f"{ours / theirs:.1f}× ({duration(ours)}, {duration(theirs)})",
            "no freeze: under 1 s",
            overlapped and ours < 1,
        )
        for work, ours, theirs in (
            ("A known result, the slowest of 10,", longest, alone),
            ("A changed setting", busy, idle),
        )
    ]


def run() -> Iterator[Result]:
    # Distinct values and a new visitor for each row, so that no result is remembered from an earlier run.
    numbers = [{"double_value": 3.0 + i} for i in range(40)]
    families = [{"string_value": name} for name in FAMILIES]
    copulas = [{"string_value": name} for name in COPULAS]
    changes = [
        ("A changed return period on Fit", 4, ("fit", "Return period", numbers)),
        (
            "The server's first use of a distribution on Fit, to the value and curve",
            3,
            ("fit", "Distribution", families, True),
        ),
        (
            "A changed distribution on Fit with its limits, a later visitor",
            4,
            ("fit", "Distribution", families),
        ),
        ("A changed copula on Joint", 4, ("joint", "Copula", copulas)),
        ("A changed margin on Joint", 4, ("joint", "First margin", families)),
    ]
    with server(BARE) as (url, _):
        bare = asyncio.run(_changes(url, "", "Setting", numbers))
    with server() as (url, process):
        wait_until_warm(process.pid)
        times = [asyncio.run(_changes(url, *change)) for *_, change in changes]
        for (work, target, _), ours in zip(changes, times, strict=True):
            yield within(work, "a bare Streamlit page with three figures", ours, bare, target)
        yield from _classroom(url, process.pid)
        yield asyncio.run(_reruns(url, process.pid))
        yield from asyncio.run(_beside_heavy_jobs(url, times[0]))
