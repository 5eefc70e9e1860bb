"""Numbers and names in sentences."""

import math
import re
from collections.abc import Sequence
from datetime import date, datetime

_HALF_CHARACTERS = re.compile(r"[\ud800-\udfff]")


def tidy(value: float) -> float:
    """Drop floating-point noise, so that 0.1 + 0.2 is 0.3."""
    return float(f"{value:.14g}")


def plain(value: float) -> float:
    """The same number, as an int where it is whole."""
    return int(value) if value == int(value) else value


def exact(value: float) -> str:
    """A number as the user would type it."""
    return f"{value:.15g}"


def rounded(value: float, unit: str | None = None) -> str:
    """A number for reading: three significant digits below 1, then two decimals, and none from a million."""
    decimals = 2 if value == 0 or abs(value) >= 1 else 2 - math.floor(math.log10(abs(value)))
    value = round(value) if abs(value) >= 1e6 else value
    text = f"{value:,.{decimals}f}".rstrip("0").rstrip(".")
    if unit == "%":
        return f"{text}%"
    return f"{text} {unit}" if unit else text


def in_minutes(time: float, unit: str) -> float:
    return time / 60 if unit == "s" else time * (60 if unit == "h" else 1)


def span_text(time: float, unit: str | None) -> str:
    """A length of time as people say it: minutes up to an hour and a half, and then hours."""
    if unit is None:
        return rounded(time)
    minutes = in_minutes(time, unit)
    if unit == "s" and time < 90:
        return rounded(time, unit)
    if 0 < minutes < 90 and round(minutes, 6) != 60:
        return rounded(minutes, "min")
    return rounded(minutes / 60, "h")


def date_text(value: date) -> str:
    """With the time of day if the value has one."""
    day = f"{value:%a} {value.day} {value:%b}"
    return f"{day} {value:%H:%M}" if isinstance(value, datetime) else day


def percent(share: float) -> str:
    size = abs(share) * 100
    if 0 < size < 0.01:
        return "under 0.01%"
    return f"{size:,.0f}%" if size >= 10 else f"{size:.2g}%"


def encodable(text: str) -> str:
    """JSON can hold half a character, such as a cut-off emoji, which no file or page can. U+FFFD stands for it."""
    return text if text.isascii() else _HALF_CHARACTERS.sub("\ufffd", text)


def quoted(value: object) -> str:
    text = encodable(str(value))
    return f"'{text[:60]}…'" if len(text) > 60 else f"'{text}'"


def listing(items: Sequence[str], joiner: str = "and", most: int = 12) -> str:
    if len(items) > most:
        return f"{', '.join(items[:most])} {joiner} {len(items) - most:,} more"
    return f"{', '.join(items[:-1])} {joiner} {items[-1]}" if len(items) > 1 else "".join(items)


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}" if count == 1 else f"{count:,} {noun}s"
