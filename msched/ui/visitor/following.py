"""The visitor's own list, unit and calendar follow them to every page that can hold them."""

import contextlib
from dataclasses import replace

from msched.catalog.family import Family
from msched.exports.csv_files import csv_bytes, step_list_cells
from msched.model.errors import InputError
from msched.model.orders import OrderList
from msched.model.text import quoted, tidy
from msched.ui.visitor.page_state import Lead, PageState
from msched.ui.visitor.visitor_state import VisitorState
from msched.ui.workspace.commands.lists import open_list
from msched.ui.workspace.inputs import Inputs, sample
from msched.ui.workspace.uploads import Upload
from msched.ui.workspace.workspace import Workspace


def note_changes(visitor: VisitorState, state: PageState) -> None:
    """The page on which the list or the calendar last changed leads the others."""
    following, name, inputs = state.following, state.family.name, state.inputs
    if inputs.list_version not in (None, following.list_version):
        visitor.list_lead = following.list_lead = Lead(name, visitor.list_lead.turn + 1)
        following.offer = following.refusal = None
    if _timing(inputs) != following.timing and (_has_own_unit(inputs) or _has_own_calendar(inputs)):
        visitor.calendar_lead = following.calendar_lead = Lead(name, visitor.calendar_lead.turn + 1)
    take_as_seen(state)


def take_as_seen(state: PageState) -> None:
    state.following.list_version, state.following.timing = state.inputs.list_version, _timing(state.inputs)


def catch_up(visitor: VisitorState, state: PageState) -> None:
    """The page does not follow the changes made so far."""
    state.following.list_lead, state.following.calendar_lead = visitor.list_lead, visitor.calendar_lead


def take_as_in_step(visitor: VisitorState, state: PageState) -> None:
    """The page neither follows nor leads until something changes."""
    catch_up(visitor, state)
    take_as_seen(state)


def follow(visitor: VisitorState, state: PageState) -> None:
    """A list that the visitor brought, edited or planned by hand on this very page is never replaced unasked."""
    following = state.following
    if (following.list_lead, following.calendar_lead) == (visitor.list_lead, visitor.calendar_lead):
        return
    lead = visitor.pages.get(visitor.list_lead.page or "")
    if lead and following.list_lead != visitor.list_lead and lead.inputs.list_version is not None:
        if _is_its_own(state.workspace):
            following.offer = lead.family.name
        else:
            borrow_list(lead, state)
    lead = visitor.pages.get(visitor.calendar_lead.page or "")
    if lead and following.calendar_lead != visitor.calendar_lead:
        state.do(_with_timing_of, lead.inputs)
    take_as_in_step(visitor, state)


def _is_its_own(workspace: Workspace) -> bool:
    inputs = workspace.inputs
    has_own_list = (inputs.upload or inputs.scenario or inputs.list_version) and not inputs.is_borrowed
    return bool(has_own_list or workspace.own_order or workspace.corrections.count)


def borrow_list(lead: PageState, state: PageState) -> None:
    """With its unit and calendar. A page that cannot hold it stays as it is, and says why."""
    state.following.offer = state.following.refusal = None
    try:
        upload = _upload_for(lead.inputs, state.family)
    except InputError as fault:
        title = quoted(lead.family.description.title)
        state.following.refusal = f"Your list from the page {title} does not fit this page. {fault}"
        return
    if upload is not None:
        state.do(_with_list_of, lead.inputs, upload)
        take_as_seen(state)


def _with_list_of(workspace: Workspace, lead: Inputs, upload: Upload) -> Workspace:
    opened = open_list(workspace, upload)
    remark = (
        f"This list, its unit and its calendar come from the page {quoted(lead.family.description.title)}."
    )
    timing = replace(opened.inputs, unit=lead.unit, calendar=lead.calendar)
    return opened.with_inputs(replace(timing, remark=remark, lineage=lead.lineage, is_borrowed=True))


def _upload_for(lead: Inputs, family: Family) -> Upload | None:
    """The file itself if this page reads the same jobs from it, and else the jobs with a row for each step."""
    if lead.unset.fault:
        raise lead.unset.fault
    if lead.unset.unset is None:
        return None
    base = lead.unset.unset.base
    if (own := lead.upload) and lead.source == "upload":
        with contextlib.suppress(InputError):
            copy = Upload(own.name, own.content, own.answers, own.further, header=own.header)
            return _checked(copy, base.orders(), lead, family)
    steps = Upload("Your list as a table of steps", csv_bytes(*step_list_cells(base)))
    return _checked(steps, base.orders(), lead, family)


def _checked(upload: Upload, wanted: OrderList, lead: Inputs, family: Family) -> Upload:
    attempt = upload.attempt(family, lead.options_for(upload))
    if attempt.fault:
        raise attempt.fault
    if attempt.reading is None or _work_of(attempt.reading.orders) != _work_of(wanted):
        raise InputError("Its steps and machines would mean something else here.")
    return replace(upload, dates_seen=tuple(attempt.dates))


def _work_of(orders: OrderList) -> list[object]:
    """Without the names of machines, which a page for one machine drops."""
    return [
        (
            order.name,
            [sorted(map(tidy, step.times.values())) for step in order.steps if any(step.times.values())],
        )
        for order in orders.orders
    ]


def _with_timing_of(workspace: Workspace, lead: Inputs) -> Workspace:
    """Another list of the visitor's own keeps its calendar, and a sample keeps the unit of its times."""
    inputs = workspace.inputs
    if inputs.list_version is None:
        if _has_own_calendar(lead):
            inputs = replace(inputs, calendar=lead.calendar)
        if lead.list_version is None and _has_own_unit(lead):
            inputs = replace(inputs, unit=lead.unit)
    elif lead.list_version is not None and inputs.lineage == lead.lineage:
        inputs = replace(inputs, unit=lead.unit, calendar=lead.calendar)
    return workspace.with_inputs(inputs)


def _timing(inputs: Inputs) -> tuple[object, ...]:
    return inputs.unit, inputs.calendar.in_use


def _has_own_unit(inputs: Inputs) -> bool:
    return (
        inputs.list_version is not None or inputs.unit != sample(inputs.problem_name, inputs.sample_name).unit
    )


def _has_own_calendar(inputs: Inputs) -> bool:
    return inputs.calendar.is_own and inputs.calendar.in_use is not None
