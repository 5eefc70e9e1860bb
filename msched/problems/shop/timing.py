"""The scenario in ticks."""

import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from itertools import accumulate, count

import numpy as np

from msched.model.own_hours import OwnHours
from msched.model.schedule import joined
from msched.model.ties import hair_at
from msched.problems.shop.floor import (
    LATE_JOBS,
    MAKESPAN,
    OBJECTIVE_CODES,
    Floor,
    Job,
    Machine,
    Option,
    State,
    Task,
)
from msched.problems.shop.horizon import Horizon
from msched.problems.shop.jobs import ShopJob
from msched.problems.shop.limits import MAX_STOPS
from msched.problems.shop.machines import Service, ShopMachine
from msched.problems.shop.placing import own_time, shift_end, shop_end, shop_start
from msched.problems.shop.problem import Shop
from msched.problems.shop.refusals import can_fit
from msched.problems.shop.setups import LeastSetups
from msched.solvers.collector import collector_paused
from msched.solvers.ticks import NEVER, Grid, IntTable, cut_for

MOST_SHIFTS = 100_000
_ROUNDING_TICKS = 2
"""On an inexact grid a limit gets this much more, so that what fits in true time fits in ticks."""


class ShopInTicks:
    _instant = 1

    @collector_paused()
    def __init__(self, problem: Shop) -> None:
        self.problem = problem
        self.objective = OBJECTIVE_CODES[problem.objective_name]
        self.tie_break = OBJECTIVE_CODES[
            "flow-time" if problem.then == problem.objective_name else problem.then
        ]
        self._use_weights()
        self._use_grid()
        self.nowhere = len(problem.machines)
        self.places: list[tuple[int, int]] = []
        """For each task, its job's index and its step's number."""
        self.least_setups: list[int] = []
        """For each option."""
        self._families: dict[str | None, int] = defaultdict(count(1).__next__, {None: 0})
        self._add_jobs()
        self._add_machines()

    @property
    def unit(self) -> float:
        """What turns the solvers' objective into the user's."""
        tick = float(self.grid.step)
        return {MAKESPAN: tick, LATE_JOBS: self.weight_unit}.get(self.objective, tick * self.weight_unit)

    @property
    def has_whole_costs(self) -> bool:
        return self.has_whole_weights or self.objective == MAKESPAN

    def horizon_after(self, since: int) -> int:
        return int(self._horizon.after(self.grid.time(since)) / self.grid.step * (1 + 1e-12)) + 1

    def hours_off(self, machine: int, until: int) -> list[tuple[int, int]]:
        """The start and length of each span in which the shop works and the machine does not."""
        rule, gaps = self._machines[machine], list[tuple[int, int]]()
        own = since = 0
        while rule.first_span < rule.end_span and since < until and len(gaps) < MOST_SHIFTS:
            start = shop_start(self.floor, rule, own)
            if start > since:
                gaps.append((since, start - since))
            own = shift_end(self.floor, rule, own)
            since = shop_end(self.floor, rule, own)
        return gaps

    def downtime_of(self, machine: int) -> list[tuple[int, int]]:
        first = self.first_states[machine].downtime
        end = self._downtime[0].index(4 * NEVER, first)
        return list(zip(self._downtime[0][first:end], self._downtime[1][first:end], strict=True))

    def changeovers_on(self, machine: int) -> IntTable:
        """A row for each: the family before, the family after, and the time."""
        rule = self._machines[machine]
        keys, times = (
            np.array(column[rule.first_changeover : rule.end_changeover], np.int64)
            for column in self._changeovers
        )
        return np.column_stack([*np.divmod(keys, self.floor.families), times])

    def never_pauses(self, machine: int, since: int) -> bool:
        """Whether the machine has no maintenance, no hours of its own, and no downtime after this time."""
        rule = self.floor.machines[machine]
        if self.problem.machines[machine].maintenance or rule.first_span < rule.end_span:
            return False
        return all(end <= since for _, end in self.downtime_of(machine))

    def _use_grid(self) -> None:
        """Huge lengths that make the grid rough are cut short. That makes no plan worse, so a bound stays valid."""
        problem, times = self.problem, set(all_times(self.problem))
        self._reach_with(math.inf)
        grid = Grid.fitting(times, self._reach)
        if grid.is_rough and (cut := cut_for(self._least_work())) < self._reach:
            times.add(cut)
            self._reach_with(cut)
            grid = replace(Grid.fitting(times, self._reach), is_rough=True)
        listed = list(times)
        self._instants: dict[float, int] = dict(zip(listed, grid.instants(listed).tolist(), strict=True))
        self._lengths: dict[float, int] = dict(zip(listed, grid.lengths(listed).tolist(), strict=True))
        runs = (time for job in problem.jobs for step in job.steps for time in step.times.values())
        raised = sum(time > 0 and not self._lengths[time] for time in runs) if grid.is_rough else 0
        has_limits = any(own.maintenance or own.downtime or own.shifts for own in problem.machines)
        self.grid = grid.with_lengths_raised(raised, has_limits or self.objective == LATE_JOBS)

    def _reach_with(self, cut: float) -> None:
        self._cut, self._horizon = cut, Horizon(self.problem, cut)
        past = [-job.due for job in self.problem.jobs if job.due is not None]
        rules = [machine.maintenance for machine in self.problem.machines if machine.maintenance]
        past += [max(-rule.last, min(rule.used_time, rule.longest_run)) for rule in rules]
        self._reach = 4 * self._horizon.after() + min(max([0, *past]), cut)

    def _least_work(self) -> float:
        """About when the jobs that count are done, if nothing is in their way."""
        jobs = self.problem.counting_jobs()
        steps = [step for job in jobs for step in job.steps]
        ready = max([self.problem.now, *(job.release for job in jobs), *(step.not_before for step in steps)])
        return ready + sum(
            step.wait + (step.actual.end if step.actual else min(step.times.values())) for step in steps
        )

    def _use_weights(self) -> None:
        weights = [job.weight for job in self.problem.jobs]
        weight_grid = Grid.fitting(weights, max(weights))
        self.has_whole_weights = weight_grid.exact
        self.weight_unit = float(weight_grid.step) if weight_grid.exact else 1.0

    def _at(self, time: float) -> int:
        """NEVER for a time that no plan reaches, so that sums of such times stay in range."""
        if time < 0:
            return -self._instants[min(-time, self._cut)]
        return NEVER if time > self._reach else self._instants[time]

    def _length(self, time: float) -> int:
        return self._lengths[min(time, self._cut)]

    def _limit(self, time: float | None) -> int:
        if time is None or time > min(self._reach, self._cut):
            return NEVER
        return self._instants[time] if self.grid.exact else self._lengths[time] + _ROUNDING_TICKS

    def _add_jobs(self) -> None:
        problem = self.problem
        machines = {machine.name: (number, machine) for number, machine in enumerate(problem.machines)}
        least_setups = LeastSetups(problem.jobs, problem.machines)
        self._jobs: list[Job] = []
        self._tasks: list[Task] = []
        self._options: list[Option] = []
        for index, job in enumerate(problem.jobs):
            first_task, ready = len(self._tasks), self._at(job.release)
            for number, step in enumerate(job.steps, 1):
                if step.actual:
                    ready = self._at(step.actual.end) + self._length(step.wait)
                    continue
                first_option, family = len(self._options), job.family_of(step)
                for name, time in step.times.items():
                    place, machine = machines[name]
                    setup = least_setups.of(name, family, step.setup) if time else 0
                    if can_fit(machine, setup, time):
                        self._options.append(
                            Option(place, self._length(time) or 1) if time else Option(self.nowhere, 0)
                        )
                        self.least_setups.append(self._length(setup))
                is_first, is_last = len(self._tasks) == first_task, number == len(job.steps)
                setup_ticks, wait = self._length(step.setup), self._length(step.wait)
                self._tasks.append(
                    Task(
                        index,
                        is_first,
                        is_last,
                        self._families[family],
                        setup_ticks,
                        wait,
                        first_option,
                        len(self._options),
                        self._at(step.not_before),
                    )
                )
                self.places.append((index, number))
            self._jobs.append(self._job(job, first_task, ready))

    def _job(self, job: ShopJob, first_task: int, ready: int) -> Job:
        due = NEVER if job.due is None else self._at(job.due)
        late_after = due + (int(hair_at(job.due) / self.grid.step) if job.due and 0 < due < NEVER else 0)
        weight = float(round(job.weight / self.weight_unit)) if self.has_whole_weights else job.weight
        return Job(first_task, len(self._tasks), ready, self._at(job.release), due, late_after, weight)

    def _add_machines(self) -> None:
        problem, first_free = self.problem, self.problem.first_free()
        families = [self._families[machine.family] for machine in problem.machines]
        self._machines: list[Machine] = []
        self._downtime: tuple[list[int], list[int]] = [], []
        self._spans: tuple[list[int], list[int], list[int]] = [], [], []
        self._changeovers: tuple[list[int], list[int]] = [], []
        self.floor = Floor(
            self._machines, self._tasks, self._options, self._jobs,
            *self._downtime, *self._spans, *self._changeovers, len(self._families), self._instant,
        )  # fmt: skip
        self.first_states: list[State] = []
        for machine, family in zip(problem.machines, families, strict=True):
            rule = Machine(resumable=machine.resumable)
            if hours := problem.hours_of(machine):
                self._add_hours(rule, hours)
            free = self._own(rule, first_free[machine.name])
            state = State(free, family, downtime=len(self._downtime[0]))
            self._add_downtime(rule, machine)
            if machine.maintenance:
                self._add_service(rule, state, machine.maintenance)
            self._add_changeovers(rule, machine)
            self._machines.append(rule)
            self.first_states.append(state)
        self._machines.append(Machine())
        self.first_states.append(State())

    def _own(self, rule: Machine, time: float) -> int:
        ticks = self._at(time)
        return own_time(self.floor, rule, ticks) if 0 < ticks < NEVER else ticks

    def _add_hours(self, rule: Machine, hours: OwnHours) -> None:
        spans = [(0, 0), *((self._at(start), self._at(end)) for start, end in hours.spans)]
        starts, ends, offsets = self._spans
        rule.first_span, rule.end_span = len(starts), len(starts) + len(spans)
        *before, total = accumulate((end - start for start, end in spans), initial=0)
        starts += (start for start, _ in spans)
        ends += (end for _, end in spans)
        offsets += before
        rule.week_start, rule.week = self._at(hours.week_start), self._at(hours.week)
        rule.own_week_start = own_time(self.floor, rule, rule.week_start)
        rule.own_week = total - rule.own_week_start

    def _add_changeovers(self, rule: Machine, machine: ShopMachine) -> None:
        families, (keys, times) = self._families, self._changeovers
        # One that pauses for more stops than a plan may have is refused anyway, and would take for ever to time.
        longest = (MAX_STOPS + 2) * rule.most_gap if rule.resumable and rule.most_gap else NEVER
        entries = {
            families[before] * len(families) + families[after]: min(self._length(time), longest)
            for (before, after), time in machine.changeover_times().items()
            if before in families and after in families
        }
        rule.first_changeover, rule.end_changeover = len(keys), len(keys) + len(entries)
        for key, time in sorted(entries.items()):
            keys.append(key)
            times.append(time)

    def _add_downtime(self, rule: Machine, machine: ShopMachine) -> None:
        """Downtime of no length still parts work that cannot pause."""
        spans = [
            (self._own(rule, start), self._own(rule, min(end, self._cut)), start == end)
            for start, end in machine.downtime
            if start < self._cut
        ]
        kept = [
            (start, end)
            for start, end, is_instant in spans
            if start < end or (is_instant and not rule.resumable)
        ]
        for start, end in [*joined(span for span in kept if span[0] < NEVER), (4 * NEVER, 4 * NEVER)]:
            self._downtime[0].append(start)
            self._downtime[1].append(end)

    def _add_service(self, rule: Machine, state: State, service: Service) -> None:
        rule.duration = self._length(service.duration)
        rule.max_time, rule.max_jobs = self._limit(service.max_time), service.max_jobs or NEVER
        state.used_time = 0 if rule.max_time == NEVER else min(self._length(service.used_time), rule.max_time)
        state.used_jobs = min(service.used_jobs, service.max_jobs or 0)
        opens, ends_by = 0, NEVER
        if service.kind == "running":
            rule.least_gap = 0
        elif service.kind == "once":
            rule.must_stop = 1
            opens, ends_by = self._own(rule, service.earliest_start), self._own(rule, service.latest_finish)
        else:
            last, period = self._own(rule, service.last), self._limit(service.latest_finish)
            gap = min(service.earliest_start, self._cut)
            rule.least_gap = NEVER if gap > self._reach else self._lengths[gap]
            rule.most_gap = NEVER if period == NEVER else max(period - rule.duration, rule.least_gap)
            opens, ends_by = last + rule.least_gap, NEVER if period == NEVER else last + period
        state.opens = min(max(opens, state.free), NEVER)
        state.closes = NEVER if ends_by == NEVER else max(ends_by - rule.duration, state.opens)


def all_times(problem: Shop) -> Iterator[float]:
    yield from (0, problem.now)
    for job in problem.jobs:
        yield from (job.release, abs(job.due or 0))
        for step in job.steps:
            yield from (*step.times.values(), step.setup, step.wait, step.actual.end if step.actual else 0)
            yield step.not_before
    for machine in problem.machines:
        yield from (edge for span in machine.downtime for edge in span)
        yield from (entry.time for entry in machine.changeovers)
        if rule := machine.maintenance:
            yield from (rule.duration, rule.earliest_start, rule.latest_finish, abs(rule.last))
            yield from (rule.max_time or 0, rule.used_time)
        if hours := problem.hours_of(machine):
            yield from (hours.week_start, hours.week, *(edge for span in hours.spans for edge in span))
