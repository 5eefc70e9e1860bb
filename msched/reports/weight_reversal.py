"""Why an objective has moved against its weights, as an average can."""

import math
from collections.abc import Iterable

from msched.model.result import Result
from msched.model.ties import is_lower
from msched.problems import family_named


def reversal_note(pairs: Iterable[tuple[Result, Result]]) -> str:
    """Empty unless, in one of the pairs, the plan with the higher weights has the lower objective."""
    for pair in pairs:
        lower, higher = sorted(pair, key=lambda plan: plan.objective)
        name, weighting = lower.scenario.objective_kind.name, family_named(lower.scenario.problem).weighting
        if (
            not weighting
            or name not in weighting.reversal_notes
            or name != higher.scenario.objective_kind.name
        ):
            continue
        if (
            is_lower(lower.objective, higher.objective)
            and lower.scenario.job_names == higher.scenario.job_names
        ):
            of_lower, of_higher = (
                math.fsum(weight for job in plan.scenario.jobs for weight in weighting.of_job(job))
                for plan in (lower, higher)
            )
            if is_lower(of_higher, of_lower):
                return weighting.reversal_notes[name]
    return ""
