"""What a Gantt chart shows and where, before any of it is drawn."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from functools import partial
from typing import NamedTuple

from msched.charts import style
from msched.charts.style import label, letter_width
from msched.model.clock import Clock
from msched.model.result import Result
from msched.model.schedule import KIND_LABELS, Block, makespan, runs_of
from msched.model.text import date_text, rounded
from msched.reports.labels import moment_text
from msched.reports.plan_totals import late_jobs, lateness

Plans = Sequence[tuple[str, Result | None]]
"""Each plan under its heading. None keeps the place of one that is missing so far."""
SpanText = Callable[[float, float], str]
MOST_BARS = 1500
"""Past this, bars lose their labels and are drawn as a few shapes."""
_MOST_DUE_LINES = 4
_HEADING_ROWS = 0.7
BAR_HEIGHT = 0.66


class Mark(NamedTuple):
    lane: float
    start: float
    end: float
    hover: str
    text: str = ""
    colour: int = 0


class Layers:
    """The marks of all plans, gathered by kind so that each kind is one trace."""

    def __init__(self, plans: Plans, machines: int, character: float) -> None:
        """`character` is the span of time that one character of a label covers."""
        self._character = character
        self.bars: dict[str, list[Mark]] = defaultdict(list)
        self.lanes: list[tuple[float, str]] = []
        self.headings: list[tuple[float, str]] = []
        self.due_lines: list[tuple[float, float, float, str]] = []
        self._colours: dict[str, int] = {}
        self.rows = 0.0
        self.is_dense = sum(len(result.blocks) for _, result in plans if result) > MOST_BARS
        for heading, result in plans:
            self.headings.append((self.rows + _HEADING_ROWS - 0.05, heading))
            if result is None:
                self.rows += _HEADING_ROWS + machines + 0.1
            else:
                self._add_plan(result)

    def _add_plan(self, result: Result) -> None:
        problem = result.scenario
        top = self.rows + _HEADING_ROWS
        lane = {name: top + 0.5 + index for index, name in enumerate(problem.machine_names)}
        self.lanes += [(place, name if len(lane) > 1 else "") for name, place in lane.items()]
        self.rows = top + len(lane) + 0.1
        for name in problem.job_names:
            self._colours.setdefault(name, len(self._colours) % len(style.JOB_COLOURS))
        span = partial(_span_text, problem.clock(), problem.unit)
        self._add_blocks(result, lane, span)
        if not self.is_dense:
            self._add_idle_time_and_windows(result, lane, span)
        self._add_due_dates(result, lane, top)

    def _add_blocks(self, result: Result, lane: dict[str, float], span: SpanText) -> None:
        names = {name: label(name) for name in result.scenario.job_names}
        for block in result.blocks:
            text, colour = "", 0
            if block.kind == "job":
                job = str(block.job)
                subject, colour = names[job], self._colours[job]
                if not self.is_dense:
                    characters = (block.end - block.start) / self._character
                    text = _bar_text(job, characters, two_lines=len(lane) == 1)
            elif block.kind == "setup":
                subject = f"Set-up for {names[str(block.job)]}"
            else:
                subject = KIND_LABELS[block.kind]
            if block.step:
                subject += f", step {block.step}"
            hover = f"{subject}<br>{span(block.start, block.end)}"
            self.bars[block.kind].append(
                Mark(lane[block.machine], block.start, block.end, hover, text, colour)
            )

    def _add_idle_time_and_windows(self, result: Result, lane: dict[str, float], span: SpanText) -> None:
        finish = makespan(result.blocks)
        for machine, start, end in _idle_spans(result.blocks, list(lane), finish):
            self.bars["idle"].append(Mark(lane[machine], start, end, f"Idle<br>{span(start, end)}"))
        for machine, start, end in result.scenario.windows(result.blocks):
            hover = f"Maintenance allowed<br>{span(start, min(end, 3 * finish + start))}"
            self.bars["window"].append(Mark(lane[machine] + 0.43, start, end, hover))

    def _add_due_dates(self, result: Result, lane: dict[str, float], top: float) -> None:
        clock, unit = result.scenario.clock(), result.scenario.unit
        last_lane = {job: lane[block.machine] for job, block in runs_of(result.blocks)}
        for entry in late_jobs(result):
            hover = f"{label(entry.job)} is {rounded(entry.amount, unit)} late"
            self.bars["late"].append(Mark(last_lane[entry.job] - BAR_HEIGHT / 2, entry.end, entry.end, hover))
        dues = sorted({entry.due for entry in lateness(result)})
        if len(dues) <= _MOST_DUE_LINES:
            self.due_lines += [
                (top, self.rows - 0.1, due, f"Due {moment_text(due, clock, unit)}") for due in dues
            ]
            return
        for entry in lateness(result):
            hover = f"{label(entry.job)} is due {moment_text(entry.due, clock, unit)}"
            self.bars["due"].append(
                Mark(last_lane.get(entry.job, top + 0.5) + BAR_HEIGHT / 2, entry.due, entry.due, hover)
            )


def _span_text(clock: Clock | None, unit: str | None, start: float, end: float) -> str:
    if clock is None:
        return f"{rounded(start)} to {rounded(end, unit)}"
    return " to ".join(map(date_text, clock.span(start, end)))


def _bar_text(name: str, characters: float, two_lines: bool) -> str:
    """As much of a name as its bar holds. Plotly turns, or hides, what still does not fit."""
    room = int(characters / letter_width(name))
    if room < 1:
        return label(name, 12)  # Seen only after zooming in.
    if len(name) <= max(room, 4):
        return label(name)
    head, _, tail = name.rpartition(" ")
    if two_lines and head and room >= max(len(tail), 6):
        return f"{label(head, room)}<br>{label(tail)}"
    # Order numbers differ at their end.
    if room < 12 and (number := re.search(r"\d{2,}\w?$", name)):
        most = max(room, 5)
        return label(number[0] if len(number[0]) <= most else f"…{number[0][1 - most :]}")
    return label(name, max(room, 3))


def _idle_spans(
    blocks: Iterable[Block], machines: list[str], finish: float
) -> list[tuple[str, float, float]]:
    free, spans = dict.fromkeys(machines, 0.0), []
    for block in blocks:
        spans.append((block.machine, free[block.machine], min(block.start, finish)))
        free[block.machine] = max(free[block.machine], block.end)
    spans += [(machine, since, finish) for machine, since in free.items()]
    return [span for span in spans if span[2] - span[1] > 1e-4 * finish]
