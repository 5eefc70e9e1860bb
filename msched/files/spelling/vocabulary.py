"""Recognising headers, units and labels, from the word lists in `vocabulary.toml`."""

import functools
import re
import tomllib
import unicodedata
from importlib import resources

_WORDS = tomllib.loads(resources.files(__package__).joinpath("vocabulary.toml").read_text("utf-8"))
# With the full-width brackets of East Asian keyboards.
_OPENING, _CLOSING = r"(\[{\uff08\uff3b\u3010", r")\]}\uff09\uff3d\u3011"
_BRACKETS = re.compile(f"[{_OPENING}]([^{_OPENING}{_CLOSING}]*)[{_CLOSING}]")
_LONGEST_HEADER = 80

NAME_ROLES = ("job", "label", "number")


def fold(text: str) -> str:
    """Lower-case words without accents or punctuation. CamelCase is split."""
    spaced = re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z]|ID\b)", " ", text[:_LONGEST_HEADER])
    bare = "".join(
        c for c in unicodedata.normalize("NFKD", spaced.casefold()) if not unicodedata.combining(c)
    )
    return " ".join(re.findall(r"[^\W_]+", unicodedata.normalize("NFC", bare)))


def _folded(words: list[str]) -> set[str]:
    """With the spelling for keyboards without umlauts as well."""
    spelled_out = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue"})
    return {fold(variant) for word in words for variant in (word, word.translate(spelled_out))}


_WITHIN: dict[str, set[str]] = {
    role: _folded(lists.get("within", [])) for role, lists in _WORDS["roles"].items()
}
_WHOLE: dict[str, set[str]] = {
    role: _folded(lists.get("whole", [])) | _WITHIN[role] for role, lists in _WORDS["roles"].items()
}
_UNITS: dict[str, str] = {word: unit for unit, words in _WORDS["units"].items() for word in _folded(words)}
_TOTALS, _SUMMARIES, _MACHINE_STEMS = (
    _folded(_WORDS["cells"][k]) for k in ("total", "summary", "machine_stem")
)
COMMON_HANGUL = set(_WORDS["cells"]["common_hangul"])
_BLANKS = set(_WORDS["cells"]["blank"])
MONTHS = {name: n for n, names in enumerate(_WORDS["cells"]["months"], 1) for name in _folded(names.split())}


@functools.lru_cache(maxsize=1)
def _patterns() -> dict[str, re.Pattern[str]]:
    return {role: _any_of(words) for role, words in _WITHIN.items() if words}


@functools.lru_cache(maxsize=1)
def _detail_patterns() -> dict[str, re.Pattern[str]]:
    return {detail: _any_of(_folded(words)) for detail, words in _WORDS["details"].items()}


def _any_of(words: set[str]) -> re.Pattern[str]:
    """Korean and Chinese words are found inside longer ones, since those scripts join them."""
    return re.compile("|".join(word if word[0] >= "\u3000" else rf"\b{word}\b" for word in sorted(words)))


def detail_of(header: str) -> str | None:
    """What a header stands for among the columns that only a list of steps has."""
    words = fold(without_unit(header))
    return next((detail for detail, pattern in _detail_patterns().items() if pattern.search(words)), None)


def role_of(header: str) -> str | None:
    """What a header stands for. One with a number in it, such as "Job 3", is a name and has no role."""
    if header.strip() == "#":
        return "number"
    words = fold(without_unit(header).split("/")[0].split("\\")[0]) or fold(header)
    if not words or re.search(r"\d", words):
        return None
    role = next((role for role, known in _WHOLE.items() if words in known), None)
    role = role or next((role for role, pattern in _patterns().items() if pattern.search(words)), None)
    if role == "weight" and unit_of(header) == "mass":
        return "other"
    return role or ("time" if _UNITS.get(words) in ("h", "min") else None)


def unit_named(word: str) -> str | None:
    return _UNITS.get(fold(word))


def unit_of(header: str) -> str | None:
    """The unit in a header's brackets, or else in its last word. "mm:ss" is a unit too."""
    if re.search(r"(?<![h:])\b(mm?|min):(ss?|sec)\b", header[:_LONGEST_HEADER].lower()):
        return "mm:ss"
    if re.search(r"\bhh?:(mm?|min)\b", header[:_LONGEST_HEADER].lower()):
        return "h"
    for inside in reversed(_BRACKETS.findall(header)):
        if len(inside) == 1 and inside.isupper() and inside != "H":
            continue  # "Press (S)" is a name.
        if units := [_UNITS[word] for word in fold(inside).split() if word in _UNITS]:
            return units[0]
    *before, last = fold(header).split() or [""]
    # A lone letter may be a machine's name, and Korean 시간 means "time" as well as "hours".
    is_unit = last != "시간" and (
        len(last) > 1 or (bool(before) and last in "hs분" and _names_a_time(before))
    )
    return _UNITS.get(last) if is_unit or header.strip() == "h" else None


def _names_a_time(words: list[str]) -> bool:
    return any(word in _WITHIN["time"] | _WITHIN["due"] for word in words)


def without_unit(header: str) -> str:
    return _BRACKETS.sub(" ", header[:200]).strip()


def unbracketed(cell: str) -> str:
    return re.sub(f"^[{_OPENING}]+|[{_CLOSING}]+$", "", cell)


def machine_name(header: str) -> str:
    """The header less a unit in brackets at its end; other brackets are part of the name."""
    last = re.search(rf"{_BRACKETS.pattern}$", header[:200])
    return header[: last.start()].strip() if last and unit_of(last[0]) in ("h", "min", "s") else header


def is_total(cell: str) -> bool:
    return not cell.startswith(("=", "@")) and fold(without_unit(cell)) in _TOTALS


def mentions_total(cell: str) -> bool:
    return any(word in _TOTALS for word in fold(cell).split()[:2])


def is_summary(cell: str) -> bool:
    return fold(cell) in _SUMMARIES


def is_blank(cell: str) -> bool:
    return cell.lower() in _BLANKS


def is_dash(cell: str) -> bool:
    return cell in _BLANKS and not any(map(str.isalpha, cell))


def is_numbered_machine(cell: str) -> bool:
    match = re.fullmatch(r"(\D+?) ?\d+", fold(without_unit(cell)))
    return bool(match and match[1] in _MACHINE_STEMS)
