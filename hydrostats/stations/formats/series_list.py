"""What WaterML and NWIS JSON share: several series, each with its station, quantity and unit."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace

from ...errors import HydrostatsError
from ..decode.sheet_text import number_text
from ..decode.text import checked_lines
from ..document import Document
from ..units import spelled
from .usgs import Usgs


@dataclass
class ListedSeries:
    """`facts` are the name, number, code, statistic, quantity, unit and missing value, where given."""

    facts: dict[str, str] = field(default_factory=dict)
    rows: bytearray = field(default_factory=bytearray)

    def add(self, time: str, value: str, flags: str) -> None:
        cells = (time, number_text(value) or "NA", flags)
        self.rows += ("\t".join(" ".join(cell.split()) for cell in cells) + "\n").encode(errors="replace")

    def sibling(self) -> "ListedSeries":
        """The same quantity at the same station, by another sensor or method."""
        return ListedSeries(self.facts | {"method": str(int(self.facts.get("method", "1")) + 1)})


class SeriesList(Usgs):
    def as_table(self, document: Document, found: list[ListedSeries]) -> Document:
        """The series one under another, each under its own heading."""
        blocks = [block for series in found if series.rows for block in (self._heading(series), series.rows)]
        if not blocks:
            raise HydrostatsError(
                "The file holds no values with their times. Check the station and the period."
            )
        return replace(document, lines=checked_lines(b"".join(blocks)), tabbed=True, format=self)

    def _heading(self, series: ListedSeries) -> bytes:
        return "".join(f"{line}\n" for line in self._heading_lines(series)).encode(errors="replace")

    def _heading_lines(self, series: ListedSeries) -> Iterator[str]:
        facts = {key: " ".join(value.split()) for key, value in series.facts.items() if value.strip()}
        codes = " ".join(facts[key] for key in ("code", "statistic") if key in facts)
        quantity = " ".join(self.spelled_out(codes).removeprefix(codes).split()) if codes else ""
        if "quantity" in facts and quantity in ("", "mean", "maximum", "minimum"):
            quantity = f"{facts['quantity']} {quantity}".strip()
        facts["quantity"] = (quantity or "value") + (
            f", method {facts['method']}" if "method" in facts else ""
        )
        keys = {
            "name": "Station name",
            "number": "Station number",
            "quantity": "Parameter",
            "missing": "Missing value code",
        }
        yield from (f"# {label}: {facts[key]}" for key, label in keys.items() if key in facts)
        unit = f" ({spelled(facts['unit'])})" if "unit" in facts else ""
        yield f"Date\t{facts['quantity']}{unit}\tFlag"
