"""Every check of an analysis. A check is a function that yields findings; the gravest come first."""

from pkgutil import resolve_name

_REGISTRY = ("reading:wrong_tail", "model:fit_and_limits", "sample:screening", "sample:year_boundary")
CHECKS = tuple(resolve_name(f"{__name__}.{name}") for name in _REGISTRY)
