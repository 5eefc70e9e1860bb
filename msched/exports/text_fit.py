"""How much room a text takes on paper, in the widths of a digit. Fonts differ, so it errs on the wide side."""

import functools
import math
import re
import unicodedata

_CONTROLS = re.compile(r"[\x00-\x1f\x7f-\x9f\ufffe\uffff]")
"""With the two noncharacters that XML cannot hold."""


@functools.lru_cache(maxsize=4096)
def _letter_width(letter: str) -> float:
    if unicodedata.east_asian_width(letter) in "WF":
        return 2.0
    if letter in "MWmw@%":
        return 1.7
    if letter in " .,:;'()/-ijlftrI":
        return 0.7
    return 1.3 if letter.isupper() else 1.0


def width_of(text: str) -> float:
    return sum(map(_letter_width, text))


def widest_word(text: str) -> float:
    return max(map(width_of, text.split()), default=0)


def line_count(text: str, width: float) -> int:
    """Lines break between words, and inside a word that is wider than the line."""
    lines, used = 0, width
    for word in map(width_of, text.split()):
        if used + _letter_width(" ") + word <= width:
            used += _letter_width(" ") + word
        else:
            taken = math.ceil(word / width - 1e-9)
            lines, used = lines + taken, word - (taken - 1) * width
    return lines


def one_line(text: str, most: int) -> str:
    """Of at most so many characters."""
    text = " ".join((text if text.isprintable() else _CONTROLS.sub(" ", text)).split())
    return text if len(text) <= most else f"{text[: most - 1].rstrip()}…"
