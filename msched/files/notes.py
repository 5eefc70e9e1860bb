"""What a reader tells the user about a file."""

from typing import Self

_MOST_REMARKS = 200


class Notes:
    """Each text stands once. Cautions come first and are never cut."""

    def __init__(self) -> None:
        self._cautions: dict[str, None] = {}
        self._remarks: dict[str, None] = {}

    def caution(self, text: str) -> None:
        """For what changes the meaning: a rule not applied, a job left out, a time worked out."""
        self._cautions[text] = None

    def remark(self, text: str) -> None:
        self._remarks[text] = None

    def add(self, other: "Notes", prefix: str = "") -> Self:
        self._cautions |= dict.fromkeys(prefix + text for text in other._cautions)
        self._remarks |= dict.fromkeys(prefix + text for text in other._remarks)
        return self

    @property
    def cautions(self) -> list[str]:
        return list(self._cautions)

    @property
    def remarks(self) -> list[str]:
        remarks = list(self._remarks)
        more = len(remarks) - _MOST_REMARKS
        return [*remarks[:_MOST_REMARKS], f"There are {more:,} more notes."] if more > 0 else remarks

    @property
    def texts(self) -> list[str]:
        return [*self.cautions, *self.remarks]
