"""The commands."""

from pathlib import Path
from typing import Annotated, Any

import typer

from msched.catalog.methods import BEST
from msched.cli import dashboard_commands, flags, output, plan_commands, targets
from msched.cli.inputs import Inputs, gather, require_complete, split_assignment
from msched.exports.csv_files import job_list_csv, records_csv
from msched.files.disk import write_bytes
from msched.model.errors import InputError, NoScheduleFound
from msched.model.problem import Problem
from msched.model.result import Result
from msched.model.text import rounded
from msched.problems import family_named
from msched.reports import experiment_summary, sentences
from msched.reports.comparison_table import comparison_rows
from msched.reports.labels import objective_title
from msched.reports.schedule_table import schedule_rows
from msched.studies import comparing, experiments, solving
from msched.studies.executors import open_executor
from msched.studies.progress import progress_bar
from msched.studies.sweep_points import RunSettings
from msched.studies.sweep_values import parse_values
from msched.studies.sweeping import Sweep
from msched.studies.variants import Variant

app = typer.Typer(
    help="What-if analysis of machine schedules with maintenance stops and due dates.",
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
)

_FILES = "A scenario, or a job list in one or more files."
Files = Annotated[list[Path] | None, typer.Argument(help=f"{_FILES} Without one, jobs are random.")]
Out = Annotated[
    Path | None,
    typer.Option(help="Write the plan: .csv, .xlsx, .html, a .json scenario, or its stops as .ics."),
]


dashboard_commands.add_to(app)


@app.command()
@flags.with_scenario_flags
def solve(
    files: Files = None,
    problem: flags.Problem = None,
    method: Annotated[str, typer.Option(help="The method.")] = BEST,
    time_limit: flags.TimeLimit = None,
    seed: flags.Seed = 0,
    any_size: flags.AnySize = False,
    workers: flags.Threads = None,
    as_json: flags.Json = False,
    out: Out = None,
    zone: flags.Zone = None,
    shop_name: flags.ShopName = "",
    jobs_out: Annotated[
        Path | None, typer.Option(help="Write the job list in its planned order, as .csv.")
    ] = None,
    saved: Annotated[
        bool, typer.Option("--saved", help="Check and show the file's plan instead of solving.")
    ] = False,
    **given: Any,
) -> None:
    """Make one plan."""
    target = targets.plan_target(out, zone, shop_name)
    targets.require_writable(jobs_out, [".csv"])
    inputs = gather(files, problem, seed, given)
    scenario = _build(inputs)
    targets.require_dates(out, scenario)
    targets.protect_inputs_from_plan(out, inputs, scenario)
    targets.protect_inputs(jobs_out, inputs)
    targets.require_apart(out, jobs_out)
    result = (
        _saved(inputs, scenario)
        if saved
        else solving.solve(
            scenario, method, time_limit, seed, options=inputs.options, workers=workers, any_size=any_size
        )
    )
    caveats = sentences.caveats(inputs.variant)
    if target:
        output.write_plan(
            target, result, [comparing.Outcome(result.method, result)], caveats, inputs.cautions
        )
    if jobs_out:
        write_bytes(jobs_out, job_list_csv(scenario, result, inputs.reading))
    output.print_notes(inputs.notes)
    if as_json:
        output.print_json(result.to_dict() | _left_out(inputs.variant))
        return
    output.print_table(schedule_rows(result))
    figure = f"{objective_title(scenario)}: {rounded(result.objective)}"
    answer = ", ".join(filter(None, [figure, sentences.proof(result)]))
    output.say(" ".join([f"{answer} ({result.method}, {result.seconds:.2f} s).", *caveats]))
    if any(job.due is not None for job in scenario.jobs):
        output.say(sentences.lateness_answer(result))
    if scenario.calendar:
        output.say(sentences.CALENDAR_NOTE)


def _build(inputs: Inputs) -> Problem:
    require_complete(inputs)
    return inputs.variant.build()


def _saved(inputs: Inputs, scenario: Problem) -> Result:
    plan = solving.saved_plan(scenario.with_fields(plan=inputs.opened and inputs.opened.plan))
    if plan is None:
        raise InputError("The file holds no saved plan. Leave --saved out.")
    return plan


def _left_out(variant: Variant) -> dict[str, int]:
    return {"jobs_left_out": variant.jobs_left_out} if variant.jobs_left_out else {}


@app.command()
@flags.with_scenario_flags
def compare(
    files: Files = None,
    problem: flags.Problem = None,
    methods: flags.Methods = None,
    time_limit: flags.TimeLimit = None,
    seed: flags.Seed = 0,
    any_size: flags.AnySize = False,
    workers: flags.Threads = None,
    as_json: flags.Json = False,
    out: Out = None,
    zone: flags.Zone = None,
    shop_name: flags.ShopName = "",
    **given: Any,
) -> None:
    """Run every method, and print a table."""
    target = targets.plan_target(out, zone, shop_name)
    inputs = gather(files, problem, seed, given)
    scenario = _build(inputs)
    targets.require_dates(out, scenario)
    targets.protect_inputs_from_plan(out, inputs, scenario)
    with progress_bar("Comparing"):
        outcomes = comparing.compare(
            scenario, methods, time_limit, seed, options=inputs.options, workers=workers, any_size=any_size
        )
    results = [outcome.result for outcome in outcomes if outcome.result]
    if out and not results:
        raise NoScheduleFound(f"No method gave a plan to write. {outcomes[0].reason}")
    caveats = sentences.caveats(inputs.variant)
    if target:
        output.write_plan(target, comparing.leader(results), outcomes, caveats, inputs.cautions)
    output.print_notes(inputs.notes)
    if as_json:
        output.print_json([outcome.to_dict() | _left_out(inputs.variant) for outcome in outcomes])
        return
    output.print_table(comparison_rows(scenario, outcomes))
    if results:
        output.say(" ".join([sentences.answer(results), *caveats]))


