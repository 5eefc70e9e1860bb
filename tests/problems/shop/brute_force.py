"""A shop's optimum by trying every action of every machine at every tick. It shares nothing with the solvers."""

import heapq
import math
from datetime import timedelta
from fractions import Fraction
from itertools import count
from typing import NamedTuple

LAST_TICK = 120


class Machine(NamedTuple):
    family: object
    opens: float
    closes: float
    """Own ticks from now until the next stop may start, and must."""
    used_time: int = 0
    used_jobs: int = 0
    stop_left: int = 0
    job: int = -1
    setup_left: int = 0
    run_left: int = 0


def optimum(shop):
    """None if there is no plan."""
    data = shop.to_dict()
    tick = _tick_of(data)
    value = _Search(shop, tick).run()
    return value if value is None or shop.objective_name == "late-jobs" else value * tick


def _tick_of(data):
    def numbers(value, key=""):
        if isinstance(value, dict):
            return [n for name, entry in value.items() for n in numbers(entry, name)]
        if isinstance(value, list):
            return [n for entry in value for n in numbers(entry, key)]
        is_time = type(value) in (int, float) and key not in ("format", "weight", "max_jobs", "used_jobs")
        return [Fraction(value).limit_denominator(600)] if is_time else []

    times = numbers(data) + [Fraction(1)] * ("calendar" in data)
    scale = math.lcm(*(time.denominator for time in times))
    return (math.gcd(*(int(time * scale) for time in times)) or scale) / scale


