"""What a Gantt chart shows and where, before any of it is drawn."""

import re
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from msched.charts import style
from msched.charts.gantt_clicks import step_tag
from msched.charts.gantt_look import GanttLook, Shade, Shades
from msched.charts.shared_clock import AxisMap
from msched.charts.style import label, letter_width
from msched.model.result import Result
from msched.model.schedule import KIND_LABELS, Block, makespan, runs_of
from msched.model.text import date_text, rounded
from msched.reports.labels import due_text, long_span_text
from msched.reports.plan_totals import Lateness, lateness
from msched.reports.present import begun_steps, now_of, now_text, services_under_way

Plans = Sequence[tuple[str, Result | None]]
"""Each plan under its heading. None keeps the place of one that is missing so far."""
MOST_BARS = 1500
"""Past this, bars lose their labels and are drawn as a few shapes."""
_MOST_DUE_LINES = 4
_HEADING_ROWS = 0.7
_MOST_INFO_LINES = 6
_NOW_ROWS = 0.55
BAR_HEIGHT = 0.66


class Mark(NamedTuple):
    """A bar in a lane, or a point if it has no length."""

    lane: float
    start: float
    end: float
    hover: str
    text: str = ""
    shade: Shade = Shade("")
    tag: str | None = None
    """What a click gives back."""


class Line(NamedTuple):
    """A moment, across the rows from `top` to `bottom`."""

    top: float
    bottom: float
    time: float
    hover: str


class Layers:
    """The marks of all plans, gathered by kind so that each kind is one trace."""

    def __init__(
        self,
        plans: Plans,
        lanes: int,
        character: float,
        look: GanttLook,
        maps: Mapping[int, AxisMap],
        begin: float,
    ) -> None:
        """`character` is the span of time that one character of a label covers. `maps` has, by the id of a
        result, the way to an axis that is not the plan's own. The axis starts at `begin`.
        """
        self.character, self.look, self.shades = character, look, Shades(look.colour_by)
        self.bars: dict[str, list[Mark]] = defaultdict(list)
        self.lines: dict[str, list[Line]] = defaultdict(list)
        self.routes: list[list[Mark]] = []
        """The lit order's blocks in each plan."""
        self.lanes: list[tuple[float, str]] = []
        self.headings: list[tuple[float, str]] = []
        self.rows = 0.0
        self.has_steps = any(block.step for _, result in plans if result for block in result.blocks)
        self.since = 0.0
        if not maps and self._is_crowded(plans):
            self.since = begin  # Work that is out of sight should not cost the rest its labels.
        self.is_dense = self._is_crowded(plans)
        self.begin = 0.0 if maps else begin
        for heading, result in plans:
            self.headings.append((self.rows + _HEADING_ROWS - 0.05, heading))
            if result is None:
                self.rows += _HEADING_ROWS + lanes + 0.1
            elif axis_map := maps.get(id(result)):
                self._add_mapped(result, axis_map)
            else:
                _Panel(self, result).add()

    def _is_crowded(self, plans: Plans) -> bool:
        return sum(len(self.drawn(result)) for _, result in plans if result) > MOST_BARS

    def _add_mapped(self, result: Result, axis_map: AxisMap) -> None:
        bars, lines, first_lane = self.bars, self.lines, len(self.lanes)
        self.bars, self.lines = defaultdict(list), defaultdict(list)
        _Panel(self, result).add()
        for kind, marks in self.bars.items():
            bars[kind] += [
                mark._replace(start=start, end=end)
                for mark in marks
                for start, end in axis_map.pieces(mark.start, mark.end)
            ]
        for kind, own in self.lines.items():
            lines[kind] += [line._replace(time=axis_map.end(line.time)) for line in own]
        bars["off"] += [
            Mark(lane, start, end, style.OFF_LABEL)
            for lane, _ in self.lanes[first_lane:]
            for start, end in axis_map.gaps
        ]
        self.bars, self.lines = bars, lines

    def drawn(self, result: Result) -> Sequence[Block]:
        blocks: Sequence[Block] = result.blocks
        if orders := set(self.look.order_rows):
            blocks = [block for block in blocks if block.job in orders]
        return self.in_view(blocks)

    def in_view(self, blocks: Sequence[Block]) -> Sequence[Block]:
        if period := self.look.period:
            return [block for block in blocks if block.start < period[1] and block.end > period[0]]
        return [block for block in blocks if block.end > self.since] if self.since else blocks


