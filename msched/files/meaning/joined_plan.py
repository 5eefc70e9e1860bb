"""What a list takes from the plan that its orders are to join."""

from collections.abc import Callable, Mapping
from typing import NamedTuple


class JoinedPlan(NamedTuple):
    machines: tuple[str, ...] = ()
    """What "any" stands for."""
    weight_of: Callable[[str], float | None] = lambda priority: None
    """None where the plan does not tell."""
    has_choices: bool = False
    """Whether a column for each machine gives a choice, since the plan's orders have no routes."""
    operations: Mapping[str, set[str]] = {}
    """For each family, the names of its steps. Both are spelling keys."""


NO_PLAN = JoinedPlan()
