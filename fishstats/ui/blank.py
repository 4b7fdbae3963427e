"""A chart of nothing, in a module that needs neither pandas nor SciPy."""

import plotly.graph_objects as go


def blank_chart() -> go.Figure:
    hidden = {"visible": False}
    return go.Figure(
        {"layout": {"height": 10, "template": {"layout": {}}, "xaxis": hidden, "yaxis": hidden}}, _validate=False
    )
