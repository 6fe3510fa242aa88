"""The lessons. Their words are the TOML files here, and `workings.py` supplies their numbers and plots."""

import re
import tomllib
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

from hydrostats.text import number

_HERE = Path(__file__).parent


@dataclass(frozen=True)
class Question:
    """`options` maps the right answer, then each wrong one, to why it is wrong.

    Without it, a number is due.
    """

    text: str
    explanation: str
    hint: str = ""
    tolerance: float = 0.02
    absolute: bool = False
    options: dict[str, str] | None = None

    def accepts(self, given: float, answer: float) -> bool:
        return abs(given - answer) <= self.tolerance * (1 if self.absolute else abs(answer)) + 1e-12


@dataclass(frozen=True)
class Lesson:
    """`working` names a function of `workings`; `<<name>>` in a text stands for one of its numbers."""

    title: str
    working: str
    idea: str
    control: dict[str, Any]
    formula: str
    question: Question
    own_data: bool = False  # it needs more than the visitor's record, and brings its own


def _read(path: Path) -> dict[str, Any]:
    return tomllib.loads(path.read_text(encoding="utf-8"))


@cache
def lessons() -> tuple[Lesson, ...]:
    entries = map(_read, sorted(_HERE.glob("[0-9]*.toml")))
    return tuple(Lesson(question=Question(**entry.pop("question")), **entry) for entry in entries)


@cache
def glossary() -> dict[str, str]:
    return _read(_HERE / "glossary.toml")


def filled(text: str, numbers: dict[str, Any]) -> str:
    def shown(match: re.Match[str]) -> str:
        value = numbers[match[1]]
        return _plain(value) if isinstance(value, float) else str(value)

    return re.sub(r"<<(\w+)>>", shown, text)


def _plain(value: float) -> str:
    """A number that reads well in prose and in a formula."""
    return number(value, 4).replace(",", "").replace("−", "-")
