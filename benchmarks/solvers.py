"""`best` against its targets, the papers' methods and PyJobShop: python -m benchmarks.solvers FOLDER"""

import argparse
import os
import statistics
import subprocess
import sys
import threading
import time
from collections.abc import Callable, Iterable
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

import msched
from benchmarks import cases, peer
from benchmarks.cases import Case, fresh, reference
from benchmarks.reporting import DOCS, publish, seconds
from msched.core.run import Progress
from msched.problems import family_named

RIVAL_SECONDS = 10
FLOW_PEER_SECONDS = 20
GROUPS = [{"group": group} for group in "123456"]


class Trace(NamedTuple):
    trail: list[Progress]
    proof_seconds: float | None
    gap: float = 0

    @property
    def value(self) -> float:
        return min(
            (step.objective for step in self.trail if step.objective is not None), default=float("inf")
        )

    def reached(self, value: float | None) -> float:
        """When the run first matched this value."""
        assert value is not None
        times = (
            s.seconds for s in self.trail if s.objective is not None and s.objective <= value * (1 + 1e-7)
        )
        return min(times, default=float("inf"))


def trace(case: Case, limit: float, method: str = "best", stop_at_known: bool = False) -> Trace:
    trail: list[Progress] = []
    enough = threading.Event()

    def record(progress: Progress) -> None:
        trail.append(progress)
        if stop_at_known and progress.objective is not None and progress.objective <= (case.known or 0):
            enough.set()

    try:
        result = msched.solve(case.problem, method, limit, on_progress=record, cancel=enough)
    except (msched.InputError, msched.NoScheduleFound):
        return Trace([], None)
    assert case.known is None or (result.lower_bound or 0) <= case.known + 1e-6, (
        f"false bound on {case.label}"
    )
    trail.append(Progress(result.seconds, result.objective, result.lower_bound))
    return Trace(trail, result.seconds if result.status == "optimal" else None, result.gap or 0)


def summary(title: str, group: Iterable[Case], limit: float, stop_at_known: bool = False) -> dict[str, str]:
    runs = [(case, trace(case, limit, stop_at_known=stop_at_known)) for case in group]
    proofs = [run.proof_seconds for _, run in runs if run.proof_seconds is not None]
    known = [(run.reached(case.known), run.value / case.known - 1) for case, run in runs if case.known]
    matched = [at for at, _ in known if at < float("inf")]
    late = sum(at > 1 for at in matched)
    reached = f"{len(matched)}, slowest {seconds(max(matched, default=0))}" + f" ({late} past 1 s)" * bool(
        late
    )
    if len(matched) < len(known):
        reached += f"; mean {statistics.fmean(excess for _, excess in known):+.2%}"
    proven = f"{len(proofs):,}" + (
        f", median {seconds(statistics.median(proofs))}, slowest {seconds(max(proofs))}" if proofs else ""
    )
    return {
        "Cases": title,
        "Count": f"{len(runs):,}",
        "Limit": f"{limit:g} s",
        "At or below the known value": reached if known else "–",
        "Proven": "stopped at the value" if stop_at_known else proven,
        "Worst gap": "–" if stop_at_known else f"{max(run.gap for _, run in runs):.2%}",
    }


def targets(folder: Path) -> None:
    windows = [
        {"window_percent": share, "stops": stops} for share in (25, 50, 75) for stops in ("short", "long")
    ]
    resumable = [own | {"resumable": index % 2 == 0} for index, own in enumerate(windows[1:5])]
    rows = [
        summary("flexible-periodic: reference, 20 and 30 jobs", reference("flexible-20", "flexible-30"), 0.2),
        summary("flexible-periodic: reference, 100 jobs", reference("flexible-100"), 2),
        summary(
            "flexible-periodic: 100 jobs, times up to 100",
            fresh("flexible-periodic", *GROUPS * 2, job_count=100, max_time=100),
            2,
        ),
        summary(
            "flexible-periodic: 1,000 jobs, six groups",
            fresh("flexible-periodic", *GROUPS, job_count=1000),
            5,
        ),
        summary("fixed-periodic: LOW and MOD", cases.periodic(folder), 10),
        summary("fixed-periodic: reference", reference("fixed"), 5),
        summary(
            "maintenance-window: 1,000 × 1",
            fresh("maintenance-window", *windows, job_count=1000, machine_count=1),
            1,
        ),
        summary("maintenance-window: reference", reference("window"), 6),
        summary(
            "maintenance-window: 200 × 10, half resumable",
            fresh("maintenance-window", *resumable, job_count=200, machine_count=10),
            5,
        ),
        summary("flow-shop: reference", reference("flow"), 2),
        summary("due-dates: reference", reference("due"), 8),
        summary("due-dates: Biskup and Feldmann", cases.common_due_date(folder), 2, stop_at_known=True),
        summary(
            "due-dates: 200 jobs, times up to 30 to 100",
            fresh("due-dates", *({"max_time": t} for t in (30, 50, 100)), first_group=100, second_group=100),
            10,
        ),
    ]
    publish("benchmarks.md", "targets", rows)


def _against(ours: Trace, theirs: Trace) -> str:
    """Their value, and how many times longer than `best` they took to reach it."""
    if not theirs.trail:
        return "no plan"
    ratio = theirs.reached(theirs.value) / ours.reached(theirs.value)
    proof = f", proof {seconds(theirs.proof_seconds)}" if theirs.proof_seconds else ""
    speed = f"{ratio:,.0f}×" if ratio else "best never got there"
    return f"{theirs.value / ours.value - 1 + 1e-12:+.1%}, {speed}{proof}"


