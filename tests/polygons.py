import numpy as np


def inside(x, y, corners_x, corners_y, slack=0.0):
    """Whether each point lies in the polygon as it is filled (even-odd), or within `slack` of it."""
    points = np.c_[x, y][:, None]
    start = np.c_[corners_x, corners_y]
    side = np.roll(start, -1, axis=0) - start
    offset = points - start
    with np.errstate(divide="ignore", invalid="ignore"):
        level = (offset[..., 1] < 0) != (offset[..., 1] < side[:, 1])
        crossings = level & (offset[..., 0] < side[:, 0] * offset[..., 1] / side[:, 1])
        along = np.nan_to_num((offset * side).sum(-1) / (side**2).sum(-1)).clip(0, 1)
    distance = np.linalg.norm(offset - along[..., None] * side, axis=-1).min(1)
    return (crossings.sum(1) % 2 == 1) | (distance <= slack)


def on_screen(figure, trace):
    """The points of a plotly trace, from 0 to 1 across each axis."""
    found = []
    for axis, values in ((figure.layout.xaxis, trace.x), (figure.layout.yaxis, trace.y)):
        places = np.asarray(values, float)
        places = np.log10(np.maximum(places, 1e-300)) if axis.type == "log" else places
        found.append((places - axis.range[0]) / (axis.range[1] - axis.range[0]))
    return found


def outside_band(figure, line, band):
    """The number of a line's points that are in view and not in its band."""
    x, y = on_screen(figure, line)
    seen = (np.abs(x - 0.5) <= 0.5) & (np.abs(y - 0.5) <= 0.5)
    return int((~inside(x[seen], y[seen], *on_screen(figure, band), slack=0.002)).sum())
