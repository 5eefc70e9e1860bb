"""The errors that msched raises."""


class InputError(ValueError):
    """Input that cannot be used. The message names the job, row or field, and what to change."""


class NoScheduleFound(RuntimeError):
    """A method ended, out of time or cancelled, without any schedule."""


class BrokenRule(RuntimeError):
    """A schedule failed its problem's feasibility check."""