def rivals(folder: Path) -> None:
    paper_sizes = [
        ("flexible-periodic, 20", fresh("flexible-periodic", {}, job_count=20)),
        ("flexible-periodic, 100", reference("flexible-100")),
        ("fixed-periodic, 250", fresh("fixed-periodic", {}, job_count=250, max_jobs=None)),
        ("maintenance-window, 9 × 1", fresh("maintenance-window", {}, job_count=9, machine_count=1)),
        ("maintenance-window, 7 × 7", reference("window-7x7")),
        ("maintenance-window, 50 × 5", reference("window-50x5")),
        ("flow-shop, 10 × 5", reference("flow-10x5")),
        ("due-dates, 14", reference("due-14")),
        ("due-dates, 40", reference("due-40")),
    ]
    rows, excesses = [], {}
    flow = [
        case._replace(label=f"flow-shop, {case.label[5:].replace('x', ' × ')}")
        for case in reference("flow-20", "flow-50")
    ]
    large_flow = [*flow, *cases.taillard(folder)]
    for case in [*(group[0]._replace(label=label) for label, group in paper_sizes), *large_flow]:
        methods = family_named(case.problem.problem).methods
        is_large = case in large_flow
        limit = FLOW_PEER_SECONDS if is_large else RIVAL_SECONDS
        ours, theirs = trace(case, 2), Trace(*peer.solve(case.problem, limit))
        rules = {
            m.name: trace(case, limit, m.name).value
            for m in methods
            if m.name not in ("listed", "best", "cp") and not m.name.startswith("mip")
        }
        models = [trace(case, limit, m.name) for m in methods if m.name.startswith("mip") and not is_large]
        rule = min(rules, key=rules.__getitem__)
        proof = f"proof {seconds(ours.proof_seconds)}" if ours.proof_seconds else f"gap {ours.gap:.1%}"
        rows.append(
            {
                "Case": case.label,
                "best, 2 s": f"{ours.value:,.6g}, {proof}",
                "Best other rule": f"{rule} {rules[rule] / ours.value - 1:+.1%}",
                "MIP": "; ".join(_against(ours, model) for model in models) or "not run",
                "PyJobShop": _against(ours, theirs),
            }
        )
        excesses[f"{case.label}{' ' * len(rows)}"] = (
            rules[rule] / ours.value - 1,
            theirs.value / ours.value - 1,
        )
    publish("benchmarks.md", "rivals", rows)
    _draw(excesses)


def _draw(excesses: dict[str, tuple[float, float]]) -> None:
    from matplotlib.figure import Figure

    figure = Figure((8, 6), layout="constrained")
    axes = figure.subplots()
    for column, (name, colour, hatch) in enumerate(
        (("Best other rule", "#0072B2", ""), ("PyJobShop", "#E69F00", "//"))
    ):
        shares = [100 * pair[column] for pair in excesses.values()]
        places = [row + 0.4 * column - 0.2 for row in range(len(shares))]
        bars = axes.barh(
            places, [s if s < float("inf") else 0 for s in shares], 0.4, label=name, color=colour, hatch=hatch
        )
        axes.bar_label(
            bars,
            [f"{s + 1e-9:.1f}" if s < float("inf") else "no plan" for s in shares],
            fontsize=7,
            padding=2,
        )
    axes.set_yticks(range(len(excesses)), [label.strip() for label in excesses], fontsize=8)
    axes.invert_yaxis()
    axes.set_xlabel("Objective above that of best after 2 s (%)")
    axes.legend()
    figure.savefig(DOCS / "images" / "benchmarks.png", dpi=110)


def _timed(action: Callable[[], Any]) -> float:
    started = time.perf_counter()
    action()
    return time.perf_counter() - started


def throughput(folder: Path) -> None:
    shop, week = reference("flow-20x10")[0].problem, reference("flexible-30")[0].problem
    searches = [msched.solve(shop, method).seconds for method in ("ga-aggoune", "ga-lookahead")]
    grid = {"duration": [1, 2, 3, 4, 5], "latest_finish": [16, 17, 18, 19, 20]}
    msched.solve(week)
    sweep = _timed(lambda: msched.sweep(week, grid))
    command = [
        sys.executable,
        "-m",
        "msched",
        "experiment",
        "flow-shop",
        "--method",
        "ga-lookahead",
        "--replicates",
        "60",
        "--json",
    ]
    one, two = (
        _timed(partial(subprocess.run, [*command, "--workers", count], stdout=subprocess.DEVNULL, check=True))
        for count in "12"
    )
    rows = {
        "1,000 generations at 20 × 10: ga-aggoune, ga-lookahead": ", ".join(map(seconds, searches)),
        "A sweep of 25 points on 30 flexible-periodic jobs": seconds(sweep),
        (
            "An experiment of 180 GA runs on one worker and on two, start-up included"
        ): f"{one:.1f} s, {two:.1f} s: {one / two:.2f} times",
    }
    publish("benchmarks.md", "throughput", [{"What": what, "Time": took} for what, took in rows.items()])


def main() -> None:
    parts = {part.__name__: part for part in (targets, rivals, throughput)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="holds periodic/, common-due-date/ and flow-shop/")
    parser.add_argument("--part", choices=parts, action="append")
    arguments = parser.parse_args()
    print(f"{os.cpu_count()} cores, Python {sys.version.split()[0]}")
    for name in arguments.part or parts:
        parts[name](arguments.folder)


if __name__ == "__main__":
    main()
