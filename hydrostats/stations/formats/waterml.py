"""WaterML 1.1 and 2.0. Other XML, and web pages, are refused here."""

import re
from xml.parsers import expat

from ...errors import HydrostatsError
from ..decode.files import too_large
from ..document import Document
from ..options import Log
from .series_list import ListedSeries, SeriesList

# The element or attribute that gives each fact, in either version.
_TEXTS = {"siteName": "name", "siteCode": "number", "variableCode": "code", "variableName": "quantity",
          "unitCode": "unit", "unitAbbreviation": "unit", "noDataValue": "missing"}  # fmt: skip
_TITLES = {"featureOfInterest": "name", "observedProperty": "quantity", "uom": "unit"}
MAX_TAGS, MAX_SERIES = 6_000_000, 10_000
_OPENS_SERIES = ("timeSeries", "OM_Observation")


class WaterMl(SeriesList):
    def recognises(self, document: Document) -> bool:
        return bool(re.match(r"<[?!a-z]", document.opening))

    def read(self, document: Document, log: Log) -> Document:
        if "waterml" not in document.opening and "timeseriesresponse" not in document.opening:
            raise HydrostatsError(
                "The file is a web page, or XML that is not WaterML. Download the data as CSV."
            )
        if document.lines.data.count(b"<") > MAX_TAGS:
            raise too_large(f"{MAX_TAGS:,} tags in XML")
        handler, parser = _Handler(), expat.ParserCreate("utf-8")
        parser.buffer_text = True
        parser.StartElementHandler, parser.EndElementHandler = handler.start, handler.end
        parser.CharacterDataHandler, parser.EntityDeclHandler = handler.text.append, _refuse_entity
        try:
            parser.Parse(document.lines.data, True)
        except expat.ExpatError as error:
            raise HydrostatsError(f"The XML is damaged or cut short ({error}). Download it again.") from error
        return self.as_table(document, handler.found)


def _refuse_entity(*declaration: object) -> None:
    raise HydrostatsError("The XML declares entities, which WaterML does not use. They are not expanded.")


class _Handler:
    """Gathers each series as the parser streams past, so that no tree is built."""

    def __init__(self) -> None:
        self.found = [ListedSeries()]
        self.text: list[str] = []
        self.attributes: dict[str, str] = {}
        self.time = ""
        self.in_point = False

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        tag, series = tag.rpartition(":")[2], self.found[-1]
        self.text.clear()
        self.attributes = attributes
        if len(self.found) > MAX_SERIES:
            raise too_large(f"{MAX_SERIES:,} series in XML")
        if tag in _OPENS_SERIES:
            self.found.append(ListedSeries())
        elif tag == "values" and series.rows:
            self.found.append(series.sibling())
        elif tag == "MeasurementTVP":
            self.in_point, self.time = True, ""
        elif tag in _TITLES:
            named = {key.rpartition(":")[2]: value for key, value in attributes.items()}
            link = named.get("href", "").rstrip("/").rpartition("/")[2]
            series.facts.setdefault(_TITLES[tag], named.get("code") or named.get("title") or link)
        elif tag == "option" and attributes.get("name") == "Statistic":
            series.facts["statistic"] = attributes.get("optionCode", "")

    def end(self, tag: str) -> None:
        tag, series, text = tag.rpartition(":")[2], self.found[-1], "".join(self.text).strip()
        if tag == "value" and "dateTime" in self.attributes:
            bound = "<" * (self.attributes.get("censorCode") == "lt")
            series.add(self.attributes["dateTime"], bound + text, self.attributes.get("qualifiers", ""))
        elif tag == "time" and self.in_point:
            self.time = text
        elif tag == "value" and self.in_point and self.time:
            series.add(self.time, text, "")
            self.time = ""
        elif tag == "MeasurementTVP":
            self.in_point = False
        elif tag in _TEXTS:
            series.facts.setdefault(_TEXTS[tag], text)
        self.attributes = {}
