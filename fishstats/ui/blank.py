"""A chart of nothing, in a module that needs neither pandas nor SciPy."""

import plotly.graph_objects as go


def blank_chart() -> go.Figure:
    hidden = {"visible": False}
    chart = {"layout": {"height": 10, "template": {"layout": {}}, "xaxis": hidden, "yaxis": hidden}}
    try:
        return go.Figure(chart, _validate=False)
    except (TypeError, ValueError):  # that switch is private, and a later Plotly may not have it
        return go.Figure(chart)