class _Search:
    """Dijkstra's algorithm. A job is (its next step, the ticks until it is ready); None stands for 'on a machine'."""

    def __init__(self, shop, tick):
        self.shop, self.ticks = shop, lambda time: round(time / tick)
        self.hours = [self._hours(machine, tick) for machine in shop.machines]
        self.free = [self._first_free(machine) for machine in shop.machines]
        self.downtime = [[tuple(map(self.ticks, span)) for span in m.downtime] for m in shop.machines]

    def _hours(self, machine, tick):
        """Whether it is on shift, for each tick."""
        if not machine.shifts:
            return [True] * (LAST_TICK + 1)
        moments = (self.shop.clock().start_at(n * tick) for n in range(LAST_TICK + 1))
        return [any(_is_in(shift, moment) for shift in machine.shifts) for moment in moments]

    def _first_free(self, machine):
        facts = [s.actual for job in self.shop.jobs for s in job.steps if s.actual]
        ends = [fact.end for fact in facts if fact.machine == machine.name]
        return self.ticks(max(self.shop.now, machine.maintenance.last if machine.maintenance else 0, *ends))

    def _first_machine(self, number):
        machine, ticks = self.shop.machines[number], self.ticks
        rule = machine.maintenance

        def own(tick):
            return sum(self.hours[number][:tick]) if tick > 0 else tick

        if rule is None:
            return Machine(machine.family, math.inf, math.inf)
        opens, closes = 0, math.inf
        if rule.kind == "once":
            opens, closes = own(ticks(rule.earliest_start)), own(ticks(rule.latest_finish))
        if rule.kind == "clock":
            opens, closes = (
                own(ticks(rule.last)) + ticks(t) for t in (rule.earliest_start, rule.latest_finish)
            )
        closes = max(closes - ticks(rule.duration), own(self.free[number]))
        return Machine(machine.family, min(opens, closes), closes, ticks(rule.used_time), rule.used_jobs)

    def _first_job(self, job):
        facts = [step for step in job.steps if step.actual]
        return len(facts), self.ticks(facts[-1].actual.end + facts[-1].wait if facts else job.release)

    def run(self):
        jobs = tuple(map(self._first_job, self.shop.jobs))
        machines = tuple(map(self._first_machine, range(len(self.shop.machines))))
        serial, seen = count(), set()
        queue = [(self._already_lost(), 0, next(serial), 0, jobs, machines)]
        while queue:
            cost, _, _, now, jobs, machines = heapq.heappop(queue)
            if (now, jobs, machines) in seen or now >= LAST_TICK:
                continue
            seen.add((now, jobs, machines))
            for ready_jobs in self._without_empty_steps(jobs):
                unfinished = [
                    n for n, job in enumerate(ready_jobs) if job != (len(self.shop.jobs[n].steps), 0)
                ]
                if not unfinished:
                    return cost
                later = cost + self._cost_of_tick(now, unfinished)
                for next_jobs, next_machines in self._ticks(now, ready_jobs, machines, 0):
                    waited = tuple((step, left and left - 1) for step, left in next_jobs)
                    left_to_do = -sum(step for step, _ in waited)
                    heapq.heappush(
                        queue, (later, left_to_do + now / 4, next(serial), now + 1, waited, next_machines)
                    )
        return None

    def _limit(self, job):
        limit = job.release if self.shop.objective_name == "flow-time" else job.due
        return math.inf if limit is None else self.ticks(limit)

    def _already_lost(self):
        overdue = [job for job in self.shop.jobs if self._limit(job) < 0]
        costs = {"lateness": lambda job: -self._limit(job), "late-jobs": lambda job: 1}
        return sum(job.weight * costs.get(self.shop.objective_name, lambda job: 0)(job) for job in overdue)

    def _cost_of_tick(self, now, unfinished):
        jobs, objective = [self.shop.jobs[n] for n in unfinished], self.shop.objective_name
        if objective == "makespan":
            return 1
        return sum(
            j.weight
            for j in jobs
            if (now == self._limit(j) if objective == "late-jobs" else now >= self._limit(j))
        )

    def _without_empty_steps(self, jobs, first=0):
        """A step with a time of 0 may be over at once."""
        if first == len(jobs):
            yield jobs
            return
        (number, left), steps = jobs[first], self.shop.jobs[first].steps
        times = steps[number].times.values() if left == 0 and number < len(steps) else [1]
        if not all(times):
            done = (number + 1, self.ticks(steps[number].wait))
            yield from self._without_empty_steps((*jobs[:first], done, *jobs[first + 1 :]), first)
        if any(times):
            yield from self._without_empty_steps(jobs, first + 1)

    def _ticks(self, now, jobs, machines, number):
        if number == len(machines):
            yield jobs, machines
            return
        for next_jobs, state in self._actions(now, jobs, machines[number], number):
            yield from self._ticks(
                now, next_jobs, (*machines[:number], state, *machines[number + 1 :]), number + 1
            )

    def _actions(self, now, jobs, state, number):
        machine, downtime = self.shop.machines[number], self.downtime[number]
        is_busy, rule = state.job >= 0, machine.maintenance
        if is_busy and not machine.resumable and (now, now) in downtime:
            return
        if not self.hours[number][now]:
            yield jobs, state
            return
        choices = [state]
        if now >= self.free[number] and not state.stop_left and state.opens <= 0 <= state.closes:
            choices += [self._stopped(rule, state)] if machine.resumable or not is_busy else []
        is_down = now < self.free[number] or any(start <= now < end for start, end in downtime)
        for choice in choices:
            if choice.stop_left:
                yield jobs, _a_tick_later(choice._replace(stop_left=choice.stop_left - 1))
            elif is_busy and not is_down:
                yield from self._work(jobs, choice, machine)
            elif not is_busy or machine.resumable:
                if choice.closes > 0 or (rule.kind == "clock" and not is_busy):
                    yield jobs, _a_tick_later(choice)
                if not is_busy and not is_down:
                    yield from self._starts(now, jobs, choice, machine)

    def _stopped(self, rule, state):
        length, opens, closes = self.ticks(rule.duration), 0, math.inf
        if rule.kind == "once":
            opens = math.inf
        if rule.kind == "clock":
            opens, closes = length + self.ticks(rule.earliest_start), self.ticks(rule.latest_finish)
        return state._replace(opens=opens, closes=closes, used_time=0, used_jobs=0, stop_left=length)

    def _starts(self, now, jobs, state, machine):
        most_jobs = machine.maintenance and machine.maintenance.max_jobs
        if most_jobs and state.used_jobs >= most_jobs:
            return
        for index, (number, left) in enumerate(jobs):
            job = self.shop.jobs[index]
            if left != 0 or number == len(job.steps) or not job.steps[number].times.get(machine.name):
                continue
            step = job.steps[number]
            if now < self.ticks(step.not_before):
                continue
            family = step.family or job.family
            listed = [c.time for c in machine.changeovers if (c.before, c.after) == (state.family, family)]
            setup = (
                listed[0] if listed else 0 if family is not None and family == state.family else step.setup
            )
            begun = state._replace(
                family=family, job=index, used_jobs=state.used_jobs + bool(most_jobs),
                setup_left=self.ticks(setup), run_left=self.ticks(step.times[machine.name]),
            )  # fmt: skip
            yield from self._work((*jobs[:index], (number, None), *jobs[index + 1 :]), begun, machine)

    def _work(self, jobs, state, machine):
        most_time = machine.maintenance and machine.maintenance.max_time
        if state.closes <= 0:
            return
        if state.setup_left:
            yield jobs, _a_tick_later(state._replace(setup_left=state.setup_left - 1))
            return
        if most_time is not None and state.used_time >= self.ticks(most_time):
            return
        state = state._replace(
            run_left=state.run_left - 1, used_time=state.used_time + (most_time is not None)
        )
        if not state.run_left:
            index, number = state.job, jobs[state.job][0]
            done = (number + 1, self.ticks(self.shop.jobs[index].steps[number].wait) + 1)
            jobs, state = (*jobs[:index], done, *jobs[index + 1 :]), state._replace(job=-1)
        yield jobs, _a_tick_later(state)


def _a_tick_later(state):
    return state._replace(opens=max(state.opens - 1, 0), closes=max(state.closes - 1, -1))


def _is_in(shift, moment):
    begins, ends = shift.span()
    second = moment.hour * 3600 + moment.minute * 60
    today, yesterday = (f"{moment - timedelta(days=back):%a}" in shift.days for back in (0, 1))
    return (today and begins <= second < ends) or (yesterday and second + 86_400 < ends)
