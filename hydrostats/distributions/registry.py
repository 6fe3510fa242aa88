"""Every family by name. Tests, pages and the docs table all take their lists from here."""

from collections.abc import Mapping
from types import MappingProxyType

from ..errors import check_choice
from . import basic, beta_gumbel, cfgmwem, gamma, mixtures, skewed
from .family import Family

_CLASSIC = (
    basic.Normal(),
    skewed.LogNormal(),
    skewed.LogNormal3(),
    gamma.Gamma(),
    gamma.GenGamma(),
    gamma.Pearson3(),
    gamma.LogPearson3(),
    basic.Gumbel(),
    basic.GumbelMin(),
    skewed.GEV(),
    skewed.GEVMin(),
    skewed.Weibull(),
    skewed.Weibull3(),
    basic.Rayleigh(),
    skewed.GLO(),
    skewed.GPD(),
    basic.Exponential(),
    basic.Exponential2(),
)
_FROM_THE_PAPERS = (
    cfgmwem.CFGMWEM(),
    mixtures.WeibullRayleigh(),
    mixtures.LengthBiasedWeibullRayleigh(),
    mixtures.MWR(),
    mixtures.MGG(),
    mixtures.MEIW(),
    beta_gumbel.ExpGumbel(),
    beta_gumbel.ToppLeoneGumbel(),
    beta_gumbel.KumaraswamyGumbel(),
    beta_gumbel.BetaGumbel(),
    beta_gumbel.McDonaldGumbel(),
    beta_gumbel.BetaToppLeoneGumbel(),
)

FAMILIES: Mapping[str, Family] = MappingProxyType({f.name: f for f in _CLASSIC + _FROM_THE_PAPERS})
CLASSIC = tuple(f.name for f in _CLASSIC)


def get_family(name: str) -> Family:
    check_choice("family", name, FAMILIES)
    return FAMILIES[name]
