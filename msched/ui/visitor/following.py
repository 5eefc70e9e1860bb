"""The visitor's own list, unit and calendar follow them to every page that can hold them."""

import contextlib
import secrets
from dataclasses import replace

from msched.exports.csv_files import csv_bytes, step_list_cells
from msched.files.meaning.job_lists import ListReader
from msched.model.errors import InputError
from msched.model.orders import OrderList
from msched.model.text import quoted, tidy
from msched.ui.visitor.input_states import Lead
from msched.ui.visitor.page_state import PageState, sample
from msched.ui.visitor.upload_reading import current_attempt, options_for
from msched.ui.visitor.upload_state import Upload
from msched.ui.visitor.visitor_state import VisitorState


def note_changes(visitor: VisitorState, state: PageState) -> None:
    """After a run: the page on which the list or the calendar last changed leads the others."""
    following, name = state.following, state.family.name
    if state.list_version not in (None, following.list_version):
        visitor.list_lead = following.list_lead = Lead(name, visitor.list_lead.turn + 1)
        following.lineage = following.lineage or secrets.token_hex(4)
        following.offer = following.refusal = None
    if _timing(state) != following.timing and (_has_own_unit(state) or _has_own_calendar(state)):
        visitor.calendar_lead = following.calendar_lead = Lead(name, visitor.calendar_lead.turn + 1)
    take_as_seen(state)


def take_as_seen(state: PageState) -> None:
    state.following.list_version, state.following.timing = state.list_version, _timing(state)


def catch_up(visitor: VisitorState, state: PageState) -> None:
    """The page does not follow the changes made so far."""
    state.following.list_lead, state.following.calendar_lead = visitor.list_lead, visitor.calendar_lead


def take_as_in_step(visitor: VisitorState, state: PageState) -> None:
    """The page neither follows nor leads until something changes."""
    catch_up(visitor, state)
    take_as_seen(state)


def follow(visitor: VisitorState, state: PageState) -> None:
    """Before a run. A list that the visitor brought or edited on this very page is never replaced unasked."""
    following = state.following
    if (following.list_lead, following.calendar_lead) == (visitor.list_lead, visitor.calendar_lead):
        return
    lead = visitor.pages.get(visitor.list_lead.page or "")
    if lead and following.list_lead != visitor.list_lead and lead.list_version is not None:
        if (state.upload or state.scenario or state.list_version) and not state.is_list_borrowed:
            following.offer = lead.family.name
        else:
            borrow_list(lead, state)
    lead = visitor.pages.get(visitor.calendar_lead.page or "")
    if lead and following.calendar_lead != visitor.calendar_lead:
        _follow_timing(lead, state)
    take_as_in_step(visitor, state)


def borrow_list(lead: PageState, state: PageState) -> None:
    """With its unit and calendar. A page that cannot hold it stays as it is, and says why."""
    title = quoted(lead.family.description.title)
    state.following.offer = state.following.refusal = None
    try:
        upload = _upload_for(lead, state)
    except InputError as fault:
        state.following.refusal = f"Your list from the page {title} does not fit this page. {fault}"
        return
    if upload is not None:
        state.open_list(upload)
        state.unit, state.calendar = lead.unit, replace(lead.calendar)
        state.remark = f"This list, its unit and its calendar come from the page {title}."
        state.following.lineage, state.following.borrowed = lead.following.lineage, state.list_version
        take_as_seen(state)


def _upload_for(lead: PageState, state: PageState) -> Upload | None:
    """The file itself if this page reads the same jobs from it, and else the jobs with a row for each step."""
    own = lead.upload if lead.source == "upload" else None
    if own:
        base = current_attempt(lead, own).base
    else:
        base = lead.edited_base(lead.job_edit) if lead.source == "edit" and lead.job_edit else lead.scenario
    if base is None:
        return None
    base = lead.unset_variant(base).base
    if own:
        with contextlib.suppress(InputError):
            copy = Upload(own.name, own.content, own.answers, own.further, header=own.header)
            return _checked(copy, base.orders(), lead, state)
    return _checked(
        Upload("Your list as a table of steps", csv_bytes(*step_list_cells(base))), base.orders(), lead, state
    )


def _checked(upload: Upload, wanted: OrderList, lead: PageState, state: PageState) -> Upload:
    reader = ListReader(state.family.columns, options_for(lead, upload))
    orders = reader.read(upload.files).orders
    if _work_of(orders) != _work_of(wanted):
        raise InputError("Its steps and machines would mean something else here.")
    upload.dates_seen = reader.dates
    return upload


def _work_of(orders: OrderList) -> list[object]:
    """Without the names of machines, which a page for one machine drops."""
    return [
        (
            order.name,
            [sorted(map(tidy, step.times.values())) for step in order.steps if any(step.times.values())],
        )
        for order in orders.orders
    ]


def _follow_timing(lead: PageState, state: PageState) -> None:
    """Another list of the visitor's own keeps its calendar, and a sample keeps the unit of its times."""
    is_same_list = state.list_version is not None and state.following.lineage == lead.following.lineage
    if is_same_list and lead.list_version is not None:
        state.unit, state.calendar = lead.unit, replace(lead.calendar)
    elif state.list_version is None:
        if _has_own_calendar(lead):
            state.calendar = replace(lead.calendar)
        if lead.list_version is None and _has_own_unit(lead):
            state.unit = lead.unit


def _timing(state: PageState) -> tuple[object, ...]:
    return state.unit, state.calendar.in_use


def _has_own_unit(state: PageState) -> bool:
    return state.list_version is not None or state.unit != sample(state.family.name, state.sample_name).unit


def _has_own_calendar(state: PageState) -> bool:
    return state.calendar.is_own and state.calendar.in_use is not None
