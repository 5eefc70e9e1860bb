"""Numbers and durations as people write them."""

import re
import unicodedata
from collections.abc import Iterable
from fractions import Fraction
from typing import NamedTuple

from msched.files.spelling.headers import is_piece
from msched.files.spelling.vocabulary import unit_named

_GROUPED = r"[1-9]\d{{0,2}}(?:[{0} '’]\d{{3}})+"
_FORMS = {
    "point": re.compile(rf"(?:{_GROUPED.format(',')}|\d+)(?:\.\d*)?(?:e[+-]?\d{{1,3}})?|\.\d+", re.ASCII),
    "comma": re.compile(rf"(?:{_GROUPED.format('.')}|\d+)(?:,\d+)?(?:e[+-]?\d{{1,3}})?|,\d+", re.ASCII),
}
_CLOCK = re.compile(r"(\d+):([0-5]\d)(?::([0-5]\d(?:[.,]\d+)?))? ?(h|min)?", re.ASCII)
_PART = re.compile(r"([0-9.,](?:[0-9.,'’]| (?=[0-9]{3})|e[+-]?(?=[0-9]))*) ?([^\W\d_]*)\.? ?")
_PLAIN = re.compile(r"\d{1,14}(?:\.(?:\d\d?|\d{4,20}))?", re.ASCII)
_LONGEST = 40


class Stored(str):
    """A number that a workbook stored as one, so that its point is surely a decimal point."""


class NearDayZero(Stored):
    """A duration that a workbook shows as a date in 1899 or 1900. Among dates, it stands for none."""


class Uncalculated(str):
    """A workbook's formula that has no result."""


class Written(NamedTuple):
    """A cell as a sum of numbers, still in text, each with its unit if it has one."""

    parts: tuple[tuple[str, str | None], ...]
    negative: bool
    is_clock: bool = False
    is_stored: bool = False


def is_plain(cell: str) -> bool:
    """Whether `float` gives the cell's only reading. Three decimals might be a group of thousands."""
    return _PLAIN.fullmatch(cell) is not None


def parse(cell: str) -> Written | None:
    if len(cell) > _LONGEST:
        return None
    if is_plain(cell):
        return Written(((cell, None),), negative=False, is_stored=isinstance(cell, Stored))
    text = unicodedata.normalize("NFKC", cell).lower().replace("−", "-").removeprefix("'")
    negative = text.startswith("-")
    if text.startswith(("-", "+")):
        text = text[1:]
    if clock := _CLOCK.fullmatch(text):
        digits = [part.replace(",", ".") for part in clock.groups()[:3] if part]
        units = ("min", "s") if clock[4] == "min" and not clock[3] else ("h", "min", "s")
        return Written(
            tuple(zip(digits, units, strict=False)), negative, is_clock=not clock[4], is_stored=True
        )
    parts: list[tuple[str, str | None]] = []
    position = 0
    while position < len(text):
        part = _PART.match(text, position)
        if not part or not readings(part[1]):
            return None
        unit = unit_named(part[2]) if part[2] else "min" if parts and parts[-1][1] == "h" else None
        if unit == "physical" or (unit is None and (part[2] or parts or part.end() < len(text))):
            return None
        parts.append((part[1], unit))
        position = part.end()
    return Written(tuple(parts), negative, is_stored=isinstance(cell, Stored)) if parts else None


def is_value(cell: str) -> bool:
    return is_plain(cell) or (bool(cell) and parse(cell) is not None)


def without_pieces(cell: str) -> str:
    """ "40 pcs" is 40."""
    number, _, word = cell.rpartition(" ")
    return type(cell)(number) if number and (is_piece(word) or unit_named(word) == "physical") else cell


def is_count(cell: str) -> bool:
    return is_value(without_pieces(cell))


def readings(number: str) -> dict[str, Fraction]:
    """The number's value under each decimal mark that it fits."""
    if number.isdigit():
        return dict.fromkeys(_FORMS, Fraction(int(number)))
    values = {}
    for mark, form in _FORMS.items():
        if form.fullmatch(number):
            digits = re.sub(r"[ '’,]" if mark == "point" else r"[ '’.]", "", number).replace(",", ".")
            values[mark] = Fraction(digits)
    return values


def decimal_marks(cells: Iterable[str]) -> set[str]:
    """The decimal marks that some cell can only be read with."""
    marks: set[str] = set()
    for cell in cells:
        written = parse(cell) if "," in cell or "." in cell else None
        if written is None or written.is_stored:
            continue
        for number, _ in written.parts:
            if len(values := readings(number)) == 1:
                marks |= values.keys()
    return marks


def rough_values(cell: str) -> list[float]:
    """What a cell could be, in its own unit or in hours. Enough to recognise a total."""
    written = parse(cell)
    if written is None:
        return []
    hours = {"min": 1 / 60, "s": 1 / 3600}
    options = [
        [float(min(v, Fraction(10**30))) * hours.get(u or "", 1) for v in readings(n).values()]
        for n, u in written.parts
    ]
    return [sum(map(min, options)), sum(map(max, options))]
