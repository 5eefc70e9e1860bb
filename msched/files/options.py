"""The choices that settle how a file is read, and the questions that ask for them."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Self

from msched.files.roles import ROLE_OF_OPTION
from msched.model.errors import InputError
from msched.model.limits import MAX_MACHINES
from msched.model.shifts import Calendar, Unit
from msched.model.text import listing, quoted

NONE = "none"
SEVERAL = "\x1f"
"""Parts the columns of an answer that names several."""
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
    "times_per": {"job": "The whole job", "piece": "One piece"},
    "urgent": {"lowest": "The lowest number: 1 comes first", "highest": "The highest number"},
    "unit": {"h": "Hours", "min": "Minutes", "s": "Seconds"},
}
USE_THE_SHOP = "Plan it as a shop, on the page 'Your whole shop'."


@dataclass(frozen=True)
class ReadOptions:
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
    times_per: str | None = None
    urgent: str | None = None
    alike: int = 1
    """How many machines can do the jobs of a list that names none."""
    columns: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    """By role, each by header or by number; "none" reads no such column. "Orders!Qty" is on another sheet."""

    def __post_init__(self) -> None:
        for option, answers in ANSWERS.items():
            if (value := getattr(self, option)) is not None and value not in answers:
                raise InputError(f"{option} is {quoted(value)}; use {listing(list(answers), 'or')}.")
        if not 1 <= self.alike <= MAX_MACHINES:
            raise InputError(
                f"The number of machines alike is {self.alike}; enter 1 to the limit of {MAX_MACHINES} machines."
            )

    def answered(self, **answers: Any) -> Self:
        """With these options, among which a role's is spelled like `time_column`.

        A role's answer for one sheet leaves those for the others.
        """
        columns = dict(self.columns)
        for option in ROLE_OF_OPTION.keys() & answers.keys():
            keys: str | Sequence[str] = answers.pop(option)
            keys, role = keys.split(SEVERAL) if isinstance(keys, str) else keys, ROLE_OF_OPTION[option]
            sheets = set(map(_sheet_of, keys)) or {""}
            columns[role] = (*(key for key in columns.get(role, ()) if _sheet_of(key) not in sheets), *keys)
        return replace(self, columns=columns, **answers)


def _sheet_of(key: str) -> str:
    return key.rpartition("!")[0]


class Question(InputError):
    """The file can be read in several ways. Setting `option` to one of the `answers` settles it."""

    def __init__(self, text: str, option: str, answers: Mapping[str, str] | None = None) -> None:
        super().__init__(text)
        self.option, self.answers = option, dict(answers or ANSWERS[option])


def which_sheet(names: Sequence[str], noun: str) -> Question:
    text = f"The sheets {listing([*map(quoted, names)])} could each hold the {noun}."
    return Question(text, "sheet", {name: name for name in names})


def no_such_sheet(name: str, names: Iterable[str]) -> InputError:
    return InputError(f"There is no sheet {quoted(name)}. Use {listing([*map(quoted, names)], 'or')}.")


class MissingColumn(InputError):
    """No column was found for a role that the list needs. The user may still point `option` at one."""

    def __init__(self, text: str, option: str) -> None:
        super().__init__(text)
        self.option = option


class NeedsCalendar(InputError):
    """The list holds dates, and there is no calendar to place them in."""
