"""One answer of the page, in the form that the page, the report and the command line all print."""

from typing import NamedTuple

import pandas as pd

from ..analysis.study import Study
from .snippets import opening_lines


class Part(NamedTuple):
    """`answer` and `meaning` make one sentence. `code` follows the lines that read the record."""

    answer: str
    meaning: str
    basis: str
    table: pd.DataFrame
    notes: tuple[str, ...]
    code: tuple[str, ...]

    def script(self, analysis: Study) -> str:
        return "\n".join([*opening_lines(analysis), *self.code])
