"""The JSON of the USGS's NWIS services, which is WaterML 1.1 in another notation."""

from typing import Any

from ...errors import HydrostatsError
from ..document import Document
from ..options import Log
from .json_table import parsed
from .series_list import ListedSeries, SeriesList


class NwisJson(SeriesList):
    def recognises(self, document: Document) -> bool:
        return (
            document.opening.startswith("{")
            and b'"timeSeries"' in document.lines.data[:20_000]
            and b'"sourceInfo"' in document.lines.data[:20_000]
        )

    def read(self, document: Document, log: Log) -> Document:
        top = parsed(document, _reading_as_text)
        try:
            found = [series for entry in top.get("value", top)["timeSeries"] for series in _series(entry)]
        except (KeyError, IndexError, TypeError, AttributeError, ValueError) as error:
            raise HydrostatsError(
                "The NWIS JSON lacks a part that it should have. Download it again."
            ) from error
        return self.as_table(document, found)


def _reading_as_text(item: dict[str, Any]) -> Any:
    """One string for a reading, as soon as it is parsed, takes a fraction of the memory of its dict."""
    if "dateTime" not in item or "value" not in item:
        return item
    flags = item.get("qualifiers")
    return (
        f"{item['dateTime']}|{item['value']}|{' '.join(map(str, flags)) if isinstance(flags, list) else ''}"
    )


def _series(entry: dict[str, Any]) -> list[ListedSeries]:
    site, variable = entry["sourceInfo"], entry["variable"]
    options = variable.get("options", {}).get("option", [])
    facts = {
        "name": site.get("siteName"),
        "number": site["siteCode"][0]["value"],
        "code": variable["variableCode"][0]["value"],
        "quantity": variable.get("variableName"),
        "statistic": next((one.get("optionCode") for one in options if one.get("name") == "Statistic"), None),
        "unit": variable.get("unit", {}).get("unitCode"),
        "missing": variable.get("noDataValue"),
    }
    found = [ListedSeries({key: str(value) for key, value in facts.items() if value is not None})]
    for method in entry["values"]:
        if found[-1].rows:
            found.append(found[-1].sibling())
        for reading in method["value"]:
            found[-1].add(*reading.split("|", 2))
    return found
