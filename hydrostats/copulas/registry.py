"""Every family of copulas by name. Tests, pages and tables all take their lists from here."""

from collections.abc import Mapping
from types import MappingProxyType

from ..errors import check_choice
from . import strong_dependence, weak_dependence
from .family import CopulaFamily

_FROM_THE_PAPER = (
    strong_dependence.Clayton(),
    strong_dependence.Frank(),
    strong_dependence.Gumbel(),
    weak_dependence.GumbelBarnett(),
    weak_dependence.AliMikhailHaq(),
    weak_dependence.Nelsen10(),
)
_OTHERS = (
    strong_dependence.Joe(),
    strong_dependence.Gaussian(),
    weak_dependence.FarlieGumbelMorgenstern(),
    weak_dependence.Independence(),
)

COPULAS: Mapping[str, CopulaFamily] = MappingProxyType({f.name: f for f in _FROM_THE_PAPER + _OTHERS})
PAPER_COPULAS = tuple(f.name for f in _FROM_THE_PAPER)
PAPER_MARGINS = ("exponential", "exponential2", "gpd", "lognormal3")


def get_copula(name: str) -> CopulaFamily:
    check_choice("copula", name, COPULAS)
    return COPULAS[name]
