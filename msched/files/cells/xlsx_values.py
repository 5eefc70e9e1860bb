"""A workbook's cell as the text that Excel shows, with all its digits."""

import contextlib
import functools
import re
from datetime import date, datetime, time, timedelta
from typing import Any

from msched.files.spelling.amounts import NearDayZero, Stored
from msched.files.spelling.vocabulary import unit_named

_DAY_ZERO_OF_1900 = datetime(1899, 12, 31)
_LONGEST_DURATION = timedelta(days=59)
"""Excel's day 60 is 29 February 1900, which never was."""
_EAST_ASIAN_DATE_FORMATS = {*range(27, 37), *range(50, 59)}
"""The numbers of Excel's own dates and times in Korean, Chinese and Japanese. openpyxl calls them "General"."""
_ESCAPED_RETURN = re.compile(r"_x000[Dd]_\n?")
_LITERAL = re.compile(r'"([^"]*)"|\\(.)')
_TYPED_DIGITS = 12


def cell_text(cell: Any, epoch: datetime) -> str:
    """`epoch` is the workbook's, which counts its days from 1900 or from 1904."""
    value = cell.value
    if isinstance(value, str):  # openpyxl leaves a carriage return as Excel escapes it.
        return _ESCAPED_RETURN.sub("\n", value)
    if cell.data_type == "n" and cell.style_array.numFmtId in _EAST_ASIAN_DATE_FORMATS:
        from openpyxl.utils.datetime import from_excel

        with contextlib.suppress(OverflowError):
            value = from_excel(value, epoch)
    return _text(value, cell.number_format, max(epoch, _DAY_ZERO_OF_1900))


def _text(value: Any, number_format: str, day_zero: datetime) -> str:
    if isinstance(value, time):
        value = datetime.combine(day_zero, value)
    if isinstance(value, datetime) and value < day_zero + _LONGEST_DURATION:
        if not _shows("y", number_format):
            return _duration_text(value - day_zero)
        if value >= day_zero:
            return NearDayZero(_duration_text(value - day_zero))
    if isinstance(value, timedelta):
        return _duration_text(value)
    if isinstance(value, datetime):
        # A database's "no date" may end at 23:59:59.997, and must keep its day.
        rounding = timedelta(milliseconds=500 if 1900 < value.year < 2999 else 0)
        moment = (value + rounding).replace(microsecond=0)
        is_day = moment.time() == time() and not _shows("h", number_format)
        return moment.date().isoformat() if is_day else moment.isoformat(" ")
    if isinstance(value, date):
        return value.isoformat()
    if isinstance(value, bool) or not isinstance(value, int | float):
        return str(value)
    value = without_noise(value)
    digits = len(number_format) if set(number_format) == {"0"} else 0
    number = str(int(value)).zfill(digits) if value == int(value) else repr(value)
    return Stored(f"{number} {unit}" if (unit := _unit_in(number_format)) else number)


def _duration_text(value: timedelta) -> str:
    minutes, seconds = divmod(abs(round(value.total_seconds())), 60)
    sign = "-" if value < timedelta() else ""
    return f"{sign}{minutes // 60}:{minutes % 60:02}:{seconds:02}"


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
def _shows(letter: str, number_format: str) -> bool:
    """Such as "h" for the hour."""
    return letter in re.sub(r"\[[^\]]*\]", "", _LITERAL.sub("", number_format)).lower()


@functools.lru_cache(maxsize=256)
def _unit_in(number_format: str) -> str:
    """As in `0 "min"` or `0.0\\ \\h`."""
    literal = "".join(map("".join, _LITERAL.findall(number_format.partition(";")[0]))).strip()
    return literal if unit_named(re.split(r"[/ ]", literal)[0]) else ""
