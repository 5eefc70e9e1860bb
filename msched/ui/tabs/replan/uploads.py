"""Reading the files that come during the week: a fresh export, rush orders and enquiries."""

import contextlib
from collections.abc import Callable, Sequence
from typing import TypeVar

from msched.files.meaning.job_lists import ListReader
from msched.files.meaning.sources import File
from msched.files.options import Question, ReadOptions
from msched.model.errors import InputError
from msched.problems.shop.problem import Shop
from msched.ui.elements.questions import put_question
from msched.ui.elements.widgets import uploader
from msched.ui.tabs.replan.basis import Basis
from msched.ui.tabs.replan.controls import show_fault
from msched.ui.visitor.page_state import PageState
from msched.ui.visitor.replan_state import FileUse
from msched.ui.visitor.upload_reading import options_for
from msched.ui.visitor.upload_state import Upload

Read = TypeVar("Read")
Reader = Callable[[Sequence[File], Shop, ReadOptions], Read]


def file_input(basis: Basis, label: str, use: FileUse, then: Callable[[], None] = lambda: None) -> None:
    page = basis.view.state

    def receive(name: str, content: bytes) -> None:
        page.replan.files[use] = _with_habit(page, Upload(name, content))
        then()

    uploader(label, f"replan:{use}:file", receive)


def _with_habit(page: PageState, upload: Upload) -> Upload:
    """An export like the one that the list came from is read in the same way."""
    if page.habits:
        reader = ListReader(page.family.columns, options_for(page, upload))
        with contextlib.suppress(InputError):
            reader.read(upload.files)
        if reader.previews and (habit := page.habits.get(reader.previews[0].header or ())):
            upload.follow(habit)
    return upload


def reading_of(basis: Basis, use: FileUse, read: Reader[Read]) -> Read | None:
    """None without a file. Raises the reader's InputError."""
    state = basis.state
    if (upload := state.files.get(use)) is None:
        return None
    options = upload.answers
    key = (tuple(upload.files), repr(options), basis.view.digest)
    if use not in state.answers or state.answers[use][0] != key:
        try:
            state.answers[use] = key, read(upload.files, basis.shop, options)
        except InputError as fault:
            state.answers[use] = key, fault
    outcome: Read | InputError = state.answers[use][1]
    if isinstance(outcome, InputError):
        raise outcome.with_traceback(None)
    return outcome


def shown_reading(basis: Basis, use: FileUse, read: Reader[Read]) -> Read | None:
    """Likewise, but the reader's question or refusal is shown."""
    try:
        return reading_of(basis, use, read)
    except Question as question:
        put_question(question, f"replan:{use}:answer", basis.state.files[use].answer)
    except InputError as fault:
        show_fault(fault)
    return None
