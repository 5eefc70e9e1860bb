"""The comparisons that the visitor has made, as sections of the report."""

from msched.charts.gantt import gantt
from msched.charts.what_if import sensitivity_chart
from msched.exports.html_report import ReportSection
from msched.model.result import Result
from msched.reports import baseline_changes
from msched.reports.largest_saving import largest_saving, shift_rows, shift_sentence
from msched.reports.moved_jobs import moved_jobs
from msched.reports.sureness_of_change import UNCERTAIN, sweep_sentence
from msched.studies.differences import in_doubt
from msched.ui.tabs.baseline_comparison import comparison_of
from msched.ui.tabs.sweep_figures import current_sweep_figure
from msched.ui.visitor.view import View


def report_sections(view: View) -> list[ReportSection]:
    """It reads only plain state, since a download is made outside the page's run."""
    baselines, compared, sections = view.workspace.baselines, view.state.baselines.compared.value, []
    if baselines:
        name = compared if compared and compared in baselines else list(baselines)[-1]
        sections.append(_baseline_section(name, baselines[name], view))
    held = view.state.what_if.trials
    if held and held.key == view.trials_key:
        if held.shifts.effects:
            sections.append(
                ReportSection("An extra shift", shift_sentence(held.shifts), [shift_rows(held.shifts)])
            )
        if held.steps.effects:
            chart = sensitivity_chart(held.steps)
            sections.append(ReportSection("What matters most", largest_saving(held.steps), figure=chart))
    if (figure := current_sweep_figure(view)) and (swept := view.state.what_if.sweep):
        doubt = sweep_sentence(swept.sweep.points, swept.sweep.is_settled)
        text = f"The objective at each value tried. {doubt}".rstrip()
        sections.append(ReportSection("A range of settings", text, figure=figure))
    return sections


def _baseline_section(name: str, baseline: Result, view: View) -> ReportSection:
    plan, (verdict, note, is_told) = view.plan, comparison_of(view, baseline)
    if not is_told:
        verdict = baseline_changes.verdict(baseline, plan, UNCERTAIN if in_doubt(baseline, plan) else "")
    tables = [
        baseline_changes.changed_settings(baseline, plan),
        baseline_changes.changed_figures(baseline, plan),
        moved_jobs(baseline, plan),
    ]
    return ReportSection(
        f"Compared with {name}",
        f"{verdict} {note}".rstrip(),
        tables,
        gantt(baseline_changes.headed_plans(name, baseline, plan)),
    )
