"""The choices that settle how a file is read, and the questions that ask for them."""

from collections.abc import Mapping
from dataclasses import dataclass

from msched.model.errors import InputError
from msched.model.shifts import Calendar, Unit
from msched.model.text import listing, quoted

NONE = "none"
ANSWERS = {
    "decimal": {"point": "A point marks decimals: 1.5", "comma": "A comma marks decimals: 1,5"},
    "date_order": {"day-first": "Day first: 31/01/2027", "month-first": "Month first: 01/31/2027"},
    "clock": {"h:mm": "Hours and minutes", "m:ss": "Minutes and seconds"},
    "layout": {
        "jobs-as-rows": "A row per job",
        "jobs-as-columns": "A column per job",
        "steps": "A row per step of a job",
    },
    "header": {"first-row": "The first row is the header", NONE: "There is no header"},
    "hidden": {"leave-out": "Leave them out", "take-in": "Take them in"},
    "unit": {"h": "Hours", "min": "Minutes"},
}


@dataclass(frozen=True)
class ReadOptions:
    """Columns are given by header or by number; "none" reads no such column."""

    unit: Unit | None = None
    calendar: Calendar | None = None
    sheet: str | None = None
    encoding: str | None = None
    decimal: str | None = None
    date_order: str | None = None
    clock: str | None = None
    layout: str | None = None
    header: str | None = None
    hidden: str | None = None
    name_column: str | None = None
    time_column: str | None = None
    due_column: str | None = None
    weight_column: str | None = None
    machine_column: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        for option, answers in ANSWERS.items():
            if (value := getattr(self, option)) is not None and value not in answers:
                raise InputError(f"{option} is {quoted(value)}; use {listing(list(answers), 'or')}.")


class Question(InputError):
    """The file can be read in several ways. Setting `option` to one of the `answers` settles it."""

    def __init__(self, text: str, option: str, answers: Mapping[str, str] | None = None) -> None:
        self.text, self.option, self.answers = text, option, dict(answers or ANSWERS[option])
        choices = listing([quoted(answer) for answer in self.answers], "or")
        super().__init__(f"{text} Settle it with --{option.replace('_', '-')} {choices}.")
