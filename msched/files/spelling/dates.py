"""Dates as people write them."""

import re
import unicodedata
from collections.abc import Iterable
from datetime import date, datetime, time, timedelta

from msched.files.spelling.amounts import NearDayZero
from msched.files.spelling.vocabulary import MONTHS, is_blank
from msched.files.spelling.words import fold

_TIME = re.compile(r"[t ,]+(오전|오후)? ?(\d{1,2}):(\d\d)(?::(\d\d)(?:\.\d+)?)? ?([ap]m|uhr|h)?$")
_YEAR_FIRST = re.compile(r"(\d{4})[-/.년年] ?(\d{1,2})[-/.월月] ?(\d{1,2})[.일日]?|(20\d\d)(\d\d)(\d\d)")
_YEAR_LAST = re.compile(r"(\d{1,2})([-/.]) ?(\d{1,2})\2 ?(\d{4}|\d\d)")
_EXCEL_EPOCH = datetime(1899, 12, 30)
_WEEKDAY = re.compile(r"^[^\W\d]{2,10}\.?,? (?=\d+[-/.]\d)")
_NO_DATES = {
    (0, 0, 0), (1, 1, 1), (100, 1, 1), (1000, 1, 1), (1753, 1, 1), (1899, 12, 30), (1899, 12, 31), (1900, 1, 0),
    (1900, 1, 1), (1970, 1, 1), (2999, 12, 31), (4712, 12, 31), (9999, 1, 1), (9999, 9, 9), (9999, 12, 30),
    (9999, 12, 31), (9999, 99, 99),
}  # fmt: skip
"""The zeros, and the first and last days, of common databases."""
_LAST_EXCEL_DAY = "2958465"
_ANY_TIME = re.compile(r"[-t ,]+(오전|오후)? ?\d{1,2}(:\d\d|\.\d\d\.\d\d\b).*|(?<=\d)(z|\+\d\d:\d\d)$")
_DIGITS_ONLY = re.compile(r"(\d{4})(\d\d)(\d\d)(?:t?\d{6}z?)?")


def is_no_date(cell: str) -> bool:
    """Whether a cell among dates is how a database says that there is none, at whatever time of day."""
    if isinstance(cell, NearDayZero) or cell == _LAST_EXCEL_DAY:
        return True
    text = _ANY_TIME.sub("", _plain_text(cell))
    if digits := _DIGITS_ONLY.fullmatch(text):
        text = "-".join(digits.groups())
    return not _NO_DATES.isdisjoint(_fields(text).values())


def _plain_text(cell: str) -> str:
    return _WEEKDAY.sub("", unicodedata.normalize("NFKC", cell[:60]).lower())


def date_readings(cell: str) -> dict[str, date | datetime]:
    """The date under each order of day and month that it fits; with its time of day if it has one."""
    text = _plain_text(cell)
    clock = _TIME.search(text)
    found: dict[str, date | datetime] = {}
    for order, (year, month, day) in _fields(text[: clock.start()] if clock else text).items():
        try:
            value = date(year, month, day)
            found[order] = datetime.combine(value, time()) + _time_of_day(clock) if clock else value
        except (ValueError, OverflowError):
            continue
    return found


def _fields(text: str) -> dict[str, tuple[int, int, int]]:
    both = ("day-first", "month-first")
    if match := _YEAR_FIRST.fullmatch(text):
        year, month, day = (int(part) for part in match.groups() if part)
        return dict.fromkeys(both, (year, month, day))
    if match := _YEAR_LAST.fullmatch(text):
        first, second, year = int(match[1]), int(match[3]), _year(match[4])
        orders = {"day-first": (year, second, first), "month-first": (year, first, second)}
        # No common convention writes the month first with dots.
        return {"day-first": orders["day-first"]} if match[2] == "." else orders
    words = fold(text).split()
    months = [MONTHS[word] for word in words if word in MONTHS]
    numbers = [found[1] for word in words if (found := re.fullmatch(r"([0-9]{1,4})(st|nd|rd|th|er)?", word))]
    if not months or len(numbers) != 2:
        return {}
    of_day, of_year = numbers if len(numbers[0]) <= 2 and int(numbers[0]) <= 31 else numbers[::-1]
    return dict.fromkeys(both, (_year(of_year), months[-1], int(of_day)))


def _year(digits: str) -> int:
    return int(digits) + (2000 if len(digits) <= 2 else 0)


def _time_of_day(clock: re.Match[str]) -> timedelta:
    half = {"오전": "am", "오후": "pm"}.get(clock[1], clock[5])
    hour, minute, second = int(clock[2]), int(clock[3]), int(clock[4] or 0)
    if half in ("am", "pm"):
        hour = hour % 12 + (12 if half == "pm" else 0)
    if max(minute, second) > 59 or (hour, minute, second) > (24, 0, 0):
        raise ValueError(clock[0])
    return timedelta(hours=hour, minutes=minute, seconds=second)


def excel_day(cell: str) -> date | None:
    """A date that lost its format is Excel's count of days. Those from 2010 to 2050 are known as such."""
    if not re.fullmatch(r"[45][0-9]{4}([.,][0-9]+)?", cell):
        return None
    moment = _EXCEL_EPOCH + timedelta(minutes=round(float(cell.replace(",", ".")) * 1440))
    if not 2010 <= moment.year <= 2050:
        return None
    return moment if moment.hour or moment.minute else moment.date()


def excel_days(cells: Iterable[str]) -> list[date]:
    """Empty unless all are such counts, within three years. Working times would be spread wider."""
    values = [excel_day(cell) for cell in cells if not is_blank(cell)]
    days = [date.fromordinal(value.toordinal()) for value in values if value]
    return days if days and len(days) == len(values) and (max(days) - min(days)).days < 1100 else []


def date_orders(cells: Iterable[str]) -> set[str]:
    """The orders that some cell can only be read with."""
    return {order for cell in cells if len(found := date_readings(cell)) == 1 for order in found}
