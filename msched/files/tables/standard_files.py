"""The text files in which the literature gives job shops and flexible job shops."""

import re
from collections.abc import Callable
from typing import NamedTuple

from msched.files.cells.sheets import Row, Sheet
from msched.files.notes import Notes
from msched.files.tables.table import Table

Choice = list[tuple[int, str]]
"""A step's machines, each with its time."""
_NUMBERS = re.compile(r"[0-9]{1,15}(\.[0-9]+)?( [0-9]{1,15}(\.[0-9]+)?)*")
_FEWEST_UNSIZED = 3


class _Line(NamedTuple):
    number: int
    tokens: list[str]


class _Job(NamedTuple):
    number: int
    steps: list[Choice]
    weight_and_due: list[str]


class StandardFile(NamedTuple):
    table: Table
    """With a row for each machine of each step."""
    is_in_machine_order: bool
    """Whether every job lists each machine once and in turn, as files for parallel machines do too."""


def standard_file(sheet: Sheet) -> StandardFile | None:
    texts = [(row.number, " ".join(" ".join(row.filled).split())) for row in sheet.rows[:40]]
    if sum(bool(_NUMBERS.fullmatch(text)) for _, text in texts) < 2:
        return None
    texts = [(row.number, " ".join(" ".join(row.filled).split())) for row in sheet.rows]
    lines = [_Line(number, text.split()) for number, text in texts if _NUMBERS.fullmatch(text)]
    notes = Notes().add(sheet.notes)
    jobs = _sized(lines, notes) or (_unsized(lines) if len(lines) == len(texts) else None)
    if not jobs:
        return None
    numbers = {machine for job in jobs for step in job.steps for machine, _ in step}
    shift = 1 if 0 in numbers else 0
    notes.caution(
        "The file gives each job's steps as pairs of machine and time. "
        f"Machine {1 - shift} is called M1, and the jobs J1, J2 and so on."
    )
    rows = [
        Row(job.number, [f"J{index}", str(place), f"M{machine + shift}", time, *job.weight_and_due])
        for index, job in enumerate(jobs, 1)
        for place, step in enumerate(job.steps, 1)
        for machine, time in step
    ]
    header = ["Job", "Step", "Machine", "Time", "Weight", "Due"][: len(rows[0].cells)]
    in_turn = [[machine] for machine in sorted(numbers)]
    return StandardFile(
        Table(header, rows, list(range(1, len(header) + 1)), ",", notes),
        all([[machine for machine, _ in step] for step in job.steps] == in_turn for job in jobs),
    )


def _sized(lines: list[_Line], notes: Notes) -> list[_Job] | None:
    """The first line of numbers gives the counts of jobs and machines."""
    size = lines[0].tokens
    if not (2 <= len(size) <= 6 and size[0].isdigit() and size[1].isdigit()):
        return None
    count, machines = int(size[0]), int(size[1])
    body = lines[1 : 1 + count]
    if not count or not machines or len(body) < count:
        return None
    jobs, end = _times_then_machines(lines[1 : 1 + 2 * count], count, machines), 1 + 2 * count
    # A plain matrix has one of the two counts as its width, and might fit the looser forms by chance.
    is_matrix = {len(line.tokens) for line in body} in ({count}, {machines}, {len(size)})
    forms: list[Callable[[_Line, int], _Job | None]] = [_visits_each, _weighted]
    if not is_matrix:
        forms += [_flexible, _pairs] if len(size) > 2 else [_pairs, _flexible]
    for form in forms:
        if not jobs:
            jobs, end = _all_of(form, body, machines), 1 + count
    if jobs and len(lines) > end:
        notes.caution(f"The file goes on after row {lines[end - 1].number}. Only its first case was read.")
    return jobs


def _unsized(lines: list[_Line]) -> list[_Job] | None:
    machines = len(lines[0].tokens) // 2
    return _all_of(_visits_each, lines, machines) if len(lines) >= _FEWEST_UNSIZED and machines > 1 else None


def _all_of(
    form: Callable[[_Line, int], _Job | None], lines: list[_Line], machines: int
) -> list[_Job] | None:
    jobs = []
    for line in lines:
        if (job := form(line, machines)) is None:
            return None
        jobs.append(job)
    numbers = {machine for job in jobs for step in job.steps for machine, _ in step}
    return jobs if max(numbers) < machines + (0 not in numbers) else None


def _choice(tokens: list[str]) -> Choice | None:
    if not tokens or len(tokens) % 2 or not all(map(str.isdigit, tokens[::2])):
        return None
    return list(zip(map(int, tokens[::2]), tokens[1::2], strict=True))


def _pairs(line: _Line, machines: int) -> _Job | None:
    pairs = _choice(line.tokens)
    return _Job(line.number, [[pair] for pair in pairs], []) if pairs else None


def _visits_each(line: _Line, machines: int) -> _Job | None:
    is_route = len(line.tokens) == 2 * machines and len(set(line.tokens[::2])) == machines
    return _pairs(line, machines) if is_route else None


def _weighted(line: _Line, machines: int) -> _Job | None:
    """The weight and the due date come first."""
    job = _visits_each(_Line(line.number, line.tokens[2:]), machines) if machines > 1 else None
    return job and job._replace(weight_and_due=line.tokens[:2])


def _flexible(line: _Line, machines: int) -> _Job | None:
    """A count of steps, and for each a count of pairs."""
    tokens, place, steps = line.tokens, 1, []
    while place < len(tokens) and tokens[place].isdigit():
        end = place + 1 + 2 * int(tokens[place])
        if end > len(tokens) or not (choice := _choice(tokens[place + 1 : end])):
            return None
        steps.append(choice)
        place = end
    return (
        _Job(line.number, steps, [])
        if steps and (place, str(len(steps))) == (len(tokens), tokens[0])
        else None
    )


def _times_then_machines(lines: list[_Line], count: int, machines: int) -> list[_Job] | None:
    """Taillard's job shops: a matrix of times, and then one of machines."""
    each_once = sorted(map(str, range(1, min(machines, len(lines[0].tokens)) + 1)))
    if machines < 2 or len(lines) != 2 * count or any(len(line.tokens) != machines for line in lines):
        return None
    if any(sorted(line.tokens) != each_once for line in lines[count:]):
        return None
    return [
        _Job(times.number, [[pair] for pair in zip(map(int, route.tokens), times.tokens, strict=True)], [])
        for times, route in zip(lines[:count], lines[count:], strict=True)
    ]
