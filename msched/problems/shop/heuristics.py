"""The two rules that a planner can follow by hand. Neither needs compiling."""

from collections import deque
from collections.abc import Iterable
from heapq import heappop, heappush

from msched.problems.shop.blocks import blocks_of
from msched.problems.shop.floor import State
from msched.problems.shop.placing import first_fit, own_time, shop_end, shop_start
from msched.problems.shop.problem import Shop
from msched.problems.shop.timetable import Builder, Trial
from msched.problems.shop.timing import ShopInTicks
from msched.problems.shop.true_timing import shop_for_rules
from msched.solvers.collector import collector_paused
from msched.solvers.run import Run, Solution

_MOST_HELD = 50


def listed(problem: Shop, run: Run) -> Solution:
    shop = shop_for_rules(problem)
    return Solution(blocks_of(shop, in_listed_order(shop).timetable()))


def edd(problem: Shop, run: Run) -> Solution:
    shop = shop_for_rules(problem)
    return Solution(blocks_of(shop, by_due_date(shop).timetable()))


def ends_first(builder: Builder, task: int, options: Iterable[int]) -> Trial:
    trials = (builder.trial(task, option) for option in options)
    return min(trials, key=lambda trial: (trial.after.misfit, trial.after.leaves))


@collector_paused()
def in_listed_order(shop: ShopInTicks) -> Builder:
    builder = Builder(shop)
    _place_in_turn(
        shop, builder, [job.first_task for job in shop.floor.jobs if job.first_task < job.end_task]
    )
    return builder


def _place_in_turn(shop: ShopInTicks, builder: Builder, next_tasks: list[int]) -> None:
    """A step that is too long with its set-up waits for a job that shortens it, while any job is left."""
    waiting, held = deque(next_tasks), list[int]()
    while waiting or held:
        is_forced = not waiting
        number = waiting.popleft() if waiting else held.pop(0)
        task = shop.floor.tasks[number]
        trial = ends_first(builder, number, range(task.first_option, task.end_option))
        if trial.after.misfit and not is_forced and len(held) < _MOST_HELD:
            held.append(number)
            continue
        builder.commit(trial)
        if not task.is_last:
            waiting.appendleft(number + 1)
        if held and not is_forced:
            waiting.extendleft(reversed(held))
            held.clear()


@collector_paused()
def by_due_date(shop: ShopInTicks) -> Builder:
    return _Dispatcher(shop).run()


class _Dispatcher:
    """Whenever machines are free, the most urgent waiting step goes to the one where it ends first."""

    def __init__(self, shop: ShopInTicks) -> None:
        self._shop, self._floor, self._builder = shop, shop.floor, Builder(shop)
        self._queues: list[list[tuple[int, int]]] = [[] for _ in shop.floor.machines]
        self._is_placed = [False] * len(shop.floor.tasks)
        self._arrivals = sorted(
            (self._arrival(job.first_task, job.ready), job.first_task)
            for job in shop.floor.jobs
            if job.first_task < job.end_task
        )
        self._wake_ups: list[tuple[int, int]] = []

    def run(self) -> Builder:
        arrivals, wake_ups = self._arrivals, self._wake_ups
        while arrivals or wake_ups:
            now = min(events[0][0] for events in (arrivals, wake_ups) if events)
            machines = set()
            while arrivals and arrivals[0][0] <= now:
                machines.update(self._arrive(heappop(arrivals)[1]))
            while wake_ups and wake_ups[0][0] <= now:
                machines.add(heappop(wake_ups)[1])
            self._dispatch({machine for machine in machines if self._is_free(machine, now)})
        tasks, is_placed = self._floor.tasks, self._is_placed
        stuck = [
            n for n, task in enumerate(tasks) if not is_placed[n] and (task.is_first or is_placed[n - 1])
        ]
        _place_in_turn(self._shop, self._builder, stuck)
        return self._builder

    def _arrival(self, number: int, ready: int) -> int:
        return max(ready, self._floor.tasks[number].not_before)

    def _arrive(self, number: int) -> list[int]:
        task = self._floor.tasks[number]
        options = range(task.first_option, task.end_option)
        for option in options:
            if self._floor.options[option].time == 0:
                self._start(self._builder.trial(number, option))
                return []
        machines = [self._floor.options[option].machine for option in options]
        for machine in machines:
            heappush(self._queues[machine], (self._floor.jobs[task.job].due, number))
        return machines

    def _is_free(self, number: int, now: int) -> bool:
        """If it is down or off shift, it is woken when it is back."""
        floor, machine, state = self._floor, self._floor.machines[number], self._builder.states[number]
        if not self._queues[number]:
            return False
        since = max(state.free, own_time(floor, machine, now))
        back = shop_start(
            floor, machine, first_fit(floor, State(downtime=state.downtime), since, floor.instant)
        )
        if back > now:
            heappush(self._wake_ups, (back, number))
        return back <= now

    def _dispatch(self, free: set[int]) -> None:
        too_long = []
        while heads := [(head, machine) for machine in free if (head := self._head(machine))]:
            (_, number), machine = min(heads)
            task = self._floor.tasks[number]
            options = [
                n for n in range(task.first_option, task.end_option) if self._floor.options[n].machine in free
            ]
            trial = ends_first(self._builder, number, options)
            if trial.after.misfit:
                too_long.append((machine, heappop(self._queues[machine])))
                continue
            machine = self._floor.options[trial.option].machine
            free.remove(machine)
            self._start(trial)
            heappush(
                self._wake_ups,
                (shop_end(self._floor, self._floor.machines[machine], trial.after.free), machine),
            )
        for machine, entry in too_long:
            heappush(self._queues[machine], entry)

    def _head(self, machine: int) -> tuple[int, int] | None:
        queue = self._queues[machine]
        while queue and self._is_placed[queue[0][1]]:
            heappop(queue)
        return queue[0] if queue else None

    def _start(self, trial: Trial) -> None:
        self._builder.commit(trial)
        self._is_placed[trial.task] = True
        if not self._floor.tasks[trial.task].is_last:
            heappush(self._arrivals, (self._arrival(trial.task + 1, trial.after.leaves), trial.task + 1))
