"""The large parts of saved work: files, scenarios and plans, each packed once."""

import base64
import functools
import zlib
from collections.abc import Callable, Sequence
from typing import NamedTuple

from msched.model.errors import InputError
from msched.model.limits import MAX_FILE_BYTES, LimitError
from msched.ui.visitor.inflating import inflated

MOST_UNPACKED_BYTES = 30 * 2**20


class Packed(NamedTuple):
    text: str
    unpacked_bytes: int


class PackedCache:
    """Work is saved after every run of a page, and its large parts seldom change."""

    def __init__(self) -> None:
        # Holding the owner keeps its id from being used again.
        self._earlier: dict[int, tuple[object, Packed]] = {}
        self._current: dict[int, tuple[object, Packed]] = {}

    def packed(self, owner: object, content: Callable[[], bytes]) -> Packed:
        entry = self._current.get(id(owner)) or self._earlier.get(id(owner)) or (owner, _packed(content))
        self._current[id(owner)] = entry
        return entry[1]

    def drop_unused(self) -> None:
        self._earlier, self._current = self._current, {}


def _packed(content: Callable[[], bytes]) -> Packed:
    try:
        data = content()
    except InputError:  # A scenario past the limit for a file.
        return Packed("", MOST_UNPACKED_BYTES + 1)
    return Packed(base64.b64encode(zlib.compress(data)).decode(), len(data))


class PartWriter:
    """A part that several pages share stands once."""

    def __init__(self, cache: PackedCache) -> None:
        self._cache = cache
        self._places: dict[str, int] = {}
        self.unpacked_bytes = 0

    def add(self, owner: object, content: Callable[[], bytes]) -> int:
        part = self._cache.packed(owner, content)
        self.unpacked_bytes += 0 if part.text in self._places else part.unpacked_bytes
        return self._places.setdefault(part.text, len(self._places))

    @property
    def texts(self) -> list[str]:
        return list(self._places)


class PartReader:
    def __init__(self, texts: Sequence[str]) -> None:
        self._texts, self._room = texts, MOST_UNPACKED_BYTES
        self.content = functools.cache(self._unpacked)

    def _unpacked(self, place: int) -> bytes:
        most = min(self._room, MAX_FILE_BYTES)
        try:
            content = inflated(base64.b64decode(self._texts[place]), most)
        except (IndexError, ValueError):
            content = None
        if content is None:
            raise InputError("A list or plan in it is cut short or altered.")
        if len(content) > most:
            raise LimitError("Unpacked, it is past the limit of 10 MB for one list, or of 30 MB in all.")
        self._room -= len(content)
        return content
