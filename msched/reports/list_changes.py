"""How the jobs of two scenarios differ."""

from msched.model.orders import Order
from msched.model.problem import Problem
from msched.model.text import listing
from msched.reports.present import now_of


def is_another_list(old: Problem, new: Problem) -> bool:
    """Whether most jobs of each are missing from the other."""
    return 2 * len(set(old.job_names) & set(new.job_names)) < min(len(old.jobs), len(new.jobs))


def list_changes(old: Problem, new: Problem) -> list[tuple[str, str, str]]:
    """Each as a label, what it was and what it is."""
    before, after = ({order.name: order for order in problem.orders().orders} for problem in (old, new))
    gone, added = (
        [name for name in one if name not in other] for one, other in ((before, after), (after, before))
    )
    changes = []
    if gone or added:
        changes.append(
            ("Jobs in only one of the two", listing(gone, most=4) or "–", listing(added, most=4) or "–")
        )
    kept = [name for name in after if name in before]
    if kept != [name for name in before if name in after]:
        changes.append(("Order of the list", "–", "changed"))
    machines, now = set(old.machine_names) & set(new.machine_names), now_of(new)
    if edited := sum(_is_edited(before[name], after[name], machines, now) for name in kept):
        changes.append(("Jobs with another time, due date or weight", "–", f"{edited:,}"))
    return changes


def _is_edited(old: Order, new: Order, machines: set[str], now: float) -> bool:
    """What has begun, what is pinned, dates that have passed and a machine more or less are no edits."""
    has_due = not (now and new.due is not None and new.due <= now)
    has_release = not (now and new.release <= now)

    def as_entered(order: Order) -> tuple[object, ...]:
        steps = [
            step._replace(
                times={machine: time for machine, time in step.times.items() if machine in machines},
                actual=None,
                not_before=0 if now else step.not_before,
                info=(),
            )
            for step in order.steps
        ]
        # A date's working time follows from the calendar.
        dates = has_due and (order.due_at or order.due), has_release and (order.release_at or order.release)
        return [step for step in steps if step.times], dates, order.family, _weights(order)

    return as_entered(old) != as_entered(new)


def _weights(order: Order) -> tuple[float | None, float]:
    return order.weight if order.early_weight is None else order.early_weight, order.weight_when_late
