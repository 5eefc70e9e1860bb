"""Field types of the scenario format, and plain messages for values that do not fit them."""

import math
import numbers
from collections.abc import Mapping, Sequence
from typing import Annotated, Any, Self, cast

from pydantic import BaseModel, BeforeValidator, ConfigDict, ValidationError
from pydantic_core import ErrorDetails

from msched.model.limits import MAX_NUMBER
from msched.model.text import encodable, exact, listing, quoted


def _number(value: object) -> float:
    if isinstance(value, bool) or not isinstance(value, int | float | numbers.Real):
        raise ValueError(f"is {'empty' if value is None else quoted(value)}; enter a number")
    number = cast(float, value)
    if abs(number) > MAX_NUMBER:
        raise ValueError("is infinite or past the limit of 1e15; enter a smaller number")
    if math.isnan(number):
        raise ValueError("is NaN (not a number); enter a number")
    return float(number) or 0.0  # Never −0.


def _amount(value: object) -> float:
    if (number := _number(value)) < 0:
        raise ValueError(f"is {exact(number)}, which is negative; enter 0 or more")
    return number


def _whole(least: int, value: object) -> int:
    amount = _amount(value)
    if amount < least or amount != int(amount):
        raise ValueError(f"is {exact(amount)}; enter a whole number of {least} or more")
    return int(amount)


def _name(value: object) -> str:
    if isinstance(value, int) and not isinstance(value, bool):
        return str(value)
    if not isinstance(value, str) or not value.strip():
        raise ValueError("is empty or not text; enter a name")
    if encodable(value) != value:
        raise ValueError("holds a character that is not valid Unicode; type it again")
    return value


Amount = Annotated[float, BeforeValidator(_amount)]
Number = Annotated[float, BeforeValidator(_number)]
Count = Annotated[int, BeforeValidator(lambda value: _whole(1, value))]
Tally = Annotated[int, BeforeValidator(lambda value: _whole(0, value))]
Name = Annotated[str, BeforeValidator(_name)]
Text = Annotated[str, BeforeValidator(lambda value: encodable(value) if isinstance(value, str) else value)]
Fields = Mapping[str, Any]
"""A record written as a dict. Type checkers would allow only the record, so each problem types its `__init__`."""


class Record(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True, populate_by_name=True)

    def with_fields(self, **values: Any) -> Self:
        """A copy with these values, which are not checked."""
        return self.model_copy(update=values)


def explain(error: ValidationError, data: Mapping[str, Any]) -> str:
    details = error.errors(include_url=False)
    lines = [_sentence(detail, data) for detail in details[:10]]
    if len(details) > len(lines):
        lines.append(f"There are {len(details) - len(lines):,} more faults.")
    return "\n".join(lines)


def _sentence(detail: ErrorDetails, data: Mapping[str, Any]) -> str:
    owner, path = _owner(detail["loc"], data)
    field = " ".join(f"entry {part + 1}" if isinstance(part, int) else part for part in path)
    subject = ": ".join(filter(None, [owner, field]))
    if detail["type"] == "extra_forbidden":
        place = ": ".join(filter(None, [owner, " ".join(map(str, path[:-1]))])) or "The scenario"
        return f"{place} has the unknown key {quoted(path[-1])}; remove it or correct its spelling."
    if detail["type"] == "missing":
        return f"{subject} is missing; add it."
    if detail["type"] == "value_error":
        fault = str(detail["ctx"]["error"])
        return f"{subject} {fault}." if subject else fault
    wanted = "Input should be an object" if detail["type"] == "model_type" else detail["msg"]
    return f"{subject} is {quoted(detail['input'])}. {wanted.replace('tuple', 'list')}."


def _owner(path: Sequence[int | str], data: Mapping[str, Any]) -> tuple[str, Sequence[int | str]]:
    """Split off the job or machine that a field belongs to. Its number in the list is no row of a file."""
    if len(path) < 2 or path[0] not in ("jobs", "machines") or not isinstance(path[1], int):
        return "", path
    entries = data[str(path[0])]
    entry = entries[path[1]] if isinstance(entries, list | tuple) else None
    name = entry.get("name") if isinstance(entry, Mapping) else None
    label = f" {quoted(ascii(name) if 'name' in path else name)}" if name else ""
    owner = f"{str(path[0])[:-1].capitalize()}{label} (entry {path[1] + 1})"
    if len(path) > 3 and path[2] == "steps" and isinstance(path[3], int):
        return f"{owner}, step {path[3] + 1}", path[4:]
    return owner, path[2:]


def require_unique(names: Sequence[str], noun: str) -> None:
    seen: set[str] = set()
    for name in names:
        if name in seen:
            entries = [str(entry) for entry, other in enumerate(names, 1) if other == name]
            raise ValueError(
                f"The {noun} name {quoted(name)} is repeated, in entries {listing(entries)}. "
                f"Give each {noun} its own name."
            )
        seen.add(name)
