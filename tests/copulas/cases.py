"""Parameters of each copula that several test modules use."""

ROTATIONS = (0, 90, 180, 270)
MODERATE = {
    "clayton": 2.0,
    "frank": -4.0,
    "gumbel": 1.8,
    "gumbel_barnett": 0.7,
    "amh": 0.8,
    "nelsen10": 0.6,
    "joe": 2.5,
    "gaussian": 0.6,
    "fgm": -0.8,
    "independence": None,
}
# τ is 0.9 where the family reaches that, and otherwise θ is on its bound.
STRONG = MODERATE | {"clayton": 18, "frank": 38, "gumbel": 10, "joe": 19, "gaussian": 0.988}
STRONG |= {"gumbel_barnett": 1, "amh": 1, "nelsen10": 1, "fgm": 1}
