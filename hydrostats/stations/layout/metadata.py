"""What the lines above a table say: station, parameter, unit and missing-value codes."""

import re
from dataclasses import dataclass, replace

from ..units import unit_in, units_in
from ..vocabulary import FLOW, OTHER_QUANTITY, fold, names_parameter, names_station, names_unit, words

_ZRXP_KEYS = {
    "SANR": "station id",
    "SNAME": "station name",
    "REXCHANGE": "station code",
    "CNAME": "parameter",
    "CUNIT": "unit",
    "RINVAL": "missing value code",
}
_NO_DATA = re.compile(
    r"missing|no[ _-]?data|fill[ _]?value|invalid|\bgaps?\b|fehlw|fehlend|lucke|ausente|falha|faltante|"
    r"sin dato|sem dado|manquant|lacune|eksik"
)
_CALLS_IT_CODE = re.compile(r"code|flag|indicat|mark|denot|represent|shown as|given as|set to|kennung|codigo")
_NUMBER = re.compile(r"(?<![\w.-])-?\d+(?:\.\d+)?(?![\w%/-]|\.\d)")
_USGS_SITE = re.compile(r"#\s+USGS (\d{8,15}) +(\S.*)")
_NAMED_WITH_NUMBER = re.compile(r'#[,\s"]*([^",:]+ \(\d{6}[A-Z]?\))[",\s]*')


@dataclass(frozen=True)
class About:
    lines: tuple[str, ...] = ()
    station: str = ""
    parameter: str = ""
    unit: str = ""
    codes: tuple[float, ...] = ()

    def updated(self, later: "About") -> "About":
        """What holds for a later block of the file, whose own title says `later`."""
        if not (later.station or later.parameter):
            return self
        return replace(later, station=later.station or self.station, codes=later.codes or self.codes)

    def sites(self) -> dict[str, str]:
        """Station names by number, from the list that opens a USGS file."""
        matches = (_USGS_SITE.match(line.strip('"')) for line in self.lines)
        return {match[1]: match[2].strip('\t ",;') for match in matches if match}

    def describing(self, column: str) -> str:
        """The line that explains a column: "peak_va  Annual peak streamflow in cfs"."""
        parts = [part for part in column.split("_") if part]
        if len(column) < 4 or not parts:
            return ""
        pattern = re.compile(r"\W*" + r"[\s_]+".join(map(re.escape, parts)) + r"\s+\S")
        return next((line for line in self.lines if pattern.match(line)), "")

    def mentioned_unit(self, flow: bool) -> str:
        """The one unit that the lines mention: a rate if there is one or, failing that, a bracketed unit."""
        rates = {unit for line in self.lines for unit in units_in(line) if "/" in unit}
        if flow and rates:
            return rates.pop() if len(rates) == 1 else ""
        titles = [
            line
            for line in self.lines
            if words(line) & (FLOW if flow else OTHER_QUANTITY) and ":" not in line
        ]
        found = {unit_in(part) for line in titles for part in re.findall(r"[(\[][^()\[\]]*[)\]]", line)} - {
            ""
        }
        return found.pop() if len(found) == 1 and not rates else ""


def _pairs(line: str) -> list[tuple[str, str]]:
    if "|*|" in line:
        fields = line.lstrip("#").split("|*|")
        return [
            (name, field.removeprefix(key).strip())
            for field in fields
            for key, name in _ZRXP_KEYS.items()
            if field.startswith(key) and field.removeprefix(key).strip("*- ")
        ]
    line = line.strip('#/%,;"\t ')
    # NRFA writes "station,name,Ewelme Brook" and "dataType,units,m3/s".
    line = re.sub(r"^(?:(station)|dataType(?=\W+(?:units|parameter)))\W+(?=\w+\"?[,;\t])", r"\1 ", line)
    match = re.match(r'([^:;,=\t]+)[:;,=\t][:;,=\t "]*(.+)', line)
    return [(match[1].strip('" '), match[2].strip('",;\t '))] if match else []


def _declared_codes(text: str) -> list[float]:
    """Numbers on a line about missing values. "217 days missing" is a count, and 0 is never a code."""
    text = fold(text)
    if not _NO_DATA.search(text):
        return []
    found = _NUMBER.findall(text)
    sure = len(found) == 1 and _CALLS_IT_CODE.search(text)
    codes = [code for code in found if sure or code[0] == "-" or re.fullmatch(r"(\d)\1\1+(\.\d+)?", code)]
    return [float(code) for code in codes if float(code)]


def read_about(lines: list[str]) -> About:
    lines = [line[:500] for line in lines if line.strip()]
    name = number = parameter = unit = ""
    codes: list[float] = []
    for line in lines:
        pairs = _pairs(line)
        for text in [" ".join(pair) for pair in pairs] if "|*|" in line else [line]:
            codes += _declared_codes(text)
        if match := _NAMED_WITH_NUMBER.fullmatch(line):
            name = name or match[1]
        for key, value in pairs:
            said = words(key)
            if names_station(key) or said in ({"grdc", "no"}, {"hzb", "nummer"}, {"codigo", "da", "estacao"}):
                if re.fullmatch(r"\S*\d\S*", value):
                    number = number or value
                elif not said & {"river", "rio"} or not name:
                    name = f"{name}, {value}" if name and value not in name else value
            elif names_unit(key):
                unit = unit or unit_in(value)
            elif names_parameter(key) or said in ({"parameter", "type", "name"}, {"exportzeitreihe"}):
                parameter = parameter or value
    station = f"{name} ({number})" if name and number and number not in name else name or number
    return About(tuple(lines), station[:120], parameter[:120], unit, tuple(dict.fromkeys(codes)))
