"""The seasons of a mixed distribution, side by side."""

from functools import partial
from typing import cast

import pandas as pd

from ..analysis import Study
from ..lowflow import MixedModel
from ..plots.lowflows import mixed_figure
from ..text import titled
from .section import Figure, Section, Table
from .tables import parameter_table
from .wording import design_name


def season_table(model: MixedModel, period: float) -> pd.DataFrame:
    first, second = seasons = model.seasons.values()
    lower = int((first.data.values <= second.data.values).sum())
    return pd.DataFrame(
        {
            "Season": list(model.seasons),
            "Years in which it is the lower": [lower, first.n - lower],
            titled(design_name(model.data, period), model.data.unit): [
                s.design_value(period) for s in seasons
            ],
            "KS": [season.goodness().ks for season in seasons],
        }
    )


def section(study: Study) -> Section:
    model = cast(MixedModel, study.model)
    caption = "The frequency curves of the two seasons, and of the lower of the two."
    return Section(
        figures={"seasons": Figure(caption, partial(mixed_figure, model, study.settings.positions))},
        tables={
            "Two seasons": Table(partial(season_table, model, study.period)),
            "Parameters": Table(partial(parameter_table, model)),
        },
    )
