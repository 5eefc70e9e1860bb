"""What searching longer has gained."""

from msched.model.result import Result
from msched.model.text import percent
from msched.model.ties import is_lower
from msched.reports.labels import objective_text
from msched.reports.order_answer import on_time_count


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
    old, new = (objective_text(problem, plan.objective) for plan in (before, after))
    share = percent(1 - after.objective / before.objective)
    gain = f"{opening} took the {problem.objective_kind.label.lower()} from {old} to {new} ({share} less)"
    if on_time_count(after) == on_time_count(before):
        return f"{gain}."
    return f"{gain}, and the orders on time from {on_time_count(before):,} to {on_time_count(after):,}."
