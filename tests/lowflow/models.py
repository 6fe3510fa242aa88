"""Mixed distributions with known parameters."""

from dataclasses import replace

import hydrostats as hs
from hydrostats.lowflow.mixed import mixed_model


def weibull(loc, scale, shape, p0=0.0):
    known = hs.distribution("weibull3", loc=loc, scale=scale, shape=shape)
    fitted = hs.fit(known.sample(40), "weibull3", "lmom", tail="low")
    return replace(fitted, distribution=known, params=known.params, p0=p0)


def mixed_weibulls(summer, winter, theta):
    seasons = {"summer": weibull(*summer), "winter": weibull(*winter)}
    return mixed_model(seasons, theta, seasons["summer"].data)
