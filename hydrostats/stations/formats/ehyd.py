"""Austria's eHYD."""

from ..document import Document, Format


class Ehyd(Format):
    agency = "eHYD"

    def recognises(self, document: Document) -> bool:
        return "hzb-nummer" in document.opening or "exportzeitreihe" in document.opening

    def heading(self, line: str) -> list[str]:
        return [line.replace("HZB-Nummer", "Station number").replace("Exportzeitreihe", "Parameter")]
