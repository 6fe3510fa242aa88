"""The model that Ciuiu, Trandafir and Drobot chose for the floods of the Danube at Budapest."""

from ..copulas.frozen import copula
from ..distributions import distribution
from .joint_model import JointModel


def danube_model() -> JointModel:
    """Ciuiu and others' best fit. It prints no data and no units; m³/s, hm³ and one flood a year are assumed.

    The bundled synthetic pairs are `danube_model().sample(85)`, rounded to one decimal.
    """
    peak = distribution("gpd", loc=5130, scale=729.34, xi=0.03288)
    volume = distribution("gpd", loc=201, scale=830.31, xi=0.05245)
    labels, units = ("flood peak flow", "flood volume"), ("m3/s", "hm3")
    return JointModel((peak, volume), copula("frank", theta=6.04409), labels=labels, units=units)
