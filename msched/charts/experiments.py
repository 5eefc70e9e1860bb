"""An experiment's estimates beside the published figures."""

from collections.abc import Sequence

from msched.charts import style
from msched.charts.style import Figure
from msched.reports.experiment_summary import Estimate


def experiment_chart(estimates: Sequence[Estimate]) -> Figure:
    """One measure by group: our mean with its confidence interval, and the published figure."""
    ours = style.trace(
        "scatter",
        name="Ours, with 95% interval" if any(estimate.margin for estimate in estimates) else "Ours",
        y=list(range(len(estimates))),
        x=[estimate.value for estimate in estimates],
        error_x={"array": [estimate.margin or 0 for estimate in estimates], "thickness": 1.5},
        mode="markers",
        marker={"color": style.BLUE, "size": 9},
        hoverinfo="x+name",
    )
    published = style.trace(
        "scatter",
        name="Published",
        y=ours["y"],
        x=[estimate.published and estimate.published.value for estimate in estimates],
        mode="markers",
        marker={"color": style.ORANGE, "size": 10, "symbol": "diamond"},
        hoverinfo="x+name",
    )
    traces = [ours, published] if any(estimate.published for estimate in estimates) else [ours]
    rows = style.named_rows([estimate.group for estimate in estimates], 40) | {"showgrid": True}
    xaxis = {"title": estimates[0].measure.label}
    return style.figure(traces, 120 + 24 * len(estimates), xaxis=xaxis, yaxis=rows, showlegend=True)
