"""What a release offers to programs, as plain data. `python -m tests.release.surface` prints it."""

import argparse
import dataclasses
import inspect
import json
from unittest import mock

import pandas as pd

import hydrostats as hs
from hydrodash import state
from hydrostats import cli


def arguments(function):
    """[name, kind, default] of each parameter; a required one has no default, and a private one is "_"."""
    return [
        [
            "_" if p.name.startswith("_") else p.name,
            p.kind.name,
            *([] if p.default is p.empty else [repr(p.default)]),
        ]
        for p in inspect.signature(function).parameters.values()
    ]


def members(result):
    """The public fields, properties and methods of a result, and the columns of a table."""
    if isinstance(result, pd.DataFrame):
        return dict.fromkeys((*map(str, result.columns), *(f"attrs.{a}" for a in result.attrs)))
    fields = [f.name for f in dataclasses.fields(result)] if dataclasses.is_dataclass(result) else []
    found = {}
    for name in (name for name in (*fields, *dir(type(result))) if not name.startswith("_")):
        method = inspect.getattr_static(type(result), name, None)
        found[name] = arguments(method) if inspect.isfunction(method) else None
    return found


def results():
    """One of everything that the public functions return."""
    record = hs.example().record
    low, month = hs.annual_minima(record), hs.annual_minima(record, 30)
    model, comparison = hs.fit(low, "gev_min"), hs.compare(low, ["gamma", "weibull"])
    joint, floods = hs.fit_joint(low, month), hs.flood_events(record)
    ranking, truth = hs.rank_copulas(hs.pair(low, month)), hs.distribution("gumbel", loc=9, scale=2)
    result, gauges = hs.analyze(record), hs.example("synthetic_region").analysis().network.gauges
    region = hs.region({gauge.name: gauge.source.record for gauge in gauges}, runs=100)
    finding = hs.analyze(low, years=(2000, 2011)).findings[0]
    return {
        "example": hs.example(),
        "record": record,
        "reading": record.reading,
        "choice": record.reading.choices["column"],
        "sample": low,
        "events": floods,
        "flood table": floods.table,
        "drought table": hs.drought_events(record).table,
        "summary": hs.summarize(low),
        "screening": hs.screen(low),
        "screening table": hs.screen(low).table,
        "timing": hs.extreme_timing(low),
        "flow duration": hs.flow_duration(record),
        "base flow": hs.base_flow(record),
        "plotting positions": hs.plotting_positions(low),
        "distribution": truth,
        "model": model,
        "design table": model.design_table([10], interval="asymptotic"),
        "goodness": model.goodness(),
        "test": model.test(19),
        "comparison": comparison,
        "comparison table": comparison.table,
        "worksheet": hs.gev_minima_worksheet(low),
        "estimator study": hs.estimator_study(truth, [10], "mom", replicates=5),
        "sampling experiment": hs.sampling_experiment(truth, 10, "mom", records=2),
        "pairs": hs.pair(low, month),
        "copula": joint.copula,
        "joint model": joint,
        "isolines": joint.isolines([10]),
        "design events": joint.design_events(10),
        "copula ranking": ranking,
        "copula table": ranking.table,
        "batch": hs.analyze_stations([("a.csv", b"1\n2\n3\n5\n8\n13\n")]),
        "analysis": result,
        "settings": result.settings,
        "source": result.source,
        "design": result.design,
        "persistent design table": result.design.table,
        "finding": finding,
        "remedy": finding.remedies[0],
        "doubt": hs.read_station(b"1\n2\n3\n5\n8\n13\n").doubts[0],
        "trend model": hs.fit(low, "lognormal", trend="location"),
        "censored model": hs.fit(low, "lognormal", censored_below=0.25),
        "floor model": result.changed(floor=0.25).model,
        "mixed model": hs.fit_mixed(record),
        "flood model": hs.bulletin17c(record),
        "flood years": hs.bulletin17c(record).years,
        "permit flows": hs.permit_flows(result),
        "recession": hs.recession(record),
        "seasonality": hs.seasonality(record),
        "storage": hs.reservoir_storage(record, skip_gaps=True),
        "standardized index": hs.standardized_index(record),
        "region": region,
        "region sites": region.sites,
        "growth table": region.growth_table(),
        "regional design table": region.design_table(),
        "band": joint.band(10, replicates=19),
        "flood timing": hs.flood_timing(floods, 100, 20),
    }


def parsers():
    """By command."""
    with mock.patch.object(argparse.ArgumentParser, "parse_args", autospec=True) as parse:
        parse.side_effect = SystemExit
        try:
            cli.main([])
        except SystemExit:
            parser = parse.call_args.args[0]
    commands = next(a for a in parser._actions if isinstance(a, argparse._SubParsersAction)).choices
    return {"": parser, **commands}


def flags():
    """Each command's flags, with the number of values and the choices of each."""
    return {
        command: {
            flag: [action.nargs, list(action.choices or ())]
            for action in own._actions
            for flag in action.option_strings or [action.dest]
        }
        for command, own in parsers().items()
    }


def surface():
    public = {name: getattr(hs, name) for name in hs.__all__}
    return {
        "names": {name: arguments(item) if callable(item) and item is not hs.HydrostatsError else None
                  for name, item in public.items()},
        "results": {name: members(result) for name, result in results().items()},
        "flags": flags(),
        "routes": list(state.PAGES),
        "link parameters": list(hs.example().settings.to_dict()),
    }  # fmt: skip


if __name__ == "__main__":
    lines = (
        f" {json.dumps(part)}: "
        + (
            "{\n" + ",\n".join(f"  {json.dumps(k)}: {json.dumps(v)}" for k, v in items.items()) + "\n }"
            if isinstance(items, dict)
            else json.dumps(items)
        )
        for part, items in surface().items()
    )
    print("{\n" + ",\n".join(lines) + "\n}")
