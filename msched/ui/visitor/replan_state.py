"""What the Replan and Promise tabs remember."""

from collections.abc import Hashable
from dataclasses import dataclass, field
from typing import Any, Literal

from msched.model.result import Result
from msched.ui.elements.widgets import Choice
from msched.ui.visitor.replan_entries import Entries
from msched.ui.visitor.upload_state import Upload

FileUse = Literal["export", "rush", "enquiry"]
Form = Literal["down", "step", "cancel", "rush", "export"]


@dataclass
class ReplanState:
    entries: Entries = field(default_factory=Entries)
    files: dict[FileUse, Upload] = field(default_factory=dict)
    held: Result | None = None
    """The plan that the entries speak of. A search that is run again could give another, with another past."""

    form: Form | None = "down"
    """The one that is open."""
    to_cancel: Choice[str] = field(default_factory=Choice)
    chosen_step: Choice[tuple[str, int]] = field(default_factory=Choice)
    pinned_machine: Choice[str] = field(default_factory=Choice)
    not_before: str = ""
    pressed: str | None = None
    """The button of a form, until a run has dealt with it."""
    answers: dict[str, tuple[Hashable, Any]] = field(default_factory=dict)
    """The latest of each kind, with what it was made from. It is the same after a visit to another tab."""

    @property
    def correction_count(self) -> int:
        entries = self.entries
        lists = entries.down, entries.progress, entries.cancelled, entries.added, entries.pins
        return sum(len(own) for own in lists) + ("export" in self.files)

    @property
    def is_begun(self) -> bool:
        return bool(self.entries.at or self.correction_count)

    def after_corrections(self) -> "ReplanState":
        """A fresh start, but for the enquiry and the time to keep."""
        entries = Entries(keep=self.entries.keep, enquiry=self.entries.enquiry.model_copy(deep=True))
        return ReplanState(entries, {use: file for use, file in self.files.items() if use == "enquiry"})
