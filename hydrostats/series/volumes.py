"""The volume that a flow carries in a day."""

_VOLUMES = {
    "m3/s": (0.0864, "hm3"),
    "ft3/s": (86_400 / 43_560, "acre-ft"),
    "1000 ft3/s": (86_400_000 / 43_560, "acre-ft"),
    "L/s": (86.4, "m3"),
    "m3/h": (24.0, "m3"),
    "L/s/km2": (0.0864, "mm"),
    "m3/s/km2": (86.4, "mm"),
}


def day_volume(unit: str) -> tuple[float, str]:
    """The volume of one unit of flow kept up for a day, and its unit. An unknown flow stays flow × days."""
    if unit in _VOLUMES:
        return _VOLUMES[unit]
    amount, _, period = unit.rpartition("/")
    if amount and period in ("day", "d"):
        return 1.0, amount
    return 1.0, f"{unit or 'flow'}-days"


def is_amount(unit: str) -> bool:
    """Whether values in this unit are already depths or volumes, and not rates."""
    without_multiple = unit.rpartition(" ")[2]
    return without_multiple.removesuffix("/month") in ("mm", "in", "m3", "hm3", "km3", "ML", "acre-ft")
