"""The past as it went: the plan, with each delay passed on along its machine and its route."""

import math
from collections.abc import Callable, Mapping

from msched.model.errors import InputError
from msched.model.schedule import Block, Schedule, StepBlock
from msched.model.text import quoted, tidy
from msched.model.ties import is_lower
from msched.problems.shop.blocks import actual_blocks
from msched.problems.shop.jobs import Actual
from msched.problems.shop.problem import Shop
from msched.problems.shop.refusals import step_label
from msched.problems.shop.replanning.activities import Activity, StepKey, activities_of
from msched.problems.shop.replanning.assumptions import Assumption, Assumptions, step_name
from msched.problems.shop.replanning.knowledge import Known, knowledge_of, unfinished_steps
from msched.problems.shop.replanning.machine_log import MachineLog, Span
from msched.problems.shop.replanning.news import News


def _later(time: float, other: float) -> float:
    """Rounding alone delays nothing."""
    return other if other == math.inf or is_lower(time, other) else time


class Replay:
    """No step starts before its planned time, unless a report shows that it did."""

    def __init__(
        self, shop: Shop, blocks: Schedule, news: News, until: Mapping[str, float] | None = None
    ) -> None:
        """On the machines of `until`, what starts before that time counts as begun too."""
        self._shop, self._at, self._until = shop, news.at, until or {}
        self._jobs, self._cancelled = {job.name: job for job in shop.jobs}, set(news.cancelled)
        self._known = knowledge_of(shop, news)
        self._unfinished = unfinished_steps(shop, news)
        self.logs = {m.name: MachineLog(shop, m, _breakdowns(news, m.name)) for m in shop.machines}
        self.actuals: dict[StepKey, Actual] = {}
        self.past: list[Block] = []
        self.ahead: list[Block] = []
        """The planned blocks of what has begun, and of what has not."""
        self.assumptions = Assumptions()
        activities = [*map(self._where_it_ran, [*self._facts(), *activities_of(shop, blocks)])]
        self._timed = {activity.step for activity in activities}
        self._running = self._reported_running(activities)
        for activity in activities:
            has_begun = self._step(activity, activity.step) if activity.step else self._stop(activity)
            (self.past if has_begun else self.ahead).extend(activity.blocks)

    def _assume(self, assumption: Assumption, key: StepKey) -> None:
        self.assumptions.add(assumption, self._jobs[key[0]], key[1])

    def _facts(self) -> list[Activity]:
        return [Activity((str(block.job), block.step), [block]) for block in actual_blocks(self._shop)]

    def _where_it_ran(self, activity: Activity) -> Activity:
        known = self._known.get(activity.step) if activity.step else None
        if not (activity.step and known and known.machine) or known.machine == activity.machine:
            return activity
        name, number = activity.step
        end = tidy(activity.start + self._jobs[name].steps[number - 1].times[known.machine])
        return Activity(activity.step, [StepBlock("job", name, known.machine, activity.start, end, number)])

    def _reported_running(self, activities: list[Activity]) -> dict[str, StepKey]:
        running: dict[str, StepKey] = {}
        keys = [(a.step, a.machine) for a in activities if a.step and a.step in self._known]
        for key, machine in sorted(keys, key=lambda entry: self._known[entry[0]].end is None):
            if self._known[key].state != "running" or running.setdefault(machine, key) == key:
                continue
            if self._known[key].end is not None:
                other = step_name(self._jobs[running[machine][0]], running[machine][1])
                raise InputError(
                    f"{step_label(self._jobs[key[0]], key[1])} and {other} cannot both be "
                    f"running on {quoted(machine)}. Correct one of the two reports."
                )
            self._known[key] = self._known[key]._replace(state="not-begun")
            self._assume(Assumption.WAITING, key)
        return running

    def _is_past(self, machine: str, start: float) -> bool:
        return is_lower(start, self._until.get(machine, self._at))

    def _stop(self, stop: Activity) -> bool:
        log = self.logs[stop.machine]
        start = _later(stop.start, log.free)
        if not self._is_past(stop.machine, start):
            return False
        log.note_stop(start, stop.end if start == stop.start else tidy(start + stop.end - stop.start))
        return True

    def _step(self, activity: Activity, key: StepKey) -> bool:
        log, known = self.logs[activity.machine], self._known.get(key)
        step = self._jobs[key[0]].steps[key[1] - 1]
        ready = self._ready(key)
        if ready == math.inf or (known and known.state == "not-begun"):
            start = math.inf
        else:
            start = activity.start if step.actual else self._start(activity, ready)
        if start == math.inf or not (step.actual or known or self._is_past(activity.machine, start)):
            if not known and is_lower(activity.start, self._at) and key[0] not in self._cancelled:
                self._assume(Assumption.HELD_UP, key)
            return False
        if known and not step.actual and start >= known.begun_by:
            start = self._start_out_of_turn(activity, key, known, ready)
        real_time = self._real_time(activity, start)
        expected = real_time(activity.end)
        if (
            known
            and known.state == "running"
            and known.end is None
            and (expected <= self._at or start >= self._at)
        ):
            self._assume(Assumption.WHOLE_RUN, key)
            start = start if step.actual else self._at
            end, overrun = log.real.end_of(self._at, step.times.get(activity.machine, 0)), 0.0
        else:
            if not known and self._contradicts_a_report(activity, key, expected):
                self._assume(Assumption.UNFINISHED, key)
                return False
            end, overrun = self._end(activity, key, start, expected)
        self._note(activity, key, Actual(machine=activity.machine, start=min(start, end), end=end), real_time)
        log.note_run(overrun)
        return True

    def _contradicts_a_report(self, activity: Activity, key: StepKey, expected: float) -> bool:
        """Whether the step would be booked as done although it is reported as unfinished."""
        if key not in self._unfinished or key[0] in self._cancelled:
            return False
        end = min(expected, self._at) if activity.machine in self._running else expected
        return not is_lower(self._at, end + self._unfinished[key])

    def _ready(self, key: StepKey) -> float:
        """Infinite if a step before has not begun. The release is left out, since the plan keeps it."""
        name, waits = key[0], 0.0
        for number in range(key[1] - 1, 0, -1):
            waits += self._jobs[name].steps[number - 1].wait
            if (name, number) in self._timed:
                before = self.actuals.get((name, number))
                return before.end + waits if before else math.inf
        return 0.0

    def _start(self, activity: Activity, ready: float) -> float:
        log = self.logs[activity.machine]
        start = _later(activity.start, max(ready, log.free))
        if start != activity.start and not log.machine.resumable:
            start = log.planned.start_from(start, log.planned.between(activity.start, activity.end))
        if start != activity.start or log.is_broken_in(start, math.nextafter(start, math.inf)):
            start = log.real.start_from(start)
        return start

    def _start_out_of_turn(self, activity: Activity, key: StepKey, known: Known, ready: float) -> float:
        """For a step that began sooner than the work before it allows: the first of these guesses that fits."""
        if known.state == "running" and known.end is None:
            return self._at
        log = self.logs[activity.machine]
        by_length = (known.begun_by if known.end is None else known.end) - (activity.end - activity.start)
        before = self.actuals.get((key[0], key[1] - 1))
        guesses = (
            max(activity.start, ready),
            max(log.free, ready, by_length),
            max(before.end if before else 0, by_length),
        )
        return tidy(next((guess for guess in guesses if guess < known.begun_by), known.begun_by))

    def _real_time(self, activity: Activity, start: float) -> Callable[[float], float]:
        """From a planned moment of the step to the moment at which it gets that far."""
        log = self.logs[activity.machine]

        def real_time(planned: float) -> float:
            if start == activity.start and not log.is_broken_in(start, planned):
                return planned
            return log.real.end_of(start, log.planned.between(activity.start, planned))

        return real_time

    def _end(self, activity: Activity, key: StepKey, start: float, expected: float) -> tuple[float, float]:
        """With the running time that it took beyond its plan, which may be negative."""
        known, real = self._known.get(key), self.logs[activity.machine].real
        if key[0] in self._cancelled and not (known and known.state == "done"):
            end = min(expected if known is None or known.end is None else known.end, self._at)
        elif known and known.end is not None:
            end = known.end
        elif known:
            return (min(expected, known.begun_by) if known.state == "done" else expected), 0
        elif expected > self._at and activity.machine in self._running:
            self._assume(Assumption.DONE_EARLY, key)
            return self._at, 0
        else:
            return expected, 0
        rule = self.logs[activity.machine].machine.maintenance
        step = self._jobs[key[0]].steps[key[1] - 1]
        if step.actual and rule and step.actual.end <= rule.last:  # A service has set the meter back since.
            return end, 0
        overrun = real.between(start, end) - real.between(start, expected)
        return end, max(overrun, -step.times.get(activity.machine, 0))

    def _note(
        self, activity: Activity, key: StepKey, actual: Actual, real_time: Callable[[float], float]
    ) -> None:
        log, job = self.logs[activity.machine], self._jobs[key[0]]
        step = job.steps[key[1] - 1]
        self._note_steps_of_no_length(key, actual.start)
        self.actuals[key], log.free = actual, max(log.free, actual.end)
        if step.actual:  # The machine's state counts it already.
            return
        log.note_step(job.family_of(step), actual.end)
        for block in activity.blocks:
            if block.kind == "job":
                log.note_run(block.end - block.start)
            elif block.kind == "maintenance" and real_time(block.start) < actual.end:
                log.note_stop(real_time(block.start), real_time(block.end))

    def _note_steps_of_no_length(self, key: StepKey, start: float) -> None:
        """Actual steps come first in their job, so those just before a begun step become actual too."""
        job = self._jobs[key[0]]
        for number in range(key[1] - 1, 0, -1):
            if (job.name, number) in self._timed:
                return
            times = job.steps[number - 1].times
            at = tidy(min(max(self._ready((job.name, number)), job.release), start, self._at))
            self.actuals[job.name, number] = Actual(
                machine=min(times, key=times.__getitem__), start=at, end=at
            )


def _breakdowns(news: News, machine: str) -> list[Span]:
    spans = (
        (news.at if own.start is None else own.start, own) for own in news.down if own.machine == machine
    )
    return [(start, tidy(start + own.duration)) for start, own in spans if own.duration]
