"""Shifts as people type them, one to a line or parted by semicolons."""

import re
from typing import Any

from msched.model.errors import InputError
from msched.model.shifts import DAYS
from msched.model.text import quoted

_DAY = "|".join(DAYS)
_SHIFT = re.compile(rf"((?:(?:{_DAY})(?:[-–](?:{_DAY}))?[ ,]+)+)(\d\d?:\d\d) ?[-–] ?(\d\d?:\d\d)")


def parse_shifts(text: str) -> list[dict[str, Any]]:
    shifts = []
    for line in filter(None, map(str.strip, text.replace(";", "\n").splitlines())):
        if not (match := _SHIFT.fullmatch(line.title())):
            raise InputError(
                f"The shift {quoted(line)} is not understood. Write it like Mon-Fri 06:00-14:00."
            )
        days = []
        for first, last in re.findall(rf"({_DAY})(?:[-–]({_DAY}))?", match[1]):
            begin = DAYS.index(first)
            days += [
                DAYS[(begin + ahead) % 7] for ahead in range((DAYS.index(last or first) - begin) % 7 + 1)
            ]
        shifts.append({"days": days, "from": match[2], "to": match[3]})
    return shifts
