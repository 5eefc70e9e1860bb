"""A workbook's cell as the text that Excel shows, with all its digits."""

import functools
import re
from datetime import date, datetime, time, timedelta
from typing import Any

from msched.files.spelling.amounts import Stored
from msched.files.spelling.vocabulary import unit_named

_EXCEL_DAY_ZERO = datetime(1899, 12, 31)
_LITERAL = re.compile(r'"([^"]*)"|\\(.)')
_TYPED_DIGITS = 12


def cell_text(value: Any, number_format: str | None) -> str:
    if isinstance(value, time):
        value = datetime.combine(_EXCEL_DAY_ZERO, value)
    if isinstance(value, datetime) and value < _EXCEL_DAY_ZERO + timedelta(days=59):
        value -= _EXCEL_DAY_ZERO
    if isinstance(value, timedelta):
        minutes, seconds = divmod(abs(round(value.total_seconds())), 60)
        sign = "-" if value < timedelta() else ""
        return f"{sign}{minutes // 60}:{minutes % 60:02}:{seconds:02}"
    if isinstance(value, datetime):
        moment = (value + timedelta(milliseconds=500)).replace(microsecond=0)
        is_day = moment.time() == time() and not _shows_hours(number_format or "")
        return moment.date().isoformat() if is_day else moment.isoformat(" ")
    if isinstance(value, date):
        return value.isoformat()
    if isinstance(value, bool) or not isinstance(value, int | float):
        return str(value)
    value = without_noise(value)
    digits = len(number_format) if number_format and set(number_format) == {"0"} else 0
    number = str(int(value)).zfill(digits) if value == int(value) else repr(value)
    return Stored(f"{number} {unit}" if (unit := _unit_in(number_format or "")) else number)


def without_noise(value: float) -> float:
    """A date is a count of days with 11 good decimals, so `=(End-Start)*24` gives 4.000000000116 for 4 hours.

    A number with more digits than anyone types moves to a whole number, or a tenth of a second in hours, if it
    is nearer than that error can be.
    """
    if value == int(value) or (
        float(f"{value:.{_TYPED_DIGITS}g}") == value and abs(value - round(value)) > 1e-9
    ):
        return value
    for steps, error in ((1, 1e-6), (36_000, 2e-8)):
        nearest = round(value * steps) / steps
        if abs(value - nearest) <= min(error, 1e-6 * abs(value)):
            return nearest
    shorter = float(f"{value:.{_TYPED_DIGITS}g}")
    return shorter if abs(shorter - value) <= 1e-15 * abs(value) else value


@functools.lru_cache(maxsize=256)
def _shows_hours(number_format: str) -> bool:
    return "h" in re.sub(r"\[[^\]]*\]", "", _LITERAL.sub("", number_format)).lower()


@functools.lru_cache(maxsize=256)
def _unit_in(number_format: str) -> str:
    """As in `0 "min"` or `0.0\\ \\h`."""
    literal = "".join(map("".join, _LITERAL.findall(number_format.partition(";")[0]))).strip()
    return literal if unit_named(re.split(r"[/ ]", literal)[0]) else ""
