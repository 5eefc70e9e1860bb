"""`best` on a shop, beside the rule of thumb and CP-SAT: python -m benchmarks.shop"""

import statistics
from collections import defaultdict

import msched
from benchmarks.reporting import publish, seconds
from msched.model.problem import Problem
from tests import support

SEEDS = range(3)
RIVAL_SECONDS = 10


def _cases(name: str, key: str) -> list[tuple[str, Problem, float]]:
    return [(row.get("set", ""), msched.from_dict(row["scenario"]), row[key]) for row in support.cases(name)]


def tiny() -> None:
    cases, rows = _cases("shop_tiny", "optimum"), []
    msched.compare(cases[0][1])
    for method in ("best", "cp", "edd"):
        runs = [(msched.solve(shop, method, 1), optimum) for _, shop, optimum in cases]
        assert all((run.lower_bound or 0) <= optimum for run, optimum in runs), "false bound"
        times = [run.seconds for run, _ in runs]
        rows.append(
            {
                "Method": f"`{method}`",
                "Optimal": sum(run.objective == optimum for run, optimum in runs),
                "Proven": sum(run.status == "optimal" for run, _ in runs),
                "Median time": seconds(statistics.median(times)),
                "Slowest": seconds(max(times)),
            }
        )
    publish("benchmarks.md", "shop-tiny", rows)


def _excess(shop: Problem, reference: float, method: str, limit: float, seed: int = 0) -> float | None:
    result = msched.compare(shop, [method], limit, seed)[0].result
    return result.objective / reference - 1 if result else None


def _mean(excesses: list[float | None]) -> str:
    found = [excess for excess in excesses if excess is not None]
    if not found:
        return "no plan"
    mean = f"{statistics.fmean(found):+.1%}"
    return mean if len(found) == len(excesses) else f"{mean} ({len(found)} of {len(excesses)})"


def weeks() -> None:
    sets = defaultdict(list)
    for name, shop, reference in _cases("shop_weeks", "reference"):
        sets[name].append((shop, reference))
    rows = []
    for name, cases in sets.items():
        limit = 1 if name.startswith("one-machine") else 2
        ours = [_excess(*case, "best", limit, seed) for case in cases for seed in SEEDS]
        rows.append(
            {
                "Set": name,
                "Cases": len(cases),
                "Limit": f"{limit} s",
                "`best`, mean": _mean(ours),
                "`best`, worst": f"{max(excess or 0 for excess in ours):+.1%}",
                f"`cp`, {RIVAL_SECONDS} s": _mean([_excess(*case, "cp", RIVAL_SECONDS) for case in cases]),
                "`edd`": _mean([_excess(*case, "edd", limit) for case in cases]),
            }
        )
    publish("benchmarks.md", "shop-weeks", rows)


if __name__ == "__main__":
    tiny()
    weeks()
