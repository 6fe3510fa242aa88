import json

import pytest

from hydrostats.stations import read_station
from tests.shared import SHARED, shared

LISTING = SHARED / "stations" / "expected.json"
CASES = json.loads(LISTING.read_text(encoding="utf-8")) if LISTING.exists() else [{"file": "expected.json"}]


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["file"])
def test_a_real_file_reads_with_no_option(case):
    record = read_station(shared(f"stations/{case['file']}"))
    values = record.values.dropna()
    assert record.step == case["kind"]
    assert (len(values), (values == 0).sum()) == (case["n_valid"], case["n_zero"])
    assert [values.min(), values.max(), values.mean()] == pytest.approx(
        [case[k] for k in ("min", "max", "mean")]
    )
    width = {"daily": 10, "monthly": 7, "annual": 4}[record.step]
    assert [str(record.values.index[end])[:width] for end in (0, -1)] == [
        case["first"][:width],
        case["last"][:width],
    ]
    stated = case["unit"].split()[0]
    assert record.unit in ((stated, "") if "inferred" in case["unit"] else (stated,))
