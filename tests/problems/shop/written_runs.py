"""One simulated run in plain Python, written out as blocks and as the scenario that has the run's own times."""

import copy
import dataclasses
from unittest import mock

from msched.problems.shop.blocks import blocks_of
from msched.problems.shop.floor import STOP_IF_FREE, Option
from msched.problems.shop.machines import changeovers_of
from msched.problems.shop.placing import make_room
from msched.problems.shop.simulation import following
from msched.problems.shop.timetable import Builder, Timetable, Trial
from msched.solvers.ticks import Grid


def written_run(simulator, factors):
    """A step that was split becomes several steps."""
    shop, problem = copy.copy(simulator.shop), simulator.shop.problem
    stretches, builder = _stretches(simulator, factors)
    routes = [[step for step in job.steps if step.actual] for job in problem.jobs]
    shop.places, options, starts, setups = [], [], [], []
    for task, (index, number) in enumerate(simulator.shop.places):
        job, step = problem.jobs[index], problem.jobs[index].steps[number - 1]
        for place, (option, start, setup) in enumerate(stretches[task]):
            piece = step
            if option.time:
                name = problem.machine_names[option.machine]
                left = step.times[name] * factors[task] - sum(
                    shop.grid.time(earlier.time) for earlier, _, _ in stretches[task][:place]
                )
                is_last = place == len(stretches[task]) - 1
                time = left if is_last else shop.grid.time(option.time)
                piece = step.with_fields(times={name: time}, wait=step.wait * is_last)
            if place:
                piece = piece.with_fields(setup=0, family=_going_on(job.family_of(step)))
            routes[index].append(piece)
            shop.places.append((index, len(routes[index])))
            options.append(option)
            starts.append(start)
            setups.append(setup)
    shop.floor = shop.floor._replace(options=options)
    table = Timetable(range(len(options)), starts, setups, [], builder.timetable().stops, builder.ready)
    jobs = [job.with_fields(steps=route) for job, route in zip(problem.jobs, routes, strict=True)]
    families = {job.family_of(step) for job in problem.jobs for step in job.steps}
    machines = [_with_steps_that_go_on(machine, families) for machine in problem.machines]
    with mock.patch.object(Grid, "misstates", return_value=False):  # Timing it again would undo the draws.
        blocks = blocks_of(shop, table)
    return problem.with_fields(jobs=jobs, machines=machines), blocks


def _stretches(simulator, factors):
    """By task: the time, start and set-up of each stretch. The builder knows where the stops lie."""
    shop, course = simulator.shop, simulator.course
    builder, ahead, stretches = Builder(shop), [0] * len(shop.first_states), {}
    rooms = []

    def noting(floor, machine, state, ready, length, *rest):
        rooms.append((length, make_room(floor, machine, state, ready, length, *rest)))
        return rooms[-1][1]

    with mock.patch.object(following, "make_room", noting):
        for step in course.steps:
            rooms.clear()
            task, machine = shop.floor.tasks[step.task], step.machine
            drawn = Option(machine, step.time + int(step.time * (factors[step.task] - 1)))
            state, log = dataclasses.replace(builder.states[machine]), []
            ahead[machine] = following.follow(
                shop.floor, course.stops, step, drawn, builder.ready[task.job], state, ahead[machine], log
            )
            later = [(Option(machine, time), start, 0) for time, start in rooms if state.misfit]
            stretches[step.task], state.misfit = [(drawn, state.start, state.setup), *later], 0
            own = range(task.first_option, task.end_option)
            option = next(number for number in own if shop.floor.options[number].machine == machine)
            builder.commit(Trial(step.task, option, STOP_IF_FREE, state, log))
    return stretches, builder


def _going_on(family):
    return f"{family}, going on"


def _with_steps_that_go_on(machine, families):
    """Such a step needs no set-up, and leaves the machine as its first stretch did."""
    times = machine.changeover_times()
    for family in families:
        if family is not None:
            times[_going_on(family), family] = 0
        times |= {(_going_on(family), to): time for (at, to), time in times.items() if at == family}
    return machine.with_fields(changeovers=changeovers_of(times))
