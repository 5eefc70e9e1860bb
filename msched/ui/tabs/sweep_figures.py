"""A sweep's chart, for the page and for the report."""

from collections.abc import Sequence

from msched.catalog.parameters import Parameter
from msched.charts.style import Figure
from msched.charts.what_if import sweep_lines, sweep_map
from msched.studies.sweep_points import SweepPoint
from msched.ui.visitor.view import View


def sweep_figure(view: View, axes: Sequence[Parameter], points: Sequence[SweepPoint]) -> Figure:
    current = [view.variant.value(axis) for axis in axes]
    if len(axes) > 1:
        return sweep_map(points, axes, current, view.problem)
    return sweep_lines(points, axes[0], current[0], view.problem)


def current_sweep_figure(view: View) -> Figure | None:
    """None if the list, or a setting that the sweep did not vary, has changed since."""
    held = view.state.what_if.sweep
    if held is None or not held.sweep.points or not held.sweep.holds_for(view.variant):
        return None
    return sweep_figure(view, held.sweep.axes, held.sweep.points)
