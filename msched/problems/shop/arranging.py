"""From a plan's blocks back to an order of steps, which can be changed and timed again."""

from collections import defaultdict

from msched.model.schedule import Block, Schedule, in_time_order
from msched.problems.shop.floor import STOP_FIRST, STOP_IF_FREE, Arrangement
from msched.problems.shop.timing import ShopInTicks


def arrangement_of(shop: ShopInTicks, blocks: Schedule) -> Arrangement:
    """The blocks may be of a similar scenario. A step that they lack comes as early as its job allows."""
    firsts: dict[tuple[str | None, int | None], tuple[Block, bool]] = {}
    has_stopped: dict[str, bool] = defaultdict(bool)
    for block in in_time_order(blocks):
        if block.job is not None:
            firsts.setdefault((block.job, block.step), (block, has_stopped[block.machine]))
        if block.kind != "downtime":
            has_stopped[block.machine] = block.kind == "maintenance"
    machines = [*shop.problem.machine_names, None]
    starts, options, modes = list[float](), list[int](), list[int]()
    for task, (index, number) in zip(shop.floor.tasks, shop.places, strict=True):
        job = shop.problem.jobs[index]
        first, follows_stop = firsts.get((job.name, number), (None, False))
        earliest = job.release if number == 1 else 0 if task.is_first else starts[-1]
        starts.append(max(first.start if first else 0, earliest))
        own = range(task.first_option, task.end_option)
        same = (n for n in own if machines[shop.floor.options[n].machine] == (first and first.machine))
        options.append(next(same, task.first_option))
        modes.append(STOP_FIRST if follows_stop else STOP_IF_FREE)
    return Arrangement(sorted(range(len(starts)), key=starts.__getitem__), options, modes)
