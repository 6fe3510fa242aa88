"""`hydrostats analyze --low-flows`: the parts of the Low flows page, as text."""

from collections.abc import Callable

import pandas as pd

from ..analysis import Study
from ..analysis.low_flows import LowFlows
from ..errors import HydrostatsError
from ..report import tables
from ..report.low_flows import PARTS


def print_low_flows(analysis: Study, say: Callable[[str], None]) -> None:
    flows = LowFlows(analysis)
    for title, make in PARTS.items():
        print(f"\n{title}\n{'-' * len(title)}")
        try:
            part = make(flows)
        except HydrostatsError as error:
            say(str(error))
            continue
        say(f"{part.answer} {part.meaning} {part.basis}")
        if len(part.table):
            print(pd.DataFrame(tables.as_text(part.table, 3)).to_string(index=False))
        for note in part.notes:
            say(f"Note: {note}")
