"""What `best` gains from a second core."""

from collections.abc import Iterator
from statistics import fmean

from benchmarks.reporting import Table
from benchmarks.shop_runs import Effort, Row, excess, run_best, warm_up
from benchmarks.shop_sets import SETS

_SETS = ("weeks-60", "weeks-150", "ta41", "set-ups", "tardiness")
_SAMPLE = 4
# A search paces itself by its limit, so the first half of a long run does not stand for a short run.
_RUNS = {"One worker, 1 s": (1, 1), "Two workers, 1 s": (2, 1), "One worker, 2 s": (1, 2)}


def measure(effort: Effort) -> Iterator[Row]:
    for name in _SETS:
        cases = SETS[name].cases(effort.folder, effort.cases(_SAMPLE))
        warm_up(cases[0].problem)
        for case in cases:
            rows = [
                run_best(case, effort.seconds(limit), workers) | {"set": name, "run": title}
                for title, (workers, limit) in _RUNS.items()
            ]
            print(case.label, *(f"{row['run']}: {_mean([row])}" for row in rows), sep="; ", flush=True)
            yield from rows


def _mean(rows: list[Row]) -> str:
    return f"{fmean(excess(row['value'], row['known']) for row in rows):+.2%}"


def _summary(title: str, rows: list[Row]) -> Row:
    runs = {run: [row for row in rows if row["run"] == run] for run in _RUNS}
    one, two, _ = runs.values()
    changes = [paired["value"] - alone["value"] for alone, paired in zip(one, two, strict=True)]
    busy = sum(row["processor_seconds"] for row in two) / sum(row["seconds"] for row in two)
    return {
        "Set": title,
        "Cases": len(one),
        **{run: _mean(own) for run, own in runs.items()},
        "Two are better, worse": f"{sum(c < 0 for c in changes)}, {sum(c > 0 for c in changes)}",
        "Cores busy": f"{busy:.2f}",
    }


def table(rows: list[Row]) -> Table:
    groups = {SETS[name].title: [row for row in rows if row["set"] == name] for name in _SETS} | {"All": rows}
    return [_summary(title, own) for title, own in groups.items() if own]
