"""The numbers that a list gives a job's steps, and how a job remembers them."""

import re
import unicodedata
from collections.abc import Mapping, Sequence

TITLE = "Listed as"
"""Among a job's other columns. It must have no role, since a saved list is read again."""
_NUMBER = re.compile(r"(?:[^\W\d]+\W*)?([0-9]{1,9})(?:\.0)?")
_RECORD = re.compile(r"steps? [0-9]{1,9}(?:, [0-9]{1,9})*")


def number_in(cell: str) -> int | None:
    """Of 10, 0010 or "Op 10"."""
    return int(match[1]) if (match := _NUMBER.fullmatch(unicodedata.normalize("NFKC", cell))) else None


def record_of(cells: Sequence[str]) -> str | None:
    """None for 1, 2, 3 and for 10, 20, 30, which the steps' places tell."""
    numbers = list(map(number_in, cells))
    places = range(1, len(cells) + 1)
    if None in numbers or numbers in (list(places), [10 * place for place in places]):
        return None
    return f"step{'s' * (len(numbers) > 1)} {', '.join(map(str, numbers))}"


def recorded(info: Mapping[str, str], steps: int) -> list[int] | None:
    """None as well if the job's steps have been edited since."""
    text = info.get(TITLE, "")
    numbers = list(map(int, re.findall(r"[0-9]+", text))) if _RECORD.fullmatch(text) else []
    return numbers if len(numbers) == steps else None
