"""What searching longer has gained."""

from msched.model.result import Result
from msched.model.ties import is_lower
from msched.reports.followed_plan import gain_phrase
from msched.reports.labels import objective_text


def gain_sentence(before: Result, after: Result) -> str:
    problem, seconds = after.scenario, after.seconds - before.seconds
    opening = f"Searching {seconds:.0f} s longer" if seconds >= 1 else "Searching longer"
    if not is_lower(after.objective, before.objective):
        if after.status == "optimal":
            return f"{opening} proved that no plan is better."
        if is_lower(before.lower_bound or 0, bound := after.lower_bound or 0):
            least = objective_text(problem, bound)
            return f"{opening} found no better plan, but showed that none is below {least}."
        return f"{opening} found no better plan."
    return f"{opening} took {gain_phrase(before, after)}."