@app.command()
@flags.with_reading_flags
def read(
    files: Annotated[list[Path], typer.Argument(help=_FILES)],
    problem: flags.Problem = None,
    as_json: Annotated[bool, typer.Option("--json", hidden=True)] = True,
    **given: Any,
) -> None:
    """Print a file as it is understood, in JSON."""
    inputs = gather(files, problem, 0, given)
    listed = inputs.opened or inputs.variant.base
    unit = inputs.reading.orders.unit if inputs.reading else listed.unit
    jobs, machines = listed.to_dict()["jobs"], listed.machine_names
    output.print_json({"jobs": jobs, "machines": machines, "notes": inputs.notes, "unit": unit})


@app.command()
@flags.with_scenario_flags
def sweep(
    files: Files = None,
    vary: Annotated[
        list[str] | None, typer.Option(help="NAME=LOW:HIGH:STEP or NAME=A,B,C; repeat for a grid.")
    ] = None,
    problem: flags.Problem = None,
    methods: flags.Methods = None,
    time_limit: flags.TimeLimit = None,
    seed: flags.Seed = 0,
    any_size: flags.AnySize = False,
    workers: flags.Processes = None,
    scheduler: flags.Scheduler = None,
    as_json: flags.Json = False,
    out: Annotated[Path | None, typer.Option(help="Write the rows as .csv.")] = None,
    **given: Any,
) -> None:
    """Solve over a range of settings. Ctrl-C prints the points finished so far."""
    targets.require_writable(out, [".csv"])
    inputs = gather(files, problem, seed, given)
    targets.protect_inputs(out, inputs)
    ranges = {
        name: parse_values(text) for name, text in (split_assignment(entry, "--vary") for entry in vary or ())
    }
    if len(ranges) < len(vary or ()):
        raise InputError("A setting is named in --vary twice. Give all its values at once.")
    require_complete(inputs, tuple(ranges))
    run = RunSettings(methods or [BEST], time_limit, seed, inputs.options, any_size)
    study = Sweep(inputs.variant, ranges, run)
    try:
        # One process by default: each point then starts from its neighbours' plans, and has all the threads.
        with open_executor(1 if workers is None and scheduler is None else workers, scheduler) as executor:
            study.run_with_bar(executor, workers=None if workers is None else 1)
    except KeyboardInterrupt:
        output.say(f"Stopped after {len(study.points):,} of {study.size:,} points.", aside=True)
    rows = [row for point in study.points for row in point.to_rows()]
    if out:
        write_bytes(out, records_csv(rows))
    output.print_notes(inputs.notes)
    (output.print_json if as_json else output.print_table)(rows)
    if len(study.points) < study.size:
        raise typer.Exit(130)


@app.command()
def experiment(
    problem: Annotated[str, typer.Argument(help="The problem whose paper to rerun.")],
    jobs: Annotated[
        list[int] | None, typer.Option(help="A job count; repeat for several. By default the paper's.")
    ] = None,
    replicates: Annotated[int | None, typer.Option(help="Draws for each setting and size.")] = None,
    methods: flags.Methods = None,
    time_limit: Annotated[float, typer.Option(help="Seconds for each run.")] = experiments.DEFAULT_SECONDS,
    seed: flags.Seed = 0,
    any_size: flags.AnySize = False,
    workers: flags.Processes = None,
    scheduler: flags.Scheduler = None,
    out: Annotated[
        Path | None, typer.Option(metavar="FOLDER", help="Save rows here; the same command resumes.")
    ] = None,
    as_json: flags.Json = False,
) -> None:
    """Rerun a paper's experiment on all local cores, beside its published figures."""
    family = family_named(problem)
    try:
        with open_executor(workers, scheduler) as executor, progress_bar("Running") as show:
            rows = experiments.experiment(
                problem,
                jobs or (),
                replicates,
                methods or (),
                time_limit,
                seed,
                executor=executor,
                out=out,
                on_progress=show,
                any_size=any_size,
            )
    except KeyboardInterrupt:
        output.say(
            "Stopped. The same command resumes." if out else "Stopped. With --out, rows are kept.", aside=True
        )
        raise typer.Exit(130) from None
    if as_json:
        output.print_json(rows)
        return
    output.print_table(experiment_summary.summary_table(family, rows))
    output.say(experiment_summary.legend(family))
    output.say(family.required_design().about)
    for group in experiment_summary.groups_in_words(family, {row["setting"] for row in rows}):
        output.say(": ".join(group.values()))
    for sentence in experiment_summary.findings(family, rows):
        output.say(sentence)


for _command in (plan_commands.replan, plan_commands.promise, plan_commands.risk):
    app.command()(_command)
