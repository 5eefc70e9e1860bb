"""Recognising units and the words in cells, from the lists in `vocabulary.toml`."""

import re

from msched.files.spelling.words import fold, folded, word_lists

_WORDS = word_lists("vocabulary.toml")
# With the full-width brackets of East Asian keyboards.
_OPENING, _CLOSING = r"(\[{\uff08\uff3b\u3010", r")\]}\uff09\uff3d\u3011"
BRACKETS = re.compile(f"[{_OPENING}]([^{_OPENING}{_CLOSING}]*)[{_CLOSING}]")

TIME_UNITS = ("h", "min", "s")
UNITS: dict[str, str] = {word: unit for unit, words in _WORDS["units"].items() for word in folded(words)}
_PRIORITIES = {
    word: float(weight) for weight, words in _WORDS["priorities"].items() for word in folded(words)
}
_CELLS = {
    kind: folded(_WORDS["cells"][kind])
    for kind in (
        "total",
        "summary",
        "count",
        "any_machine",
        "yes",
        "no",
        "finished",
        "cancelled",
        "running",
        "not_begun",
        "not_done",
        "held",
    )
}
COMMON_HANGUL = set(_WORDS["cells"]["common_hangul"])
_BLANKS = set(_WORDS["cells"]["blank"])
MONTHS = {name: n for n, names in enumerate(_WORDS["cells"]["months"], 1) for name in folded(names.split())}


def says(cell: str, kind: str) -> bool:
    """Whether the whole cell is one of a list's words, such as "finished"."""
    return fold(cell) in _CELLS[kind]


def unit_named(word: str) -> str | None:
    return UNITS.get(fold(word))


def priority_named(cell: str) -> float | None:
    """The weight of "High" or "2 - High"."""
    return _PRIORITIES.get(re.sub(r"^p?\d+ | \d+$| priority$", "", fold(cell)))


def without_brackets(header: str) -> str:
    return BRACKETS.sub(" ", header[:200]).strip()


def unbracketed(cell: str) -> str:
    return re.sub(f"^[{_OPENING}]+|[{_CLOSING}]+$", "", cell)


def is_total(cell: str) -> bool:
    return not cell.startswith(("=", "@")) and says(without_brackets(cell), "total")


def mentions_total(cell: str) -> bool:
    return any(word in _CELLS["total"] for word in fold(cell).split()[:2])


def is_blank(cell: str) -> bool:
    return cell.lower() in _BLANKS


def is_dash(cell: str) -> bool:
    return cell in _BLANKS and not any(map(str.isalpha, cell))
