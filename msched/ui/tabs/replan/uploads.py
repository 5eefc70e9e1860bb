"""The files that come during the week: a fresh export, rush orders and enquiries."""

from msched.files.added_orders import Added, read_added_orders
from msched.files.options import Question
from msched.model.errors import InputError
from msched.ui.elements.displays import show_fault
from msched.ui.elements.questions import put_question
from msched.ui.tabs.replan.basis import Basis
from msched.ui.workspace.commands.replanning import FileUse, answer_for_file
from msched.ui.workspace.corrections import OrderUse


def added_orders(basis: Basis, use: OrderUse) -> Added | InputError | None:
    """None without a file."""
    answers = basis.state.answers
    if (upload := basis.drafts.files.get(use)) is None:
        return None
    key = (tuple(upload.files), repr(upload.answers), basis.view.workspace.inputs.digest)
    if use not in answers or answers[use][0] != key:
        try:
            answers[use] = key, read_added_orders(upload.files, basis.shop, upload.answers)
        except InputError as fault:
            answers[use] = key, fault.with_traceback(None)
    outcome: Added | InputError = answers[use][1]
    return outcome


def show_refusal(basis: Basis, use: FileUse, fault: InputError) -> None:
    if isinstance(fault, Question):
        put_question(fault, f"replan:{use}:answer", basis.view.state.action(answer_for_file, use))
    else:
        show_fault(fault)
