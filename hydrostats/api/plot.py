"""`hs.plot`, which keeps plotly out of `import hydrostats` until it is called."""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    import plotly.graph_objects as go


def plot(result: object) -> "go.Figure":
    """The usual figure of a result of `analyze`, a record, sample, model, comparison or joint model."""
    from .figures import titled_figure

    return titled_figure(result)
