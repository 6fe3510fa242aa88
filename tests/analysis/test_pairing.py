"""Which pairs the Joint page shows, and what it says of them."""

from dataclasses import replace

import pytest

import hydrostats as hs
from hydrostats import Analysis
from hydrostats.analysis import Pairing, Source
from hydrostats.analysis.joint.findings import joint_findings
from hydrostats.report import snippets
from hydrostats.report.isolines import joint_basis
from hydrostats.series.selection import years_of
from tests.shared import shared

RELEASED = [0.13776832, 0.1673746, 0.13504207, 3.123445, 0.13504207, 0.16392417]


def station(name):
    return Analysis.of(Source.read(name, shared(f"stations/{name}").read_bytes()))


@pytest.mark.parametrize(
    "name",
    [
        "usgs-dv-rdb-03335000.txt",
        "camels-gb-reformatted-33029.csv",  # too few whole years for annual floods
        "nrfa-gdf-39065.csv",  # a chalk stream, whose annual peak all but fixes its volume
        "wsc-long-08MG026.csv",  # rain floods and melt floods, so peak and volume are opposed
        "sheet-daily-dawib.xlsx",  # dry but for a few flash floods
    ],
)
def test_a_daily_record_opens_on_isolines_that_curve(name):
    pairing = Pairing(station(name))
    events = pairing.design_events(100)
    assert 0 < pairing.pairs.tau <= 0.7
    assert events.rarer["both_margins"] > 1.2
    assert (events[["x", "y"]] > 0).all(axis=None)


def test_what_the_user_names_is_not_second_guessed():
    analysis = hs.example().analysis()
    assert Pairing(analysis).kind == "floods"
    assert Pairing(analysis.changed(series="droughts")).kind == "droughts"
    assert Pairing(analysis.changed(second_days=14)).pairs.y.days == 14


def test_the_usgs_convention_keeps_the_released_pair_and_numbers():
    """The numbers are those of release 1.0.0, whose other end, 1.98 with 0.164, cannot happen."""
    pairing = Pairing(hs.example().analysis().changed(convention="usgs"))
    events = pairing.design_events(100)
    assert (pairing.pairs.x.days, pairing.pairs.y.days) == (7, 30)
    assert events.drop("severe_y")[["x", "y"]].to_numpy().ravel() == pytest.approx(RELEASED, rel=1e-6)
    assert events.x["severe_y"] <= events.y["severe_y"]
    assert any("1.98 with 0.164, cannot happen" in finding.text for finding in joint_findings(pairing))


@pytest.mark.parametrize("kind", ["minima", "floods", "droughts", "stations"])
def test_pairs_keep_to_the_chosen_years(kind):
    analysis = hs.example().analysis().changed(pairs=kind, years=(1960, 2009), exclude=[1966, 1999])
    flows = hs.synthetic_record(1, 60).values
    other = flows.set_axis(flows.index - (flows.index[0] - analysis.record.values.index[0]))
    second = Source.read("other.csv", other.rename("flow_m3s").rename_axis("date").to_csv().encode())
    pairing = Pairing(replace(analysis, second=second))
    index = pairing.pairs.table.index
    years = set(getattr(index, "year", index))
    assert len(years) > 20 and years <= set(range(1960, 2010)) - {1966, 1999}
    first, last = years_of(pairing.pairs.x)[[0, -1]]
    assert f"{first} to {last}, without 1966" in joint_basis(pairing)
    if kind == "droughts":
        assert pairing.joint.rate == pytest.approx(len(index) / 48, rel=0.01)
    if kind != "stations":
        names = {}
        exec(snippets.for_joint(analysis), names)
        assert names["events"].equals(pairing.design_events(100))


def test_minima_share_the_years_that_the_analysis_resolves():
    analysis = station("hydat-wide-05AA008.csv").changed(pairs="minima")
    assert not analysis.sample.values.equals(analysis.changed(convention="usgs").sample.values)
    assert Pairing(analysis).pairs.x.values.to_dict() == analysis.sample.values.to_dict()


def test_drought_margins_are_the_model_of_fit():
    analysis = hs.example("flat_brook_droughts").analysis()
    assert Pairing(analysis).joint.margins[1].params == analysis.model.params


def test_the_danube_example_opens_on_two_folded_notes():
    analysis = hs.example("danube_synthetic").analysis()
    bound, ranks = joint_findings(Pairing(analysis))
    assert bound.weight == ranks.weight == "for_information"
    assert bound.text.startswith("Both variables: ") and "likelihood" not in bound.text
    mended = Pairing(analysis.changed(**bound.remedies[0].settings))
    assert "on_bound" not in {finding.kind for finding in joint_findings(mended)}
