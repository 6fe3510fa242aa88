"""The settings as the keywords of a function, so that an editor and `help` show them."""

import inspect
import textwrap
from collections.abc import Callable
from dataclasses import dataclass, fields
from typing import Any, Concatenate, ParamSpec, TypeVar

from ..analysis.settings import RULES, Settings

P = ParamSpec("P")
R = TypeVar("R")


@dataclass(frozen=True)
class Keywords(Settings):
    """Those of `hs.analyze`. An editor reads them from this class's constructor."""

    reader: dict[str, Any] | None = None
    gauges: Any = None


def with_settings(_: Callable[P, Settings]) -> Callable[[Callable[..., R]], Callable[Concatenate[Any, P], R]]:
    """Decorates a function of some data and `**settings`. Its signature and docstring gain each setting."""

    def describe(function: Any) -> Any:
        signature = inspect.signature(function)
        *own, rest = signature.parameters.values()
        named = [
            # The tail's default comes from the data.
            inspect.Parameter(
                f.name,
                inspect.Parameter.KEYWORD_ONLY,
                default=None if f.name == "tail" else f.default,
                annotation=f.type,
            )
            for f in fields(Settings)
        ]
        function.__signature__ = signature.replace(parameters=[*own, *named, rest])
        lines = (
            f"{name}\n{textwrap.indent(textwrap.fill(rule.described, 100), '    ')}"
            for name, rule in RULES.items()
        )
        function.__doc__ = "\n".join([inspect.getdoc(function) or "", "", "Settings", "--------", *lines])
        return function

    return describe
