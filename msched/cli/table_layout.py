"""A table as lines of text. Rich's own tables take a millisecond for each row of a plan."""

import functools
from collections.abc import Iterator, Sequence
from itertools import zip_longest

from rich.cells import cell_len, chop_cells

_GAP = "   "
_NARROWEST = 4


def table_lines(
    headings: Sequence[str], rows: Sequence[Sequence[str]], width: int, rule: str
) -> Iterator[str]:
    """If the table would be wider than `width`, the cells of its widest columns go on in further lines."""
    columns = zip(headings, *rows, strict=True)
    needed = [max(cell_len(line) for text in set(column) for line in text.split("\n")) for column in columns]
    widths = _narrowed(needed, width - len(_GAP) * len(needed) + 1)
    folded = functools.cache(_folded)
    blanks = [" " * own for own in widths]

    def lines_of(row: Sequence[str]) -> Iterator[str]:
        for pieces in zip_longest(*map(folded, row, widths)):
            yield f" {_GAP.join([piece or blank for piece, blank in zip(pieces, blanks, strict=True)])}".rstrip()

    if headings:
        yield from lines_of(headings)
        yield rule * (sum(widths) + len(_GAP) * len(widths) - 1)
    for row in rows:
        yield from lines_of(row)


def _narrowed(widths: list[int], room: int) -> list[int]:
    widths = [min(width, max(room, _NARROWEST)) for width in widths]
    while sum(widths) > room and max(widths) > _NARROWEST:
        widths[widths.index(max(widths))] -= 1
    return widths


def _folded(text: str, width: int) -> list[str]:
    """Padded to the width. A line breaks at a space, and inside a word that is wider than the line."""
    lines = []
    for paragraph in text.split("\n"):
        lines += [paragraph] if cell_len(paragraph) <= width else _wrapped(paragraph, width)
    return [line + " " * (width - cell_len(line)) for line in lines]


def _wrapped(text: str, width: int) -> list[str]:
    lines: list[str] = []
    for word in text.split():
        if lines and cell_len(f"{lines[-1]} {word}") <= width:
            lines[-1] += f" {word}"
        else:
            lines += chop_cells(word, width)
    return lines
