"""Comparing words whatever their case, accents and punctuation."""

import re
import tomllib
import unicodedata
from collections.abc import Iterable
from importlib import resources
from typing import Any

LONGEST_HEADER = 80
_UNDOTTED = str.maketrans("ıł", "il")
_SPELLED_OUT = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue"})


def word_lists(file: str) -> dict[str, Any]:
    return tomllib.loads(resources.files(__package__).joinpath(file).read_text("utf-8"))


def fold(text: str) -> str:
    """Lower-case words without accents or punctuation. CamelCase is split."""
    spaced = re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z]|ID\b)", " ", text[:LONGEST_HEADER])
    if spaced.isascii():
        return " ".join(re.findall(r"[a-z0-9]+", spaced.lower()))
    letters = unicodedata.normalize("NFKD", spaced.casefold().translate(_UNDOTTED))
    bare = "".join(c for c in letters if not unicodedata.combining(c))
    return " ".join(re.findall(r"[^\W_]+", unicodedata.normalize("NFC", bare)))


def folded(words: Iterable[str]) -> set[str]:
    """With the spelling for keyboards without umlauts as well."""
    return {fold(variant) for word in words for variant in (word, word.translate(_SPELLED_OUT))}


def is_unspaced(word: str) -> bool:
    """Korean, Chinese and Japanese join their words."""
    return word[0] >= "\u3000"


def any_of(words: set[str]) -> re.Pattern[str]:
    longest_first = sorted(words, key=lambda word: (-len(word), word))
    return re.compile("|".join(word if is_unspaced(word) else rf"\b{word}\b" for word in longest_first))
