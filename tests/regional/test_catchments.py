import pytest

import hydrostats as hs
from hydrostats.regional.catchments import Catchment, catchment_in, look_up, site_table
from tests.shared import SHARED, shared

SQUARE_MILE = 2.589988
IN_REAL_FILES = {
    "bom-hrs-410730-v2015.csv": (130, 148.8212, -35.5917),
    "ehyd-207373.csv": (103992.7, 16 + 48 / 60 + 25 / 3600, 48 + 6 / 60 + 57 / 3600),
    "grdc-4203870.txt": (1910, -132.9139, 59.905556),
}


def test_real_headings_give_what_they_state_and_nothing_else():
    for name, expected in IN_REAL_FILES.items():
        assert catchment_in(hs.read_station(shared(f"stations/{name}")).reading.lines) == pytest.approx(
            expected
        )
    for path in (SHARED / "stations").iterdir():
        if path.name not in IN_REAL_FILES and path.suffix in (".csv", ".txt"):
            assert catchment_in(path.read_text("latin-1").splitlines()[:100]) == Catchment(), path.name


@pytest.mark.parametrize(
    ("heading", "expected"),
    [
        ("Drainage area 1,200 square miles", (1200 * SQUARE_MILE, None, None)),
        ("# Contributing drainage area: 12 sq mi\n# Catchment area: 640 ha", (6.4, None, None)),
        ("Latitude 41°06'00\", Longitude 74°57'00\" NAD83", (None, -74.95, 41.1)),
        ("Área de drenagem (km²);1.234,5\nLatitude;-15,5\nLongitude;-56,25", (1234.5, -56.25, -15.5)),
        ("Lat: 33.5 S, Lon: 70.25 W", (None, -70.25, -33.5)),
        ("<ns1:latitude>41.1</ns1:latitude><ns1:longitude>-74.9</ns1:longitude>", (None, -74.9, 41.1)),
        ("# Latitude (DD): -999.0\n# Catchment area (km2): -999.0", (None, None, None)),
        ("Area: 130\nAreal rainfall 900 km2", (None, None, None)),
    ],
)
def test_headings(heading, expected):
    assert catchment_in(heading.splitlines()) == pytest.approx(expected)


def test_a_table_of_sites_is_matched_by_name_or_number():
    table, has_flows = site_table(
        b"site_no;name;area_mi2;lat;lon\n1440000;Flat Brook;64,0;41,1;-74,95\n7;Dry;;;\n"
    )
    assert not has_flows
    expected = pytest.approx((64 * SQUARE_MILE, -74.95, 41.1))
    assert look_up(table, ["FLAT BROOK NEAR FLATBROOKVILLE (01440000)"]) == expected
    assert look_up(table, ["flows.csv", "flat brook"]) == expected
    assert look_up(table, ["01440001", "Dry"]) is None
    assert site_table(b"year,flow\n1990,3\n") is None and site_table(b"# nothing\n") is None
    assert site_table(b"site,year,flow,area\nA,1990,3,50\nA,1991,4,50\nA,1992,2,50\n") == (
        {"A": (50, None, None)},
        True,
    )
