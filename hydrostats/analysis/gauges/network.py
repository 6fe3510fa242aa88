"""The gauges that a user has loaded beside the record: its long neighbours, or its region."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from typing import Any

from ...errors import HydrostatsError
from ...fitting.bootstrap import Progress
from ...regional.catchments import Catchment, catchment_in, look_up, site_table
from ...series import Tail
from ...stations.decode.archive import is_archive, members
from ..source import Source
from .gauge_files import PARTS, Found, gauges_in

MOST_GAUGES, MOST_VALUES = 300, 8_000_000  # 300 daily records of 70 years
MOST_BYTES = 300_000_000  # of their files, unpacked
_TOO_MANY = (
    f"The limit is {MOST_GAUGES} gauges, {MOST_VALUES:,} values and {MOST_BYTES // 10**6} MB in all. For "
    "more, use hydrostats batch."
)


@dataclass(frozen=True, eq=False)
class Gauge:
    name: str
    source: Source
    catchment: Catchment = Catchment()  # noqa: RUF009 (a tuple)

    @property
    def tail(self) -> Tail | None:
        """That of a file of annual peaks or minima. A finer record has both."""
        record = self.source.record
        return record.tail if record.step in ("annual", "undated") else None

    def is_read_from(self, source: Source) -> bool:
        """Whether `source` is this gauge, though perhaps read in another way."""
        own = self.source
        if own.record.values is source.record.values:
            return True
        return bool(own.content) and own.content == source.content and _part(own) == _part(source)


def _part(source: Source) -> list[object]:
    """Which of its file's gauges a source is."""
    choices = source.record.reading.choices if source.record.reading else {}
    return [choices[option].value for option in PARTS if option in choices]


def heading_of(source: Source) -> Catchment:
    return catchment_in(source.record.reading.lines) if source.record.reading else Catchment()


@dataclass(frozen=True, eq=False)
class Network:
    """`unread` has the name of each file or gauge that could not be used, and the reason."""

    gauges: tuple[Gauge, ...] = ()
    unread: tuple[tuple[str, str], ...] = ()

    def __getitem__(self, name: str) -> Gauge:
        for gauge in self.gauges:
            if gauge.name == name:
                return gauge
        raise HydrostatsError(f"No gauge named {name!r} is loaded.")

    def find(self, source: Source) -> Gauge | None:
        return next((gauge for gauge in self.gauges if gauge.is_read_from(source)), None)

    def updated(self, source: Source) -> "Network":
        """With `source` in place of the gauge that it is, if that has been read anew."""
        old = self.find(source)
        if old is None or old.source.record.values is source.record.values:
            return self
        new = replace(old, source=_named(source, old.name))
        return replace(self, gauges=tuple(new if gauge is old else gauge for gauge in self.gauges))

    def with_source(self, name: str, source: Source, catchment: Catchment | None = None) -> "Network":
        """With one more gauge, under a name of its own. One that is loaded already is not added again."""
        if self.find(source):
            return self
        if len(self.gauges) >= MOST_GAUGES or (
            sum(len(one.record.values) for one in (source, *(g.source for g in self.gauges))) > MOST_VALUES
        ):
            raise HydrostatsError(_TOO_MANY)
        taken = {gauge.name for gauge in self.gauges}
        name = next(
            n for i in range(1, MOST_GAUGES + 2) if (n := f"{name} ({i})" if i > 1 else name) not in taken
        )
        gauge = Gauge(
            name,
            source if source.example else _named(source, name),
            heading_of(source) if catchment is None else catchment,
        )
        return replace(self, gauges=(*self.gauges, gauge))

    def with_files(
        self,
        files: Iterable[tuple[str, bytes]],
        progress: Progress | None = None,
        reader: dict[str, Any] | None = None,
    ) -> "Network":
        """With every gauge in these files, and the areas and positions in any table of sites among them."""
        network, tables, unread = self, [], list[tuple[str, str]]()
        unpacked, size = [], 0
        for file, content in _unpacked(files, unread):
            unpacked.append((file, content))
            if (size := size + len(content)) > MOST_BYTES or len(unpacked) > 2 * MOST_GAUGES:
                raise HydrostatsError(_TOO_MANY)
        for done, (file, content) in enumerate(unpacked):
            try:
                table = site_table(content)
            except HydrostatsError:
                table = None  # the reader will say what is wrong
            if table:
                tables.append((file, table))
            if table and not table.has_flows:
                continue
            for count, found in enumerate(gauges_in(file, content, reader or {})):
                network = _with_found(network, found, unread)
                if progress:  # the number of gauges in a file is not known beforehand
                    progress((done + (count + 1) / (count + 10)) / len(unpacked))
        for file, table in tables:
            located = _located(network, table.catchments)
            if located is None and not table.has_flows:
                unread.append((file, "It is a table of sites, but names none of the gauges that are loaded."))
            network = located or network
        return replace(network, unread=tuple(unread))


def _with_found(network: Network, found: Found, unread: list[tuple[str, str]]) -> Network:
    if found.source is None:
        unread.append((found.name, found.reason))
        return network
    # The heading of a file of several gauges speaks of the first at most.
    return network.with_source(found.name, found.source, None if found.alone else Catchment())


def _located(network: Network, catchments: dict[str, Catchment]) -> Network | None:
    rows = [look_up(catchments, _names_of(gauge)) for gauge in network.gauges]
    gauges = (
        replace(gauge, catchment=row.over(gauge.catchment)) if row else gauge
        for gauge, row in zip(network.gauges, rows, strict=True)
    )
    return replace(network, gauges=tuple(gauges)) if any(rows) else None


def _named(source: Source, name: str) -> Source:
    return source if source.record.name == name else replace(source, record=replace(source.record, name=name))


def _names_of(gauge: Gauge) -> list[str]:
    source = gauge.source
    file = source.name.rpartition("/")[2]
    own_file = not source.options.keys() & {"select", "column", "sheet"}
    return [gauge.name, *([file, file.partition(".")[0]] if own_file else [])]


def _unpacked(
    files: Iterable[tuple[str, bytes]], unread: list[tuple[str, str]]
) -> Iterator[tuple[str, bytes]]:
    for file, content in files:
        try:
            inside = members(content) if is_archive(content) else {file: lambda content=content: content}
        except HydrostatsError as error:
            unread.append((file, str(error)))
            continue
        for name, read in inside.items():
            try:
                yield name, read()
            except HydrostatsError as error:
                unread.append((name, str(error)))
