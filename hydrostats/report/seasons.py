"""The seasons of a mixed distribution, side by side."""

import pandas as pd

from ..lowflow import MixedModel
from ..text import titled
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
