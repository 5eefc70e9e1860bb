"""The proof for short lists: every plan, less those that a bound or a better beginning rules out."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable
from typing import Any, NamedTuple

from msched.solvers.on_time.standing import Score, Standing
from msched.solvers.turns import Plan, Task

MOST_JOBS = 14
_MOST_REMEMBERED = 200_000
_COST_PER_JOB = 1000


class Part(NamedTuple):
    """Part of a plan. Two parts in the same `state` can be completed in the same ways."""

    left: tuple[int, ...]
    """The jobs still to place."""
    state: Any
    clock: float
    """Less is never worse for the jobs that are left."""
    score: Score
    choices: tuple[Any, ...] = ()


def enumerate_plans(
    standing: Standing[Plan],
    root: Part,
    branches: Callable[[Part], Iterable[Part]],
    bound: Callable[[Part], Score],
    plan_of: Callable[[Part], Plan],
) -> Task:
    """Depth first. `bound` holds for every completion of a part."""
    if len(root.left) > MOST_JOBS:
        return
    seen: dict[Hashable, list[tuple[float, Score]]] = defaultdict(list)
    stack, remembered = [root], 0
    while stack:
        part, work = stack.pop(), 1
        if not part.left:
            standing.offer(plan_of(part))
        elif standing.is_beaten_by(*bound(part)):
            for branch in reversed(list(branches(part))):
                work += 1
                rivals = seen[branch.left, branch.state]
                if not any(_rules_out(*rival, branch, standing.noise) for rival in rivals):
                    rivals.append((branch.clock, branch.score))
                    stack.append(branch)
                    remembered += 1
        if remembered > _MOST_REMEMBERED:
            seen.clear()
            remembered = 0
        yield _COST_PER_JOB * (5 * work + len(part.left))
    standing.settle()


def _rules_out(clock: float, score: Score, part: Part, noise: float) -> bool:
    lateness, cost = part.score
    if clock > part.clock or score.lateness > lateness:
        return False
    return score.cost <= cost or score.lateness < lateness - 2 * noise
