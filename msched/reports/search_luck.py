"""What to say where two compared plans are not the best that are known for their settings."""

from msched.model.result import Result
from msched.model.ties import is_lower
from msched.reports.baseline_changes import settled_verdict
from msched.reports.labels import objective_text
from msched.studies.differences import Difference


def luck_note(shown: tuple[Result, Result], best: tuple[Result, Result], difference: Difference) -> str:
    """Each pair is for the baseline's settings and for today's. Empty if the shown plans are the best."""
    found = [
        f"A better plan was found for {settings}, with {objective_text(plan.scenario, better.objective)} "
        f"{plan.scenario.objective_kind.phrase} instead of the {objective_text(plan.scenario, plan.objective)} {own}."
        for plan, better, settings, own in zip(
            shown,
            best,
            ("the baseline's settings", "today's settings"),
            ("that you pinned", "on screen"),
            strict=True,
        )
        if is_lower(better.objective, plan.objective)
    ]
    if not found:
        return ""
    verdict, _ = settled_verdict(*best, difference)
    return " ".join(
        [
            "Part of that is the search's luck.",
            *found,
            f"With the best plan found for each of the two: {verdict}",
        ]
    )
