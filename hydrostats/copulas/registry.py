"""Every family of copulas by name. Tests, pages and tables all take their lists from here."""

from collections.abc import Mapping
from types import MappingProxyType

from ..errors import check_choice
from . import strong, weak
from .family import CopulaFamily

_FROM_THE_PAPER = (
    strong.Clayton(),
    strong.Frank(),
    strong.Gumbel(),
    weak.GumbelBarnett(),
    weak.AliMikhailHaq(),
    weak.Nelsen10(),
)
_OTHERS = (strong.Joe(), strong.Gaussian(), weak.FarlieGumbelMorgenstern(), weak.Independence())

COPULAS: Mapping[str, CopulaFamily] = MappingProxyType({f.name: f for f in _FROM_THE_PAPER + _OTHERS})
PAPER_COPULAS = tuple(f.name for f in _FROM_THE_PAPER)
PAPER_MARGINS = ("exponential", "exponential2", "gpd", "lognormal3")


def get_copula(name: str) -> CopulaFamily:
    check_choice("copula", name, COPULAS)
    return COPULAS[name]
