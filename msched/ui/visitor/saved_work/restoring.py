"""Putting reopened work in the place of a visitor's pages."""

import hashlib
from dataclasses import replace

from msched.model.errors import InputError
from msched.ui.visitor.following import take_as_in_step
from msched.ui.visitor.page_state import Lead, PageState
from msched.ui.visitor.saved_work.reopening import NewerWork, Reopened, reopened_work
from msched.ui.visitor.visitor_state import Address, VisitorState
from msched.ui.workspace.plans import TITLES
from msched.ui.workspace.workspace import Workspace


def digest_of(address: Address) -> str:
    return hashlib.sha256(ascii((address.page, sorted(address.query.items()))).encode()).hexdigest()[:16]


def restore_from_file(visitor: VisitorState, content: bytes, page: str) -> Reopened | None:
    """Its pages take the place of the visitor's, as a step that can be undone.

    A page that it merely has a plan of the sample for is no reason to touch the visitor's, unless it is this one.
    """
    try:
        work = reopened_work(content)
    except InputError as fault:
        visitor.notices = [f"The saved work was not opened. {fault}"]
        return None
    for name, state in list(work.pages.items()):
        if (shown := visitor.pages.get(name)) and shown.workspace.holds_own_work:
            if name == page or state.workspace.holds_own_work:
                state.history = shown.history.followed_by(state.workspace)
            else:
                del work.pages[name]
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
        work.pages[first.page] = _beside_link(linked, work.pages[first.page], "plan" in first.query)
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


def _beside_link(linked: PageState, kept: PageState, has_plan: bool) -> PageState:
    link, linked.history = linked.workspace, kept.history
    linked.do(_as_linked, link, has_plan)
    linked.baselines, linked.schedule = kept.baselines, kept.schedule
    return linked


def _as_linked(kept: Workspace, link: Workspace, has_plan: bool) -> Workspace:
    """Where the link describes the scenario that was kept, and has no plan, the kept plan stays."""
    old, new = kept.inputs, link.inputs
    if new.scenario is None:
        new = replace(
            old, source=new.source, sample_name=new.sample_name, awaited=new.awaited, unit=new.unit,
            calendar=new.calendar, seed=new.seed,
        )  # fmt: skip
    inputs = replace(new, habits=old.habits, edit=old.edit, tunings=old.tunings)
    if not new.awaited:
        inputs = inputs.tuned(**vars(link.inputs.tuning))
    linked = replace(kept, inputs=inputs, limits=link.limits, notice=link.notice)
    if has_plan:
        own_order = link.own_order or kept.own_order
        return replace(linked, follows=link.follows, plan=link.plan, search=link.search, own_order=own_order)
    is_the_same = link.follows == kept.follows or (link.follows is None and kept.follows in TITLES)
    return linked if is_the_same else replace(linked, follows=link.follows, plan=None)
