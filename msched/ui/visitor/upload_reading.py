"""Reading a visitor's upload, with their habits for such files and a calendar for its dates."""

from dataclasses import replace
from datetime import date

from msched.files.meaning.job_lists import ListReader
from msched.files.meaning.reading import Reading
from msched.files.options import ReadOptions
from msched.model.errors import InputError
from msched.ui.visitor.page_state import PageState
from msched.ui.visitor.upload_state import Attempt, Habit, Upload

_MOST_HABITS = 5


def options_for(state: PageState, upload: Upload) -> ReadOptions:
    return replace(upload.answers, unit=upload.answers.unit or state.unit, calendar=state.calendar.in_use)


def current_attempt(state: PageState, upload: Upload) -> Attempt:
    attempt = _attempt(state, upload)
    if upload.header is None and attempt.previews and attempt.previews[0].header:
        upload.header = attempt.previews[0].header
        if habit := state.habits.get(upload.header):
            upload.follow(habit)
            attempt = _attempt(state, upload)
    if upload.header is not None:
        _keep_habit(state, upload.header, upload.habit())
    if attempt.dates and attempt.dates != upload.dates_seen:
        upload.dates_seen = attempt.dates
        state.calendar.suit(attempt.dates, date.today())
        attempt = _attempt(state, upload)
    return attempt


def _keep_habit(state: PageState, header: tuple[str, ...], habit: Habit) -> None:
    state.habits.pop(header, None)
    if habit != Habit(ReadOptions(), ()):
        state.habits = dict([*state.habits.items(), (header, habit)][-_MOST_HABITS:])


def _attempt(state: PageState, upload: Upload) -> Attempt:
    options = options_for(state, upload)
    if upload.attempt and (upload.attempt.options, upload.attempt.further) == (options, upload.further):
        return upload.attempt
    reader, reading, base, fault = ListReader(state.family.columns, options), None, None, None
    try:
        reading = reader.read(upload.files)
        base = state.base_of_list(reading)
    except InputError as error:
        reading, fault = None, error.with_traceback(None)  # Its frames hold the whole file.
    if reading:
        _carry_over(state, upload.latest_reading or (reading if upload.is_reopened else None), reading)
        upload.latest_reading = reading
    shown = reader.previews, reader.sheet_names, reader.has_hidden, reader.dates
    upload.attempt = Attempt(options, upload.further, *shown, reading, base, fault)
    return upload.attempt


def _carry_over(state: PageState, earlier: Reading | None, reading: Reading) -> None:
    if earlier:
        state.reread(earlier.orders, reading.orders)
    if reading.orders.changeovers and not (earlier and earlier.orders.changeovers):
        # Last week's would hide the file's own.
        state.set_machines(replace(state.machines, changeovers=None))
