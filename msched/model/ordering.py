"""How much of an order another order keeps."""

from bisect import bisect_left
from collections.abc import Hashable, Sequence
from typing import TypeVar

Entry = TypeVar("Entry", bound=Hashable)


def longest_in_order(entries: Sequence[Entry], earlier_order: Sequence[Entry]) -> set[Entry]:
    """A largest set of the entries that both orders run alike: a longest increasing subsequence."""
    rank = {entry: index for index, entry in enumerate(earlier_order)}
    tails: list[int] = []
    lengths = []
    for entry in entries:
        lengths.append(bisect_left(tails, rank[entry]))
        tails[lengths[-1] : lengths[-1] + 1] = [rank[entry]]
    kept, wanted = set(), len(tails) - 1
    for entry, length in zip(reversed(entries), reversed(lengths), strict=True):
        if length == wanted:
            kept.add(entry)
            wanted -= 1
    return kept
