"""What a change of the inputs entails: a file is read, its dates call for a calendar, and settings are checked."""

import contextlib
from dataclasses import replace

from msched.catalog.parameters import as_text
from msched.files.options import ReadOptions
from msched.model.errors import InputError
from msched.model.orders import OrderList
from msched.studies.variants import Variant
from msched.ui.workspace.inputs import Inputs
from msched.ui.workspace.list_settings import follows_the_jobs, renumbered
from msched.ui.workspace.uploads import Habit, Upload

_MOST_HABITS = 5


def reconciled(inputs: Inputs) -> tuple[Inputs, str | None]:
    """With a notice of any setting that had to be left."""
    if inputs.source == "upload" and inputs.upload:
        inputs = _as_read(_with_dates_seen(_with_habits(inputs)))
    inputs, left_out = _with_awaited_settings(inputs)
    inputs, reset = _with_checked_settings(_with_typed_intervals(inputs))
    return inputs, reset or left_out


def with_habit(inputs: Inputs, upload: Upload) -> Upload:
    """A file like one before it is read in the same way."""
    header = upload.attempt(inputs.family, inputs.options_for(upload)).header
    if header is None:
        return upload
    upload = replace(upload, header=header)
    return upload.following(inputs.habits[header]) if header in inputs.habits else upload


def _with_habits(inputs: Inputs) -> Inputs:
    assert inputs.upload
    upload = with_habit(inputs, inputs.upload) if inputs.upload.header is None else inputs.upload
    if upload.header is None:
        return inputs
    habits = {header: habit for header, habit in inputs.habits.items() if header != upload.header}
    if upload.habit() != Habit(ReadOptions(), ()):
        habits = dict([*habits.items(), (upload.header, upload.habit())][-_MOST_HABITS:])
    return replace(inputs, upload=upload, habits=habits)


def _with_dates_seen(inputs: Inputs) -> Inputs:
    assert inputs.upload and inputs.attempt
    dates = tuple(inputs.attempt.dates)
    if not dates or dates == inputs.upload.dates_seen:
        return inputs
    upload = replace(inputs.upload, dates_seen=dates)
    return replace(inputs, upload=upload, calendar=inputs.calendar.suited_to(dates))


def _as_read(inputs: Inputs) -> Inputs:
    assert inputs.upload
    upload, earlier = inputs.upload, inputs.upload.last_read
    if inputs.reading is None or (orders := inputs.reading.orders) is earlier:
        return inputs
    if earlier:
        inputs = _for_another_reading(inputs, earlier, orders)
    if orders.changeovers and not (earlier and earlier.changeovers):
        # Last week's would hide the file's own.
        inputs = inputs.tuned(machines=replace(inputs.tuning.machines, changeovers=None))
    return replace(inputs, upload=replace(upload, last_read=orders))


def _for_another_reading(inputs: Inputs, before: OrderList, after: OrderList) -> Inputs:
    """Another sheet or column of the same file can make it another list."""
    if (before.names, before.machines) == (after.names, after.machines) or not inputs.unset.unset:
        return inputs
    variant = inputs.unset.unset
    if before.names != after.names:
        inputs = inputs.without_settings(follows_the_jobs, variant)
    if before.machines != after.machines:
        listed = [p.name for p in variant.parameters if p.kind == "intervals" and p.name in inputs.settings]
        moved = {name: renumbered(inputs.settings[name], before, after) for name in listed}
        inputs = inputs.with_settings(moved).tuned(typed_intervals=None, set_aside={})
    return inputs


def _with_awaited_settings(inputs: Inputs) -> tuple[Inputs, str | None]:
    if not (inputs.awaited and inputs.source == "upload" and inputs.built.variant):
        return inputs, None
    settings, notice = inputs.awaited.settings_for(inputs.built.variant)
    return replace(inputs, awaited=None).with_settings(settings), notice


def _with_typed_intervals(inputs: Inputs) -> Inputs:
    rows = inputs.tuning.typed_intervals
    if rows is None or (variant := inputs.built.variant) is None:
        return inputs
    with contextlib.suppress(InputError):
        spans, _ = inputs.read_intervals(rows, variant.base.machine_names)
        typed = {p.name: spans for p in variant.parameters if p.kind == "intervals" and p.is_shown}
        if any(inputs.settings.get(name) != spans for name in typed):
            return inputs.with_settings(typed)
    return inputs


def _with_checked_settings(inputs: Inputs) -> tuple[Inputs, str | None]:
    """A value may be text from a link, or have been made for another list."""
    variant: Variant | None = inputs.built.variant
    if variant is None:
        return inputs, None
    settings, notice = dict(inputs.settings), None
    for p in (p for p in variant.parameters if p.name in inputs.settings):
        try:
            value = p.checked(variant.settings[p.name])
        except InputError as fault:
            del settings[p.name]
            notice = f"A setting does not suit this list and was reset: {fault}"
            continue
        if p.is_moment and as_text(value) == as_text(p.value):
            # Set to the time that it has anyway, a date would stop following the calendar.
            del settings[p.name]
        elif value != variant.settings[p.name]:
            settings[p.name] = value
    return (inputs if settings == inputs.settings else inputs.tuned(settings=settings)), notice
