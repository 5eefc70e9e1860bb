"""Putting reopened work in the place of a visitor's pages."""

import hashlib

from msched.model.errors import InputError
from msched.ui.visitor.following import take_as_in_step
from msched.ui.visitor.input_states import Lead
from msched.ui.visitor.page_state import PageState
from msched.ui.visitor.saved_work.reopening import NewerWork, Reopened, reopened_work
from msched.ui.visitor.visitor_state import Address, VisitorState


def digest_of(address: Address) -> str:
    return hashlib.sha256(ascii((address.page, sorted(address.query.items()))).encode()).hexdigest()[:16]


def restore_from_file(visitor: VisitorState, content: bytes) -> Reopened | None:
    """Its pages take the place of the visitor's, and the others stay."""
    try:
        work = reopened_work(content)
    except InputError as fault:
        visitor.notices = [f"The saved work was not opened. {fault}"]
        return None
    _adopt(visitor, work)
    return work


def restore_from_browser(visitor: VisitorState, entry: object) -> None:
    """After a reload all is as it was. Another link than the last one wins, and the rest is kept beside it."""
    storage = visitor.storage
    if storage.has_received or not isinstance(entry, dict):
        return
    storage.has_received, storage.is_lasting = True, entry.get("lasting") is True
    if not entry.get("work"):
        return
    try:
        work = reopened_work(str(entry["work"]).encode(errors="replace"))
    except InputError as fault:
        visitor.notices = [f"The work that this browser kept was not reopened. {fault}"]
        storage.holds_newer_work = isinstance(fault, NewerWork)
        return
    first = storage.first_address
    linked = visitor.pages.get(first.page) if first and first.query else None
    if first and linked and first.page in work.pages and entry.get("address") != digest_of(first):
        work.pages[first.page] = _beside_link(linked, work.pages[first.page])
    _adopt(visitor, work)
    if linked:
        take_as_in_step(visitor, visitor.pages[linked.family.name])


def _adopt(visitor: VisitorState, work: Reopened) -> None:
    visitor.notices = work.faults
    visitor.list_lead = Lead(work.list_lead, visitor.list_lead.turn + 1)
    visitor.calendar_lead = Lead(work.calendar_lead, visitor.calendar_lead.turn + 1)
    for name, state in work.pages.items():
        if shown := visitor.pages.get(name):
            state.tab = shown.tab  # The browser has it open already.
        visitor.pages[name] = state
        take_as_in_step(visitor, state)


def _beside_link(linked: PageState, kept: PageState) -> PageState:
    linked.baselines, linked.habits, linked.job_edit = kept.baselines, kept.habits, kept.job_edit
    linked.replan = kept.replan
    if linked.scenario is None:
        linked.show_saved_plan, linked.before_adoption = kept.show_saved_plan, kept.before_adoption
        linked.remark = kept.remark
        linked.upload, linked.scenario = kept.upload, kept.scenario
        linked.following.lineage = kept.following.lineage
    is_own = linked.awaited is not None
    for source, settings in kept.settings_by_source.items():
        if is_own or source != linked.source:
            linked.settings_by_source[source] = settings
    for source, machines in kept.machines_by_source.items():
        if is_own or source != linked.source:
            linked.machines_by_source[source] = machines
    return linked
