"""Coordinates for a search over both margins and the copula at once, free of the data's units."""

from typing import NamedTuple

import numpy as np

from ..copulas.rotation import Rotated
from ..distributions.special import Array, Pair, quiet
from .margins import Margin, Margins


class Estimates(NamedTuple):
    """For each row of a batch: the margins, the copula's search coordinate, and a Status."""

    margins: Margins
    coordinate: Array
    status: Array


class MarginCoordinates:
    """One margin's coordinates: location and ln scale relative to `start`, then the shapes.

    A threshold at which the density is highest is held where it starts. Given the data `x`, it is free
    instead, as the logarithm of its distance below the smallest value.
    """

    def __init__(self, start: Margin, x: Array | None = None) -> None:
        family = start.family
        self.start = start
        self.least = x.min(1) if x is not None and family.threshold_is_minimum else None
        self.first = int(not family.located or (family.threshold_is_minimum and x is None))
        location = (-np.inf, np.inf) if self.least is None else (-14.0, 5.0)
        self.box = [location, (-np.inf, np.inf), *((s.lower, s.upper) for s in family.shapes)][self.first :]

    @quiet
    def pack(self, theta: Array) -> Array:
        """(B, m, k) of theta -> coordinates."""
        origin = self.start.theta[:, None]
        points = theta.copy()
        points[..., :2] -= origin[..., :2]
        if self.least is None:
            points[..., 0] /= np.exp(origin[..., 1])
        else:
            points[..., 0] = np.log(np.maximum(self.least[:, None] - theta[..., 0], 0)) - origin[..., 1]
        return points[..., self.first :]

    def unpack(self, points: Array, rows: Array) -> Margin:
        start = self.start.at((rows, None))
        theta = np.concatenate([np.zeros((*points.shape[:2], self.first)), points], axis=-1)
        scale = np.exp(start.theta[..., 1])
        if self.least is None:
            theta[..., 0] = start.theta[..., 0] + scale * theta[..., 0]
        else:
            theta[..., 0] = self.least[rows, None] - scale * np.exp(theta[..., 0])
        theta[..., 1] += start.theta[..., 1]
        return start._replace(theta=theta)


class JointCoordinates:
    def __init__(self, rotated: Rotated, first: MarginCoordinates, second: MarginCoordinates) -> None:
        self.family, self.margins = rotated.family, (first, second)
        self.lower, self.upper = np.array(first.box + second.box + [self.family.box] * self.family.k).T

    def pack(self, thetas: Pair, coordinate: Array) -> Array:
        parts = [margin.pack(theta) for margin, theta in zip(self.margins, thetas, strict=True)]
        points = np.concatenate([*parts, coordinate[..., None][..., : self.family.k]], axis=-1)
        return np.clip(points, self.lower, self.upper)

    def unpack(self, points: Array, rows: Array) -> tuple[Margins, Array]:
        """The margins, and the copula's coordinate with a last axis of length 1."""
        first, second = self.margins
        a, b, rest = np.split(points, np.cumsum([len(first.box), len(second.box)]), axis=-1)
        return (first.unpack(a, rows), second.unpack(b, rows)), rest.sum(-1, keepdims=True)

    def estimates(self, points: Array, status: Array) -> Estimates:
        """From one point a row."""
        (first, second), coordinate = self.unpack(points[:, None], np.arange(len(points)))
        return Estimates((first.at(np.s_[:, 0]), second.at(np.s_[:, 0])), coordinate[:, 0, 0], status)
