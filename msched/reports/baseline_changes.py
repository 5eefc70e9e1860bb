"""Two plans side by side: what was changed, and what came of it."""

from bisect import bisect_left
from dataclasses import replace

from msched.model.result import Result
from msched.model.schedule import Block, runs_of
from msched.model.text import percent, rounded, tidy
from msched.model.ties import is_tie
from msched.reports.labels import figure_labels
from msched.reports.plan_totals import key_figures
from msched.reports.settings_table import settings_of

UNCERTAIN = "The plans are not both proven optimal, so a change this small may come from the search."
_RESCORED = "The baseline was planned for another objective, so its plan is scored here by the current one."


def rescored(baseline: Result, current: Result) -> Result:
    """The baseline's plan under the current objective. Its proof was for another, and is dropped."""
    if not _objectives_differ(baseline, current):
        return baseline
    scenario = baseline.scenario.with_objective(current.scenario.objective_kind.name)
    objective = tidy(scenario.evaluate(baseline.blocks))
    return replace(baseline, scenario=scenario, objective=objective, status="feasible", lower_bound=None)


def _objectives_differ(baseline: Result, current: Result) -> bool:
    return baseline.scenario.objective_kind.name != current.scenario.objective_kind.name


def verdict(baseline: Result, current: Result) -> str:
    sentence = _difference(rescored(baseline, current).objective, current)
    if _objectives_differ(baseline, current):
        return f"{sentence} {_RESCORED}"
    if is_tie(baseline.objective, current.objective) or is_certain(baseline, current):
        return sentence
    return f"{sentence} {UNCERTAIN}"


def _difference(before: float, current: Result) -> str:
    change, name = current.objective - before, current.scenario.objective_kind.label
    if is_tie(current.objective, before):
        return f"{name} is the same as in the baseline."
    share = f" ({percent(change / before)})" if before else ""
    amount = rounded(abs(change), current.scenario.objective_unit)
    return f"{name} is {amount}{share} {'higher' if change > 0 else 'lower'} than in the baseline."


def is_certain(first: Result, second: Result) -> bool:
    """Whether the two optima must compare as the two plans do."""
    lower, higher = sorted((first, second), key=lambda result: result.objective)
    both_proven = first.status == "optimal" and second.status == "optimal"
    return both_proven or lower.objective < (higher.lower_bound or 0)


def changed_settings(baseline: Result, current: Result) -> list[dict[str, str]]:
    before, after = settings_of(baseline.scenario), settings_of(current.scenario)
    old_jobs = {job.name: job for job in baseline.scenario.jobs}
    edited = sum(job != old_jobs.get(job.name, job) for job in current.scenario.jobs)
    rows = [
        {"Setting": label, "Baseline": before.get(label, "–"), "Now": after.get(label, "–")}
        for label in before | after
        if before.get(label) != after.get(label)
    ]
    if edited:
        label = "Jobs with another time, due date or weight"
        rows.append({"Setting": label, "Baseline": "–", "Now": f"{edited:,}"})
    return rows


def changed_figures(baseline: Result, current: Result) -> list[dict[str, str]]:
    before, after = key_figures(rescored(baseline, current)), key_figures(current)
    rows = []
    for key, (label, unit) in figure_labels(current.scenario).items():
        if key in before and key in after:
            change = after[key] - before[key]
            text = (
                "none"
                if is_tie(after[key], before[key])
                else f"{'+' if change > 0 else '−'}{rounded(abs(change), unit)}"
            )
            rows.append(
                {
                    "Figure": label,
                    "Baseline": rounded(before[key], unit),
                    "Now": rounded(after[key], unit),
                    "Change": text,
                }
            )
    return rows


def moved_jobs(baseline: Result, current: Result) -> list[dict[str, str]]:
    """The jobs that start at another time or on another machine, and those in one plan only."""
    before, after = _first_blocks(baseline), _first_blocks(current)
    in_step = _same_order([name for name in after if name in before], list(before))
    several = len(current.scenario.machine_names) > 1
    if any(block.step for block in current.blocks):
        before, after = _first_moved_steps(baseline, current, before, after)

    def place(block: Block | None) -> str:
        if block is None:
            return "–"
        start = rounded(block.start, current.scenario.unit)
        return f"{start} on {block.machine}" if several else start

    rows = []
    for name in after | before:
        old, new = before.get(name), after.get(name)
        if old is None or new is None:
            change = "Added" if new else "Removed"
        elif old.machine != new.machine:
            change = "Other machine"
        elif name not in in_step and not several:
            change = "Other place in the order"
        elif old.start != new.start:
            change = "Later" if new.start > old.start else "Earlier"
        else:
            continue
        rows.append({"Job": name, "Change": change, "Start in baseline": place(old), "Start now": place(new)})
    return rows


def _first_blocks(result: Result) -> dict[str, Block]:
    firsts: dict[str, Block] = {}
    for job, block in runs_of(result.blocks):
        firsts.setdefault(job, block)
    return firsts


def _first_moved_steps(
    baseline: Result, current: Result, before: dict[str, Block], after: dict[str, Block]
) -> tuple[dict[str, Block], dict[str, Block]]:
    """A job whose first step stays is shown by the first one that does not."""
    old, new = (
        {(job, b.step): b for job, b in reversed(list(runs_of(plan.blocks)))} for plan in (baseline, current)
    )
    moved = [
        key
        for key in new
        if key in old and (old[key].machine, old[key].start) != (new[key].machine, new[key].start)
    ]
    return before | {key[0]: old[key] for key in moved}, after | {key[0]: new[key] for key in moved}


def _same_order(names: list[str], earlier_order: list[str]) -> set[str]:
    """A largest set of the names that both orders run alike: a longest increasing subsequence."""
    rank = {name: index for index, name in enumerate(earlier_order)}
    tails: list[int] = []
    lengths = []
    for name in names:
        lengths.append(bisect_left(tails, rank[name]))
        tails[lengths[-1] : lengths[-1] + 1] = [rank[name]]
    kept, wanted = set(), len(tails) - 1
    for name, length in zip(reversed(names), reversed(lengths), strict=True):
        if length == wanted:
            kept.add(name)
            wanted -= 1
    return kept
