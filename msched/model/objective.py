"""What a scenario's plans are judged by."""

from typing import NamedTuple


class Objective(NamedTuple):
    name: str
    """Two values can be compared only if their objectives have the same name."""
    label: str
    phrase: str
    """Follows the objective's value in a sentence."""
    is_time: bool = True
    """Whether its value is in the scenario's unit."""
    counts_lateness: bool = False
    counts_earliness: bool = False
    is_sum_of_ends: bool = False
    """Whether it adds up the jobs' ends, and so means more to people as an average."""


MAKESPAN = Objective("makespan", "Finish time", "to finish")
