"""`best` on each set: against the best known values, its own bounds, and its rivals."""

from collections.abc import Iterator
from statistics import fmean

import msched
from benchmarks.cases import Case
from benchmarks.reporting import Table, seconds
from benchmarks.shop_peer import run_peer
from benchmarks.shop_runs import Effort, Row, excess, reached, run_best, run_rival, warm_up
from benchmarks.shop_sets import SETS

RIVAL_SECONDS = 10
SAMPLES = {"ta21": 4, "ta41": 4, "dpp": 7, "set-ups": 8, "tardiness": 8}
"""Each kind of case in a set comes up: Dauzère-Pérès has three in turn, and the last two sets have eight."""
SMALL_WEEKS = ("weeks-25", "weeks-30", "weeks-60")
_OTHER_OBJECTIVES = ("makespan", "flow-time")
_RIVALS = {"edd": "`edd`", "cp": "`cp`", "peer": "PyJobShop"}

RowsBySet = dict[str, list[Row]]


def measure(name: str, effort: Effort) -> Iterator[Row]:
    limit, rival_limit = effort.seconds(SETS[name].seconds), effort.seconds(RIVAL_SECONDS)
    cases = SETS[name].cases(effort.folder, effort.cases(SAMPLES.get(name)))
    # The middle of each stretch, since most sets begin with their easiest case.
    contested = {(2 * n + 1) * len(cases) // (2 * effort.rival_cases) for n in range(effort.rival_cases)}
    warm_up(cases[0].problem)
    for index, case in enumerate(cases):
        assert isinstance(case.problem, msched.Shop)
        row = run_best(case, limit) | {"rivals": {"edd": run_rival(case.problem, "edd", rival_limit)}}
        if index in contested:
            row["rivals"]["cp"] = run_rival(case.problem, "cp", rival_limit)
            row["rivals"]["peer"] = run_peer(case.problem, rival_limit)
        yield _announced(row)
        for objective in _OTHER_OBJECTIVES if name in SMALL_WEEKS else ():
            if objective != row["objective"]:
                yield _announced(run_best(Case(case.label, case.problem.with_objective(objective)), limit))


def _announced(row: Row) -> Row:
    figures = [f"{row['case']} {row['objective']} {row['value']:,.0f}", f"gap {row['gap']:.1%}"]
    if row["known"] is not None:
        figures.insert(1, _above(row, row))
    figures.append(seconds(row["seconds"]))
    if _is_contested(row):
        figures += (f"{name} {_against(row, rival)}" for name, rival in row["rivals"].items())
    print(*figures, sep="; ", flush=True)
    return row


def _is_contested(row: Row) -> bool:
    return "cp" in row.get("rivals", ())


def _above(row: Row, run: Row) -> str:
    return f"{excess(run['value'], row['known']):+,.1%}" + (", proven" if run["proven"] else "")


def _against(row: Row, rival: Row) -> str:
    if "failure" in rival:
        return str(rival["failure"])
    if (ours := reached(row, rival["value"])) is None:
        lead = "**not reached**"
    else:
        ratio = rival["found_at"] / ours
        lead = f"{ratio:,.0f}×" if ratio >= 10 else f"{ratio:.1f}×"
    return f"{_above(row, rival)} at {seconds(rival['found_at'])}: {lead}"


def quality_table(by_set: RowsBySet, effort: Effort) -> Table:
    table = []
    for name, all_rows in by_set.items():
        rows = [row for row in all_rows if row["known"] is not None]
        excesses = [excess(row["value"], row["known"]) for row in rows]
        by_rule = fmean(excess(row["rivals"]["edd"]["value"], row["known"]) for row in rows)
        summed = excess(sum(row["value"] for row in rows), sum(row["known"] for row in rows))
        size = sum(1 for _ in SETS[name].read(effort.folder))
        table.append(
            {
                "Set": SETS[name].title,
                "Cases": size if len(rows) == size else f"{len(rows)} of {size}",
                "Limit": f"{rows[0]['limit']:g} s",
                "Mean": f"{fmean(excesses):+.2%}",
                "Summed": f"{summed:+.2%}",
                "Worst": f"{max(excesses):+.2%}",
                "At or below": sum(share <= 0 for share in excesses),
                "Proven": sum(row["proven"] for row in rows),
                "Mean gap": f"{fmean(row['gap'] for row in rows):.1%}",
                "`edd`, mean": f"{by_rule:+,.0%}",
            }
        )
    return table


def rivals_table(by_set: RowsBySet) -> Table:
    return [
        {"Case": row["case"], "`best`": f"{_above(row, row)} in {row['limit']:g} s"}
        | {title: _against(row, row["rivals"][name]) for name, title in _RIVALS.items()}
        for rows in by_set.values()
        for row in filter(_is_contested, rows)
    ]


def gaps_table(by_set: RowsBySet) -> Table:
    def gaps(rows: list[Row], objective: str) -> str:
        own = [row["gap"] for row in rows if row["objective"] == objective]
        return f"{fmean(own):.1%}, {max(own):.1%} ({len(own)})" if own else "–"

    groups = {SETS[name].title: rows for name, rows in by_set.items() if name.startswith("weeks")}
    groups["All weeks of up to 60 orders"] = [row for name in SMALL_WEEKS for row in by_set.get(name, ())]
    return [
        {"Set": title} | {f"`{name}`": gaps(rows, name) for name in (*_OTHER_OBJECTIVES, "lateness")}
        for title, rows in groups.items()
        if rows
    ]