class _Panel:
    """One plan's rows, under those that the chart already has."""

    def __init__(self, layers: Layers, result: Result) -> None:
        self._layers, self._result, self._problem = layers, result, result.scenario
        self._bars, self._look, self._clock = layers.bars, layers.look, result.scenario.clock()
        self._now, self._begun = now_of(self._problem), begun_steps(self._problem)
        self._top = layers.rows + _HEADING_ROWS + (_NOW_ROWS if self._now else 0)
        names = self._look.order_rows or self._problem.machine_names
        self._lanes = {name: self._top + 0.5 + index for index, name in enumerate(names)}
        self._bottom = self._top + len(self._lanes)
        self._orders = {o.name: o for o in self._problem.orders().orders} if layers.has_steps else {}

    def add(self) -> None:
        layers, by_order = self._layers, bool(self._look.order_rows)
        is_named = by_order or len(self._lanes) > 1
        layers.lanes += [(place, name if is_named else "") for name, place in self._lanes.items()]
        layers.rows = self._bottom + 0.1
        layers.shades.enter(self._result)
        self._add_blocks()
        self._add_present()
        if not by_order:
            self._add_standstills()
        self._add_due_dates()
        self._add_releases()

    def _lane_of(self, block: Block) -> float:
        return self._lanes[str(block.job) if self._look.order_rows else block.machine]

    def _span(self, start: float, end: float) -> str:
        if self._clock is None:
            return f"{rounded(start)} to {rounded(end, self._problem.unit)}"
        return " to ".join(map(date_text, self._clock.span(start, end)))

    def _add_blocks(self) -> None:
        layers, route = self._layers, []
        names = {name: label(name) for name in self._problem.job_names}
        for block in layers.drawn(self._result):
            is_lit = block.job is not None and block.job == self._look.lit
            subject = KIND_LABELS[block.kind] if block.job is None else self._subject(block, names[block.job])
            hover = f"{subject}<br>{self._span(block.start, block.end)}"
            if progress := self._begun.get((block.job, block.step)):
                hover += f"<br>{progress}"
            mark = Mark(
                self._lane_of(block), block.start, block.end, hover, tag=step_tag(block.job, block.step)
            )
            if block.kind == "job":
                self._add_run(block, mark, is_lit)
            else:
                self._bars[f"lit {block.kind}" if is_lit else block.kind].append(mark)
            if is_lit:
                route.append(mark)
        layers.routes.append(route)

    def _add_run(self, block: Block, mark: Mark, is_lit: bool) -> None:
        """What lies before now is a bar of its own."""
        layers, parts = self._layers, [("job", mark)]
        if (block.job, block.step) in self._look.marked:
            self._bars["moved"].append(mark)
        if self._now and block.end <= self._now:
            parts = [("past", mark)]
        elif block.start < self._now:
            parts = [("past", mark._replace(end=self._now)), ("job", mark._replace(start=self._now))]
        for kind, part in parts:
            text = self._text(block, part) if is_lit or not layers.is_dense else ""
            shade = layers.shades.of(block) if kind == "job" else Shade(style.PAST_COLOUR)
            self._bars[f"lit {kind}" if is_lit else kind].append(part._replace(text=text, shade=shade))

    def _add_present(self) -> None:
        layers, services = self._layers, services_under_way(self._problem)
        if self._now:
            text = f"Now: {now_text(self._problem)}"
            layers.lines["now"].append(Line(self._top - _NOW_ROWS, self._bottom, self._now, text))
        if not self._look.order_rows:
            self._bars["maintenance"] += [
                self._pause_mark(block, self._lanes[block.machine]) for block in layers.in_view(services)
            ]
        if self._begun and (self._look.order_rows or self._look.lit):
            self._add_interruptions([*services, *(b for b in self._result.blocks if b.kind == "downtime")])

    def _add_interruptions(self, pauses: list[Block]) -> None:
        """A step that has begun is one bar across its pauses, which a lit bar or an order's row would hide."""
        by_machine = defaultdict(list)
        for pause in pauses:
            by_machine[pause.machine].append(pause)
        for block in self._layers.drawn(self._result):
            is_lit = block.job == self._look.lit
            if (block.job, block.step) in self._begun and (is_lit or self._look.order_rows):
                for pause in by_machine[block.machine]:
                    start, end = max(pause.start, block.start), min(pause.end, block.end)
                    if start < end:
                        mark = self._pause_mark(pause, self._lane_of(block))._replace(start=start, end=end)
                        self._bars[f"lit {pause.kind}" if is_lit else pause.kind].append(mark)

    def _pause_mark(self, pause: Block, lane: float) -> Mark:
        hover = f"{KIND_LABELS[pause.kind]}<br>{self._span(pause.start, pause.end)}"
        return Mark(lane, pause.start, pause.end, hover)

    def _subject(self, block: Block, job: str) -> str:
        subject = f"Set-up for {job}" if block.kind == "setup" else job
        if not block.step:
            return subject
        order = self._orders[str(block.job)]
        step = order.steps[block.step - 1]
        details = filter(None, [step.name, block.machine, step.family or order.family])
        info = (f"{label(title, 30)}: {label(text, 50)}" for title, text in step.info[:_MOST_INFO_LINES])
        return "<br>".join([f"{subject}, step {block.step}", " · ".join(map(label, details)), *info])

    def _text(self, block: Block, bar: Mark) -> str:
        since, until = self._look.period or (self._layers.begin, bar.end)
        characters = (min(bar.end, until) - max(bar.start, since)) / self._layers.character
        name = block.machine if self._look.order_rows else str(block.job)
        return _bar_text(name, characters, two_lines=len(self._lanes) == 1)

    def _add_standstills(self) -> None:
        blocks, finish = self._result.blocks, makespan(self._result.blocks)
        for machine, start, end in self._problem.hours_off(finish):
            hover = f"{style.OFF_LABEL}<br>{self._span(start, end)}"
            self._bars["off"].append(Mark(self._lanes[machine], start, end, hover))
        if self._layers.is_dense:
            return
        # A shop's chart has patterns enough, so its idle time stays blank.
        for machine, start, end in [] if self._orders else _idle_spans(blocks, list(self._lanes), finish):
            self._bars["idle"].append(
                Mark(self._lanes[machine], start, end, f"Idle<br>{self._span(start, end)}")
            )
        for machine, start, end in self._problem.windows(blocks):
            hover = f"Maintenance allowed<br>{self._span(start, min(end, 3 * finish + start))}"
            self._bars["window"].append(Mark(self._lanes[machine] + 0.43, start, end, hover))

    def _add_due_dates(self) -> None:
        entries, unit = lateness(self._result), self._problem.unit
        lanes = self._lanes
        if self._look.order_rows:
            entries = [entry for entry in entries if entry.job in lanes]
        else:
            lanes = {job: lanes[block.machine] for job, block in runs_of(self._result.blocks)}
        dues = {entry.due: entry for entry in sorted(entries, key=lambda entry: entry.due)}
        as_lines = len(dues) <= _MOST_DUE_LINES and not self._orders
        if as_lines:
            for due, entry in dues.items():
                self._add_line("due", max(due, 0), f"Due {due_text(entry, self._clock, unit)}")
        for entry in entries:
            lane = lanes.get(entry.job, self._top + 0.5)
            if entry.amount > 0:
                hover = f"{label(entry.job)} is {long_span_text(entry.amount, unit)} late"
                self._bars["late"].append(Mark(lane - BAR_HEIGHT / 2, entry.end, entry.end, hover))
            if not as_lines:
                self._add_due_mark(entry, lane)

    def _add_due_mark(self, entry: Lateness, lane: float) -> None:
        """An order that is already overdue has its mark at the start."""
        due = max(entry.due, 0)
        hover = f"{label(entry.job)} is due {due_text(entry, self._clock, self._problem.unit)}"
        if entry.job == self._look.lit:
            self._add_line("due", due, hover)
        else:
            self._bars["due"].append(
                Mark(lane + (0 if self._look.order_rows else BAR_HEIGHT / 2), due, due, hover)
            )

    def _add_releases(self) -> None:
        for name, order in self._orders.items():
            is_lit = name == self._look.lit
            if is_lit or (order.release and self._look.order_rows and name in self._lanes):
                time = order.release
                if self._clock and self._clock.reaches(time):
                    hover = f"{label(name)} can start {date_text(self._clock.start_at(time))}"
                else:
                    hover = f"{label(name)} can start at {rounded(time, self._problem.unit)}"
                if is_lit:
                    self._add_line("release", time, hover)
                else:
                    self._bars["release"].append(Mark(self._lanes[name], time, time, hover))

    def _add_line(self, kind: str, time: float, hover: str) -> None:
        self._layers.lines[kind].append(Line(self._top, self._bottom, time, hover))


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
