"""The real server on 127.0.0.1: a changed setting, a class of thirty, memory, and a neighbour's heavy job.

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
    value = hs.fit(hs.annual_minima(record), "logpearson3", "mom").design_value(10)
    content = record.values.rename("flow_m3s").rename_axis("date").to_csv().encode()
    return f"river-{seed}.csv", content, quantity(value, "m3/s")


async def _changes(url: str, page: str, label: str, values: list[dict]) -> float:
    async with Client(url) as client:
        await client.run(page)
        times = [await client.run(None, client.widget(label, **value)) for value in values]
        assert client.charts and not client.errors
    return float(np.median(times))


async def _visit(client: Client, file: tuple[str, bytes, str], delay: float = 0) -> list[float]:
    await asyncio.sleep(delay)
    await client.run("")
    await client.upload(*file[:2])
    times = []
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
    """Each visitor's seconds on the three pages, and the errors. With no delays they come one by one."""
    async with AsyncExitStack() as stack:
        clients = [await stack.enter_async_context(Client(url)) for _ in files]
        if delays is None:
            times = [await _visit(client, file) for client, file in zip(clients, files, strict=True)]
        else:
            times = await asyncio.gather(*map(_visit, clients, files, delays))
    return np.sum(times, axis=1), sum(client.errors for client in clients)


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
        work = (
            f"{CLASS} visitors arriving {how} over {ARRIVALS:g} s: 95th percentile of Fit + Compare + Joint"
        )
        yield within(work, "one visitor alone, median", np.quantile(times, 0.95), np.median(single), 3)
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


async def _beside_heavy_job(url: str, idle: float) -> Result:
    async with Client(url) as heavy:
        await heavy.run("fit")
        slow = (
            heavy.widget("Distribution", string_value="Beta Topp-Leone Gumbel"),
            heavy.widget("Replicates", string_value="10000"),
        )
        job = asyncio.create_task(heavy.run(None, *slow))
        await asyncio.sleep(0.5)
        busy = await _changes(url, "fit", "Return period", [{"double_value": 3.0 + i} for i in range(20)])
        overlapped = not job.done()
        job.cancel()
    measured = f"{busy / idle:.1f}× ({duration(busy)}, {duration(idle)})"
    return Result(
        "A changed setting beside a neighbour's 10,000 five-parameter refits",
        "an idle server",
        measured,
        "no freeze: under 1 s",
        overlapped and busy < 1,
    )


def run() -> Iterator[Result]:
    # Distinct values and a new visitor for each row, so that no result is remembered from an earlier run.
    numbers = [{"double_value": 3.0 + i} for i in range(40)]
    families = [{"string_value": name} for name in FAMILIES]
    copulas = [{"string_value": name} for name in COPULAS]
    changes = [
        ("A changed return period on Fit", "fit", "Return period", numbers),
        ("A changed distribution on Fit, the server's first use of it", "fit", "Distribution", families),
        ("A changed distribution on Fit, a later visitor", "fit", "Distribution", families),
        ("A changed copula on Joint", "joint", "Copula", copulas),
        ("A changed margin on Joint", "joint", "First margin", families),
    ]
    with server(BARE) as (url, _):
        bare = asyncio.run(_changes(url, "", "Setting", numbers))
    with server() as (url, process):
        time.sleep(6)  # the server first fills its cache of simulations
        times = [asyncio.run(_changes(url, *change[1:])) for change in changes]
        for (work, *_), ours in zip(changes, times, strict=True):
            yield within(work, "a bare Streamlit page with three figures", ours, bare, 4)
        yield from _classroom(url, process.pid)
        yield asyncio.run(_reruns(url, process.pid))
        yield asyncio.run(_beside_heavy_job(url, times[0]))
