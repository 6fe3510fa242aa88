"""The published cases of fits with a trend or with censored values."""

import json

import pandas as pd

from tests.shared import shared


def lowflow_case(name):
    """A case by its id, with its data as a table where it has a file."""
    cases = json.loads(shared("lowflow/cases.json").read_text(encoding="utf-8"))["cases"]
    (case,) = (case for case in cases if case["id"] == name)
    return case | {"data": case["data"] and pd.read_csv(shared(f"lowflow/{case['data']}"))}
