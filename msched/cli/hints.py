"""The flags that settle an error. Its own text names none, since the pages show it too."""

import shlex

from msched.cli.flags import long_flag
from msched.files.options import SEVERAL, USE_THE_SHOP, MissingColumn, NeedsCalendar, Question
from msched.model.errors import ModelTooLarge
from msched.model.text import listing, quoted

_BY_ADVICE = {
    USE_THE_SHOP: "On the command line, that is --problem shop.",
    "take the best plan instead": "That is --method best.",
    "Raise its running limit": "The limit is max_time in a scenario, or --max-time.",
    "let work on that machine pause": "Work may pause with --resumable.",
    "needs a running limit": "Give --max-time, or --earliest-start and --latest-finish.",
    "has an earliest start, but": "In a scenario, the earliest start is not_before.",
    "Name a setting to vary": "Give one like --vary duration=1:3:0.5.",
}
"""By the words, since a scenario's faults pass through pydantic, which keeps only their text."""


def with_hint(error: Exception) -> str:
    text = _by_kind(error)
    return " ".join([text, *(hint for advice, hint in _BY_ADVICE.items() if advice in text)])


def _by_kind(error: Exception) -> str:
    if isinstance(error, Question):
        flag = long_flag(error.option)
        if any(SEVERAL in answer for answer in error.answers):
            spelled = [
                " ".join(f"{flag} {shlex.quote(key)}" for key in a.split(SEVERAL)) for a in error.answers
            ]
            return f"{error} Settle it with {', or with '.join(spelled)}."
        return f"{error} Settle it with {flag} {listing([*map(quoted, error.answers)], 'or')}."
    if isinstance(error, MissingColumn):
        return f"{error} Or choose one with {long_flag(error.option)}."
    if isinstance(error, NeedsCalendar):
        return f"{error} Say when the plan starts, such as --start 2027-01-04T06:00 --shifts one."
    if isinstance(error, ModelTooLarge):
        return f"{error} Or lift the limit with --any-size."
    return str(error)
