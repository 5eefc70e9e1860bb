"""The Experiments page."""

import streamlit as st

from msched.catalog.experiment_design import Row
from msched.catalog.family import Family
from msched.catalog.parameters import count_input
from msched.charts.experiments import experiment_chart
from msched.model.errors import InputError
from msched.model.limits import MAX_JOBS
from msched.problems import families
from msched.reports import experiment_summary
from msched.studies.experiments import Experiment
from msched.ui.elements.displays import chart, literal, table
from msched.ui.elements.study_controls import study_controls
from msched.ui.elements.widgets import remembered
from msched.ui.pages.frame import frame
from msched.ui.server.host_limits import limit
from msched.ui.visitor.experiments_state import ExperimentsState, HeldExperiment
from msched.ui.visitor.visitor_state import visitor_state
from msched.ui.visitor.work_tracker import WorkTracker
from msched.ui.workspace.inputs import SEED

MOST_RUNS = 20_000
_MOST_GROUPS_OPEN = 8
_SIZE = count_input("A job count", "", 1, (1, 1), MAX_JOBS)


def experiments_page() -> None:
    with frame("experiments", "How good are the methods?"):
        state = visitor_state().experiments
        tracker = WorkTracker()
        papers_first = sorted(families().values(), key=lambda family: family.paper is None)
        names = [family.name for family in papers_first if family.design]
        with st.sidebar:
            name = remembered(
                st.selectbox, "Paper", "paper", state.problem, names[0],
                options=names, format_func=lambda key: families()[key].description.title,
            )  # fmt: skip
        family = families()[name]
        if family.paper:
            st.write(
                "Rerun a paper's experiment on fresh random cases, beside its published figures. "
                f"{family.paper.citation}"
            )
        else:
            st.write("Compare the methods on fresh random cases.")
        groups, buttons, status = (st.container() for _ in range(3))
        try:
            with st.sidebar:
                experiment = _design_inputs(family, state)
        except InputError as fault:
            st.error(literal(str(fault)))
        else:
            with groups:
                _groups(family, experiment)
            with buttons:
                rows = _run(family, state.hold(experiment), tracker)
            _results(family, rows, state)
        with status:
            tracker.close()


def _design_inputs(family: Family, state: ExperimentsState) -> Experiment:
    design, most = family.required_design(), limit("MAX_SECONDS")
    preset = remembered(
        st.segmented_control,
        "Design",
        "preset",
        state.preset,
        "Quick",
        options=["Quick", "As in the paper"],
        format_func=lambda name: name if family.paper or name == "Quick" else "In full",
        required=True,
    )
    quick, key = preset == "Quick", f"{family.name}:{preset}"
    chosen = state.designs[family.name, preset]
    published = sorted({size for setting in design.settings for size in setting.sizes})
    sizes = remembered(
        st.multiselect,
        "Job counts",
        f"{key}:sizes",
        chosen.sizes,
        [str(n) for n in (design.quick_sizes if quick else published)],
        options=list(dict.fromkeys([*map(str, published), *(chosen.sizes.value or ())])),
        accept_new_options=True,
    )
    draws = design.quick_replicates if quick else design.replicates
    draws = remembered(
        st.number_input, "Draws of each case", f"{key}:draws", chosen.draws, draws, min_value=1, max_value=100
    )
    methods = remembered(
        st.multiselect,
        "Methods",
        f"{key}:methods",
        chosen.methods,
        list(design.methods),
        options=[m.name for m in family.methods],
        format_func=lambda name: family.method(name).paper_name or family.method(name).label,
    )
    seconds = float(min(design.quick_seconds if quick else 10, most))
    seconds = remembered(
        st.number_input,
        "Seconds for each run",
        f"{key}:seconds",
        chosen.seconds,
        seconds,
        min_value=0.01,
        max_value=most,
        step=0.5,
        format="%g",
    )
    seed = remembered(
        st.number_input, "Seed", "seed", state.seed, 0, min_value=0, max_value=int(SEED.allowed[1])
    )
    st.caption(
        f"A run here pauses after {limit('MAX_STUDY_SECONDS'):g} s and can be continued. On your own "
        "computer, the package can use all cores."
    )
    if not sizes or not methods:
        raise InputError("Choose at least one job count and one method.")
    experiment = Experiment.plan(
        family.name, [_SIZE.checked(size) for size in sizes], draws, methods, min(seconds, most), seed
    )
    if len(experiment.cases()) > MOST_RUNS:
        raise InputError(
            f"That is past the page's limit of {MOST_RUNS:,} runs. Use fewer draws, job counts or methods."
        )
    return experiment


def _groups(family: Family, experiment: Experiment) -> None:
    described = experiment_summary.groups_in_words(family, {case.setting for case in experiment.cases()})
    st.markdown(literal(family.required_design().about))
    if described:
        with st.expander("What the groups are", expanded=len(described) <= _MOST_GROUPS_OPEN):
            table(described)


def _run(family: Family, held: HeldExperiment, tracker: WorkTracker) -> list[Row]:
    experiment, total = held.experiment, len(held.experiment.cases())
    running = held.switch.is_on and tracker.study(
        "Experiment",
        (experiment, held.switch.presses),
        family,
        experiment.methods,
        held.steps,
        lambda: (len(held.rows), total),
    )
    rows = experiment.in_order(held.rows)
    cut_short = sum(row["timed_out"] for row in rows)
    status = f"{len(rows):,} of {total:,} runs done, {cut_short:,} of them stopped by the time limit."
    study_controls("experiment", held.switch, "Run the experiment", running, (len(rows), total), rows, status)
    return rows


def _results(family: Family, rows: list[Row], state: ExperimentsState) -> None:
    estimates = experiment_summary.summarise(family, rows)
    if not estimates:
        return
    labels = [
        measure.label
        for measure in family.required_design().measures
        if any(e.measure is measure for e in estimates)
    ]
    label = remembered(
        st.selectbox, "Figure to chart", "measure", state.measure, labels[0], options=labels, width=380
    )
    chart(
        experiment_chart([e for e in estimates if e.measure.label == label]),
        "experiment",
        "Our means beside the published figures",
    )
    table(experiment_summary.summary_table(family, rows), scroll=True)
    st.caption(
        f"{experiment_summary.legend(family)} Where best has no proof, "
        "distances from it understate those from the optimum."
    )
    if findings := experiment_summary.findings(family, rows):
        st.markdown(
            "#### Against the paper\n" + "\n".join(f"- {literal(line)}" for line in findings), anchors=False
        )
        st.caption(
            "A figure differs if chance in our draws and in the paper's, and its rounding, cannot explain the "
            f"distance at 95%. A verdict needs at least {experiment_summary.FEWEST_DRAWS} draws that are not all alike."
        )
