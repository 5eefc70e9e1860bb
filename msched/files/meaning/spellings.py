"""Names that differ only in how they were typed."""

import unicodedata

from msched.files.notes import Notes
from msched.model.text import quoted


def spelling_key(name: str) -> str:
    return " ".join(unicodedata.normalize("NFKC", name).casefold().rstrip(".").split())


class Spellings:
    """In a file, "saw" and "Saw." are one machine or family. In the editor, names stay as typed."""

    def __init__(self, notes: Notes, as_typed: bool = False) -> None:
        self._notes, self._as_typed = notes, as_typed
        self._firsts: dict[tuple[str, str], str] = {}

    def first(self, kind: str, name: str) -> str:
        if self._as_typed or not name:
            return name
        first = self._firsts.setdefault((kind, spelling_key(name)), name)
        if first != name:
            self._notes.remark(f"{quoted(name)} was read as the {kind} {quoted(first)}.")
        return first
