from dataclasses import replace
from functools import cache
from html.parser import HTMLParser

import pandas as pd
import pytest

import hydrostats as hs
from hydrostats import Analysis
from hydrostats.analysis import Source

NAME = "<img src=x> $a$ & %{y}"
KINDS = ["record", "annual record", "sample", "model", "comparison", "joint", "result"]


@cache
def results():
    source = hs.example().source
    record = replace(source.record, name=NAME, unit="<i>")
    sample = replace(hs.annual_minima(record), label=NAME)
    return {
        "record": record,
        "annual record": replace(hs.example("cuiaba").record, name=NAME),
        "sample": sample,
        "model": hs.fit(sample, "weibull"),
        "comparison": hs.compare(sample, ["weibull", "gamma"]),
        "joint": hs.fit_joint(sample, hs.annual_minima(record, 90), ("weibull", "weibull")),
        "result": Analysis.of(replace(source, record=record)),
    }


class Parsed(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.tags, self.text = set(), ""
        self.feed(html)

    def handle_starttag(self, tag, attrs):
        self.tags.add(tag)

    def handle_data(self, data):
        self.text += data + "|"


@pytest.mark.parametrize("kind", KINDS)
def test_a_figure_keeps_users_text_as_text(kind):
    figure = hs.plot(results()[kind])
    drawn = repr(figure.to_dict())
    assert figure.data and "&lt;img src=x&gt;" in drawn
    assert not any(markup in drawn for markup in ("<img", "<i>", "$a$", "&amp; %{y}"))


@pytest.mark.parametrize("kind", KINDS)
def test_a_card_is_compact_and_keeps_users_text_as_text(kind):
    html = results()[kind]._repr_html_()
    assert NAME in Parsed(html).text and not Parsed(html).tags & {"img", "i"}
    assert len(html) < 4000


def test_a_models_card_gives_its_design_values():
    model = hs.fit(hs.annual_minima(hs.example().record), "logpearson3", "mom")
    assert "10-year value|0.210 m³/s" in Parsed(model._repr_html_()).text


def test_results_with_little_to_show():
    values = [3.1, 4.7, 2.2, 5.9, 4.1, 3.3, 6.8, 2.9, 3.8, 5.2]
    dry = hs.fit(hs.as_sample([0.0] * 19 + [1.0], "low"), "weibull")
    for result in (hs.fit(values, "gumbel"), hs.compare(values, ["gumbel"]), dry, hs.danube_model()):
        assert hs.plot(result).data and Parsed(result._repr_html_()).text


def test_anything_else_is_refused_by_name():
    with pytest.raises(hs.HydrostatsError, match="Cannot plot a Series"):
        hs.plot(pd.Series([1.0]))


def test_a_result_with_no_model_says_why():
    assert "Too few values" in Analysis.of(Source.read("few.txt", b"1.5\n2.5\n4.5\n"))._repr_html_()
